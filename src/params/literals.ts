/** Writes a program's values as settings that read back as the same values, and refuses those that would not. */
import { Failure } from '../failure.js';
import type { Value } from './condition.js';
import { definitionOf } from './definitions.js';
import type { Entry } from './entry.js';
import { invisible, quotationMarks } from './statements.js';
import type { Table } from './table.js';
import { quoted, spellValue } from './wording.js';

const hasAnyOf = (text: string, characters: string): boolean => [...characters].some((each) => text.includes(each));

/** Between quotation marks of a kind that the text lacks. If it has both kinds, those inside are doubled. */
export function textLiteral(text: string): string {
  const [double, single] = quotationMarks;
  if (hasAnyOf(text, double) && !hasAnyOf(text, single)) return `'${text}'`;
  return `"${text.replace(new RegExp(`[${double}]`, 'g'), '$&$&')}"`;
}

const literalOf = (value: Value): string =>
  typeof value === 'number' || typeof value === 'boolean' ? spellValue(value) : textLiteral(spellValue(value).trim());

const types = {
  'a finite number': Number.isFinite,
  'true or false': (value: unknown) => typeof value === 'boolean',
  'a string': (value: unknown) => typeof value === 'string',
  // Spreading turns the holes of an array into items.
  'an array of strings': (value: unknown) =>
    Array.isArray(value) && [...(value as unknown[])].every((item) => typeof item === 'string'),
};

const typeOfKind: Record<Entry['kind'], keyof typeof types> = {
  real: 'a finite number',
  integer: 'a finite number',
  logical: 'true or false',
  text: 'a string',
  choice: 'a string',
  formula: 'a string',
  list: 'an array of strings',
  definitions: 'an array of strings',
};

function described(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value);
  return Array.isArray(value) ? 'this array' : `a value of type ${typeof value}`;
}

/** Line breaks, control characters but the tab, and halves of a character. */
const unwritable = /[^\P{Cc}\t]|[\p{Cs}\p{Zl}\p{Zp}]/u;

function textProblem(text: string): string | undefined {
  if (unwritable.test(text) || text.search(invisible) >= 0)
    return `has a line break, or a character that cannot be seen, in ${quoted(text)}. Remove it.`;
  return text === text.trim() ? undefined : `has a space at one end of ${quoted(text)}. Remove it.`;
}

function itemProblem(item: string): string | undefined {
  const isBare = item.trim() !== '' && !hasAnyOf(item, quotationMarks.join(''));
  return isBare ? textProblem(item) : `has the item ${quoted(item)}. Give a name, with no quotation marks.`;
}

function definitionProblem(item: string): string | undefined {
  return item.includes('=') ? textProblem(item.trim()) : `has the item ${quoted(item)}. Write it as "name = formula".`;
}

/** A single definition may be given without its list. */
const definitionsIn = (value: unknown): string[] => (value === '' ? [] : [value].flat().map(String));

function keywordOf(table: Table, name: string): string | undefined {
  const known = table.named(name);
  const entry = known === undefined ? undefined : table.entries[known];
  return entry?.kind === 'definitions' ? entry.keyword : undefined;
}

function problemWith(table: Table, name: string, value: unknown): string | undefined {
  if (!/^\w+$/.test(name)) return `unknown parameter ${quoted(name)}. A name has only letters, digits and _.`;
  const known = table.named(name);
  // Any other name is left to the reader of settings, which suggests the right one.
  const allowed = known ? [typeOfKind[table.entries[known].kind]] : Object.values(typeOfKind);
  // A value may also be spelled as in a file, such as '5' or 'alpha,psi'. The reader of settings checks that.
  const isSpelled = typeof value === 'string' || Number.isFinite(value);
  if (!isSpelled && !allowed.some((type) => types[type](value)))
    return `${name} ${known ? `must be ${allowed[0]}, not` : 'cannot be'} ${described(value)}.`;
  // Only in a path or the like could a space at either end mean something.
  const text = known && table.entries[known].kind !== 'text' ? String(value).trim() : String(value);
  const asOneValue = Array.isArray(value) ? (value as string[]).map(itemProblem) : [textProblem(text)];
  const problems = keywordOf(table, name) ? definitionsIn(value).map(definitionProblem) : asOneValue;
  const problem = problems.find((each) => each !== undefined);
  return problem && `${name} ${problem}`;
}

/** A list of definitions replaces all earlier ones, as any other list does. */
function settingsOf(table: Table, name: string, value: Value): string[] {
  const keyword = keywordOf(table, name);
  if (keyword === undefined) return [`${name} = ${literalOf(value)}`];
  const definitions = definitionsIn(value).map(definitionOf);
  return [`${name} = ""`, ...definitions.map((each) => `${keyword} ${each.name} = ${textLiteral(each.formula)}`)];
}

/** The settings for each value that is not undefined. Throws one `Failure` with every mistake. */
export function settingsFrom(table: Table, parameters: unknown): string[] {
  if (Object.prototype.toString.call(parameters) !== '[object Object]')
    throw new Failure('input', `parameters is ${described(parameters)}. Give a plain object, such as { Nt: 100 }.`);
  const given = Object.entries(parameters as object).filter(([, value]) => value !== undefined);
  const problems = given.flatMap(([name, value]) => problemWith(table, name, value) ?? []);
  if (problems.length > 0) throw new Failure('input', problems.map((problem) => `parameters: ${problem}`).join('\n'));
  return given.flatMap(([name, value]) => settingsOf(table, name, value as Value));
}
