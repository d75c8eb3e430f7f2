/** What the definitions of all kinds of module share in a plug-in. They are not type-checked as they load, so they are checked here. */
import type { Module } from '../model/module.js';
import type { AllParams } from '../modules.js';
import type { Values } from '../params/condition.js';
import type { Entries, ValuesOf } from '../params/entry.js';
import type { InputProblems } from '../params/input-problems.js';
import { didYouMeanName } from '../params/suggest-name.js';
import { didYouMean } from '../params/suggest.js';
import { quoted, series } from '../params/wording.js';

type Selector = 'idata' | 'slicing' | 'ilapse' | 'ishift';

/** The values of all the built-in parameters, and of a module's own. */
export type PluginParams<Own extends Entries> = Omit<AllParams, Selector> &
  Readonly<Record<Selector, string>> &
  ValuesOf<Own>;

/** Where a module's `check` says what is wrong. Each message is shown at the line that sets the parameter. */
export interface Problems {
  /** The run is refused. */
  error(parameter: string, message: string): void;
  warning(parameter: string, message: string): void;
}

export interface Definition<Own extends Entries> {
  /** A word of letters, digits and _. */
  readonly name: string;
  /** What it is, in a few words, for `ollinaxis params`. */
  readonly summary?: string;
  readonly parameters?: Own;
  check?(params: PluginParams<Own>, problems: Problems): void;
}

/** Runs a hook of the plug-in, so that an error in it is told with its place. */
export type Guard = <Result>(hook: string, work: () => Result) => Result;

/** What a plug-in exports. */
export class PluginModule {
  constructor(
    /** Its kind and its name. */
    readonly label: string,
    readonly toModule: (guard: Guard) => Module,
  ) {}
}

export const isWord = (text: unknown): text is string => typeof text === 'string' && /^[A-Za-z]\w{0,59}$/.test(text);

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Refuses anything but an object with all the `required` keys, and with no others than the `optional` ones. */
export function checkKeys(
  value: unknown,
  what: string,
  required: readonly string[],
  optional: readonly string[],
): void {
  const known = [...required, ...optional];
  if (!isPlainObject(value))
    throw new Error(`${what} must be an object, with ${series(required.length > 0 ? required : known, 'and')}.`);
  const stranger = Object.keys(value).find((key) => !known.includes(key));
  if (stranger !== undefined) {
    const remedy = didYouMean(stranger, known) || ` It can have ${series(known, 'and')}.`;
    throw new Error(`${what} cannot have ${quoted(stranger)}.${remedy}`);
  }
  const missing = required.find((key) => value[key] === undefined);
  if (missing !== undefined) throw new Error(`${what} lacks ${missing}. Add it.`);
}

interface Shape {
  /** The functions that it must have, and may have. */
  readonly hooks: readonly string[];
  readonly optionalHooks?: readonly string[];
  readonly others?: readonly string[];
}

/** `maker` is the function that the definition was given to. */
export function checkDefinition(
  definition: unknown,
  maker: string,
  { hooks, optionalHooks = [], others = [] }: Shape,
): void {
  const optional = ['summary', 'parameters', 'check', ...optionalHooks, ...others];
  checkKeys(definition, `The argument of ${maker}`, ['name', ...hooks], optional);
  const given = definition as Record<string, unknown>;
  const remedy = 'Use a letter, followed by letters, digits and _.';
  if (!isWord(given.name)) throw new Error(`${quoted(String(given.name))} cannot be the name of a module. ${remedy}`);
  for (const hook of ['check', ...hooks, ...optionalHooks])
    if (given[hook] !== undefined && typeof given[hook] !== 'function') throw new Error(`${hook} must be a function.`);
  if (!isPlainObject(given.parameters ?? {}))
    throw new Error('parameters must be an object, such as { mine_a: real({ ... }) }.');
  for (const [name, entry] of Object.entries(given.parameters ?? {})) {
    if (!isWord(name)) throw new Error(`${quoted(name)} cannot be the name of a parameter. ${remedy}`);
    if (!isPlainObject(entry) || !('kind' in entry))
      throw new Error(
        `The parameter ${name} is not declared. Write ${name}: real({ default: 1, help: '...' }), or the like.`,
      );
  }
}

/** The same values, such that reading one that does not exist is an error and not undefined. `noun` says what they are. */
export function readOnlyKnown<Known extends Values>(values: Known, noun: string): Known {
  return new Proxy(values, {
    get(target, name): unknown {
      if (typeof name === 'symbol' || name in target || name === 'toJSON') return Reflect.get(target, name);
      throw new Error(
        `There is no ${noun} ${quoted(name)}.${didYouMeanName(name, Object.keys(target)) || ' Declare it.'}`,
      );
    },
    set(_, name): never {
      throw new Error(
        `A plug-in cannot change the ${noun} ${String(name)}. Keep the new value in a variable of your own.`,
      );
    },
  });
}

export const strictly = <Own extends Entries>(params: Values): PluginParams<Own> =>
  readOnlyKnown(params, 'parameter') as PluginParams<Own>;

/** The part of a module that is the same for all kinds. `kind` begins its heading in `ollinaxis params`. */
export function commonPart<Own extends Entries>(
  definition: Definition<Own>,
  kind: string,
  guard: Guard,
): Pick<Module, 'title' | 'parameters' | 'check'> & { readonly name: string; readonly summary: string } {
  const { name, summary = 'From a plug-in.', parameters = {} } = definition;
  function check(params: Values, problems: InputProblems): void {
    const at = (level: keyof Problems) => (parameter: string, message: string) => {
      void strictly(params)[parameter];
      problems[level](parameter, String(message));
    };
    // A value that could not be read has given way to the default, of which there is nothing to tell.
    if (problems.isValid(...Object.keys(parameters)))
      guard('check', () => definition.check?.(strictly(params), { error: at('error'), warning: at('warning') }));
  }
  return { name, summary: String(summary), title: `${kind} ${name}`, parameters, check };
}

/** Whatever a module gives a name to in the output begins with the module's own name, so that no two collide. */
export function checkOwnNames(names: readonly string[], owner: string, what: string): void {
  const prefix = `${owner}_`;
  for (const name of names) {
    if (!isWord(name)) throw new Error(`${quoted(name)} cannot be the name of ${what}. Use letters, digits and _.`);
    if (!name.startsWith(prefix))
      throw new Error(`The name of ${what} must begin with that of its module. Call ${quoted(name)} ${prefix}${name}.`);
  }
}

/** That beginning. The module's name is the last word of its label. */
export const prefixOf = ({ label = '' }: Pick<Module, 'label'>): string => `${label.split(' ').at(-1)}_`;
