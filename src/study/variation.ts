/** Reads `--vary name=1:5:0.5` and `--vary name=a,b,c`, and the `--vary name=1:5` of a search. */
import { builtIn } from '../modules.js';
import type { Table } from '../params/table.js';
import { Decimal } from 'decimal.js';
import { Failure } from '../failure.js';
import type { Value } from '../params/condition.js';
import { headingOf, headingProblem, readFormula } from '../params/definitions.js';
import { didYouMeanName } from '../params/suggest-name.js';
import { readValue } from '../params/values.js';
import { quoted, spellValue } from '../params/wording.js';

export interface Setting {
  readonly name: string;
  /** As a parameter file would have it. */
  readonly typed: string;
  readonly value: Value;
}

/** More cases than this probably come from a mistyped step, and would fill the disk. */
const mostCases = 10_000;

export const Exact = Decimal.clone({ precision: 60 });

const refusal = (flag: string, problem: string): Failure => new Failure('input', `--vary ${quoted(flag)}: ${problem}`);

/** The numbers in a list separated by colons. Empty unless every item is a number. */
function numbersIn(text: string): number[] {
  const parts = text.split(':').map((part) => readValue(builtIn.table.entries.dr0, part.trim()));
  return parts.every((part) => 'value' in part) ? parts.map(({ value }) => Number(value)) : [];
}

/** The values of first:last:step. They are computed in decimal arithmetic, so that three steps of 0.1 make 0.3. */
function rangeItems(flag: string, text: string): string[] {
  const numbers = numbersIn(text).map((number) => new Exact(number));
  if (numbers.length !== 3) throw refusal(flag, 'a range is three numbers, first:last:step, as in 1:5:0.5.');
  const [first, last, step] = numbers;
  if (step.isZero()) throw refusal(flag, 'the step is zero. Give the distance between values.');
  const steps = last.minus(first).div(step).floor().toNumber();
  if (steps < 0) throw refusal(flag, 'the step leads away from the last value. Change its sign.');
  if (steps >= mostCases) throw refusal(flag, `this makes over ${mostCases} cases. Take a larger step.`);
  return Array.from({ length: steps + 1 }, (_, n) => first.plus(step.times(n)).toString());
}

/** A comma inside brackets or quotes belongs to a formula or a list. */
function listItems(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|'[^']*'|[^]/g)) {
    depth += Number(token === '(') - Number(token === ')');
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim());
}

function nameAndText(table: Table, flag: string, form: string): [string, string] {
  const [, typedName, text] = /^\s*([^=]+?)\s*=(.*)$/s.exec(flag) ?? [];
  if (text === undefined) throw refusal(flag, `write ${form}.`);
  const heading = headingOf(table, typedName);
  if (heading) {
    const problem = headingProblem(heading);
    if (problem) throw refusal(flag, problem);
    return [`${heading.keyword} ${heading.name}`, text];
  }
  const name = table.named(typedName);
  if (name === undefined) {
    const hint = didYouMeanName(typedName, table.acceptedNames) || ' "ollinaxis params" lists them all.';
    throw refusal(flag, `unknown parameter ${quoted(typedName)}.${hint}`);
  }
  if (name === 'directory') throw refusal(flag, 'each case gets a directory of its own. Vary something else.');
  return [name, text];
}

export interface Interval {
  readonly name: string;
  /** The lower first. */
  readonly ends: readonly [number, number];
}

export function intervalOf(flag: string, table = builtIn.table): Interval {
  const [name, text] = nameAndText(table, flag, 'name=low:high');
  if (headingOf(table, name) || table.entries[name].kind !== 'real')
    throw refusal(flag, `${name} is not a real number. Vary one that is, such as an amplitude.`);
  const numbers = numbersIn(text);
  if (numbers.length !== 2) throw refusal(flag, 'give two numbers, one on each side of the threshold, as in 0.2:0.4.');
  if (numbers[0] === numbers[1]) throw refusal(flag, 'the ends are equal. Give one on each side of the threshold.');
  return { name, ends: [Math.min(...numbers), Math.max(...numbers)] };
}

function settingsOf(table: Table, flag: string): Setting[] {
  const [name, text] = nameAndText(table, flag, 'name=first:last:step, or name=one,another');
  const entry = headingOf(table, name) ? undefined : table.entries[name];
  const isNumber = entry?.kind === 'real' || entry?.kind === 'integer';
  const items = listItems(text).flatMap((item) => (isNumber && item.includes(':') ? rangeItems(flag, item) : [item]));
  const seen = new Set<string>();
  return items.map((typed) => {
    const reading = entry ? readValue(entry, typed) : readFormula(typed);
    if ('problem' in reading) throw refusal(flag, `${name} ${reading.problem}`);
    const spelled = spellValue(reading.value);
    if (seen.has(spelled)) throw refusal(flag, `${quoted(spelled)} comes twice. Give each value once.`);
    seen.add(spelled);
    return { name, typed, value: reading.value };
  });
}

/** The settings of each case. The last flag varies fastest. */
export function combinationsOf(flags: readonly string[], table = builtIn.table): Setting[][] {
  let combinations: Setting[][] = [[]];
  for (const flag of flags) {
    const settings = settingsOf(table, flag);
    const [{ name }] = settings;
    if (combinations[0].some((earlier) => earlier.name.toLowerCase() === name.toLowerCase()))
      throw refusal(flag, `${name} is already varied. Put all its values in one list.`);
    if (combinations.length * settings.length > mostCases)
      throw refusal(flag, `this makes over ${mostCases} cases in all. Give fewer values.`);
    combinations = combinations.flatMap((earlier) => settings.map((setting) => [...earlier, setting]));
  }
  return combinations;
}
