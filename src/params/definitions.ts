/** Statements such as `array areal = rr*psi^2`, each of which adds one named formula to a parameter. */
import { formula } from './entry.js';
import { withEarlierNames } from './formulas/syntax.js';
import { withNames } from './formulas/tokens.js';
import type { InputProblems, Place } from './input-problems.js';
import { columnOf } from './statements.js';
import type { Statement } from './statements.js';
import type { Table } from './table.js';
import { readValue } from './values.js';
import type { Reading } from './values.js';
import { quoted } from './wording.js';

export interface Definition {
  readonly name: string;
  readonly formula: string;
}

/** What stands before the equals sign of a definition. */
export interface Heading {
  /** The parameter that holds the definitions. */
  readonly parameter: string;
  readonly keyword: string;
  /** As it was typed. It has not been checked. */
  readonly name: string;
}

/** Undefined unless the text begins with the keyword of some parameter. */
export function headingOf(table: Table, typed: string): Heading | undefined {
  const [first] = typed.split(/\s/, 1);
  const keyword = first.toLowerCase();
  const parameter = table.keywords.get(keyword);
  return parameter === undefined ? undefined : { parameter, keyword, name: typed.slice(first.length).trim() };
}

/** Stands for one definition where `InputProblems` takes the name of a parameter. Letter case makes no difference. */
export const definitionKey = (keyword: string, name: string): string => `${keyword} ${name.toLowerCase()}`;

/** Splits an item of the parameter, which reads `name = formula`. */
export function definitionOf(item: string): Definition {
  const [name, ...rest] = item.split('=');
  return { name: name.trim(), formula: rest.join('=').trim() };
}

const longestName = 40;

/** Names go into formulas and into the names of files, so they are plain words. */
export function headingProblem({ keyword, name }: Heading): string | undefined {
  if (name === '') return `the ${keyword} has no name. Write "${keyword} name = formula".`;
  if (/^[A-Za-z]\w*$/.test(name) && name.length <= longestName) return undefined;
  const remedy = `Begin with a letter from a to z, and use at most ${longestName} letters, digits and _.`;
  return `${quoted(name)} cannot be a name in formulas and files. ${remedy}`;
}

/** Reads the text after the equals sign, bare or in quotation marks. Its meaning is left to the module that owns it. */
export const readFormula = (typed: string): Reading => readValue(formula({ form: 'profile', help: '' }), typed);

/** Collects the definitions of a file and of its overrides. */
export class Definitions {
  readonly #byKey = new Map<string, { parameter: string; item: string; statement: Statement }>();

  constructor(
    private readonly table: Table,
    private readonly problems: InputProblems,
  ) {}

  /** An override takes the place of the file's definition of that name. */
  add(heading: Heading, statement: Statement): void {
    const { problems } = this;
    const { parameter, keyword, name } = heading;
    const { place, text } = statement;
    const equals = text.indexOf('=');
    const nameColumn = columnOf(statement, text.indexOf(name, keyword.length));
    const badName = headingProblem(heading);
    if (badName) return problems.errorAt(place, `${keyword}, column ${nameColumn}: ${badName}`);

    const key = definitionKey(keyword, name);
    const earlier = this.#byKey.get(key)?.statement;
    if (earlier?.isOverride === statement.isOverride) {
      const problem = `it is already defined at ${earlier.place.label}. Remove one of the two, or rename it.`;
      return problems.errorAt(place, `${keyword} ${name}, column ${nameColumn}: ${problem}`);
    }

    const reading = readFormula(text.slice(equals + 1).trim());
    const typedFormula = 'value' in reading ? String(reading.value) : '';
    const start = Math.max(equals + 1, text.lastIndexOf(typedFormula));
    const columnAt = (position?: number): number =>
      position === undefined ? nameColumn : columnOf(statement, start + position);
    problems.markGiven(parameter, place);
    problems.markGiven(key, { ...place, columnAt });
    if ('problem' in reading) problems.error(key, `${keyword} ${name} ${reading.problem}`);
    // Where a parameter's other name is shorter, spaces keep the rest of the formula in its columns.
    const kept = withNames(typedFormula, (word) => withEarlierNames(this.table, word).padEnd(word.length));
    this.#byKey.set(key, { parameter, statement, item: `${name} = ${kept.trimEnd()}` });
  }

  /** Setting the parameter itself to the empty list drops all that was defined before. */
  clear(parameter: string, { place, isOverride }: Statement): void {
    let dropped: Place | undefined;
    for (const [key, each] of this.#byKey) {
      if (each.parameter !== parameter) continue;
      if (each.statement.isOverride === isOverride) dropped ??= each.statement.place;
      this.#byKey.delete(key);
    }
    if (!dropped) return;
    const message = `${parameter} = "" drops the definitions before it, such as that at ${dropped.label}.`;
    this.problems.warningAt(place, 'warning', message);
  }

  /** The value of each parameter that has any definition. */
  get values(): Record<string, string[]> {
    const values: Record<string, string[]> = {};
    for (const { parameter, item } of this.#byKey.values()) (values[parameter] ??= []).push(item);
    return values;
  }
}
