/** How a plug-in declares its parameters. */
import type { Condition } from '../params/condition.js';
import * as entry from '../params/entry.js';
import type { ChoiceEntry, FormulaEntry, LogicalEntry, NumberEntry, RestartRule } from '../params/entry.js';
import { isWithin } from '../params/ranges.js';
import { spellRange } from '../params/wording.js';
import { checkKeys, isPlainObject, isWord } from './definition.js';

interface Options {
  readonly help: string;
  /** What must all hold for the parameter to have an effect, beside its module being selected. */
  readonly needs?: readonly Condition[];
  /** Whether a restart may change it. By default that is refused for matter, and ignored for initial data. */
  readonly restart?: RestartRule;
}

interface NumberOptions extends Options {
  readonly default: number;
  readonly min?: number;
  /** A lower bound that is itself excluded. */
  readonly above?: number;
  readonly max?: number;
}

export const isCondition = (value: unknown): boolean => isPlainObject(value) && 'kind' in value;

function checkOptions(options: Options, maker: string, required: string[], optional: string[] = []): void {
  checkKeys(options, `The argument of ${maker}`, [...required, 'help'], [...optional, 'needs', 'restart']);
  if (typeof options.help !== 'string') throw new Error('help must be a sentence that says what the parameter is.');
  const needs: unknown = options.needs ?? [];
  if (!Array.isArray(needs) || !needs.every(isCondition))
    throw new Error("needs must be a list of conditions, such as [is('eqsym', true)].");
  if (![undefined, 'allowed', 'ignored', 'refused'].includes(options.restart))
    throw new Error("restart must be 'allowed', 'ignored' or 'refused'.");
}

function checkNumber(options: NumberOptions, maker: 'real' | 'integer'): NumberOptions {
  checkOptions(options, maker, ['default'], ['min', 'above', 'max']);
  const isNumber = maker === 'real' ? Number.isFinite : Number.isInteger;
  if (!isNumber(options.default)) throw new Error(`The default must be a ${maker === 'real' ? '' : 'whole '}number.`);
  if (!isWithin(options.default, options))
    throw new Error(`The default must be ${spellRange(options)}, as any value must.`);
  return options;
}

export const real = (options: NumberOptions): NumberEntry => entry.real(checkNumber(options, 'real'));

export const integer = (options: NumberOptions): NumberEntry => entry.integer(checkNumber(options, 'integer'));

export function logical(options: Options & { readonly default: boolean }): LogicalEntry {
  checkOptions(options, 'logical', ['default']);
  if (typeof options.default !== 'boolean') throw new Error('The default must be true or false.');
  return entry.logical(options);
}

export function choice<const Choice extends string>(
  choices: readonly Choice[],
  options: Options & { readonly default: NoInfer<Choice> },
): ChoiceEntry<Choice> {
  const given: unknown = choices;
  if (!Array.isArray(given) || !given.every(isWord))
    throw new Error("choice takes a list of words first, as in choice(['a', 'b'], { default: 'a', help: '...' }).");
  checkOptions(options, 'choice', ['default']);
  if (!choices.includes(options.default)) throw new Error('The default must be one of the choices.');
  return entry.choice<Choice>(choices, options);
}

/** A function of r, z and rr that the parameter file may give. `formulaOf` reads it. */
export function formula(options: Options): FormulaEntry {
  checkOptions(options, 'formula', []);
  return entry.formula({ ...options, form: 'profile' });
}

/** A coefficient of Kreiss-Oliger dissipation. A restart may change it, and one too large for the time step is warned of. */
export function dissipation(options: Options & { readonly default: number }): NumberEntry {
  checkOptions(options, 'dissipation', ['default']);
  const rate = { kind: 'dissipation', waves: [{ name: 'the matter' }], on: 'both' } as const;
  return { ...real({ restart: 'allowed', ...options, min: 0 }), rate };
}
