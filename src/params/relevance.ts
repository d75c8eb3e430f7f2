/** Which parameters have an effect in a run. */
import { holds, partsOf } from './condition.js';
import type { Condition, Values } from './condition.js';
import { definitionOf } from './definitions.js';
import type { Entry, FormulaEntry } from './entry.js';
import { parametersIn } from './formulas/parse.js';
import type { InputProblems } from './input-problems.js';
import type { Table } from './table.js';
import { series, spellCondition, spellValue } from './wording.js';

const unmetNeed = ({ needs }: Entry, params: Values): Condition | undefined =>
  needs?.find((need) => !holds(need, params));

export interface GivenFormula {
  readonly name: string;
  readonly entry: FormulaEntry;
  readonly text: string;
}

/** The formulas that this run uses. */
export const activeFormulas = (table: Table, params: Values): GivenFormula[] =>
  table.formulas.flatMap(([name, entry]) => {
    const text = params[name];
    const isGiven = typeof text === 'string' && text !== '';
    return isGiven && !unmetNeed(entry, params) ? [{ name, entry, text }] : [];
  });

const isInFormula = (table: Table, name: string, params: Values): boolean =>
  activeFormulas(table, params).some(({ text }) => parametersIn(text, params).includes(name));

/** A definition never keeps an idle parameter from being reset, since that would change the equations. */
const isInDefinition = (table: Table, name: string, params: Values): boolean =>
  typeof params[name] === 'number' &&
  !table.entries[name].isResetWhenIdle &&
  [...table.keywords.values()]
    .flatMap((parameter) => params[parameter] ?? [])
    .some((item) => parametersIn(definitionOf(String(item)).formula, { [name]: params[name] }).length > 0);

const isMentioned = (table: Table, name: string, params: Values): boolean =>
  isInFormula(table, name, params) || isInDefinition(table, name, params);

const replacementOf = (table: Table, name: string, params: Values): string | undefined =>
  activeFormulas(table, params).find(({ entry }) =>
    entry.replaces?.some((item) =>
      typeof item === 'string' ? item === name : item.name === name && !item.except.includes(String(params[name])),
    ),
  )?.name;

/** Whether the parameter does what its entry says. */
export function isInForce(table: Table, name: string, params: Values): boolean {
  const entry = table.entries[name];
  return entry.unused === undefined && !unmetNeed(entry, params) && !replacementOf(table, name, params);
}

/** A formula may also use a parameter that is not in force. */
export const hasEffect = (table: Table, name: string, params: Values): boolean =>
  isMentioned(table, name, params) || isInForce(table, name, params);

/** Completes "has no effect ...", if the user should be told so. */
function reasonToMention(table: Table, name: string, params: Values, problems: InputProblems): string | undefined {
  if (!problems.isGiven(name) || !problems.isValid(name) || isMentioned(table, name, params)) return undefined;
  const replacement = replacementOf(table, name, params);
  if (replacement) return `beside the formula ${replacement}`;
  const entry = table.entries[name];
  if (entry.unused !== undefined) return `here: ${entry.unused}`;
  const need = unmetNeed(entry, params);
  if (!need || spellValue(params[name]) === spellValue(entry.default)) return undefined;
  const isCertain = problems.isValid(...partsOf(need).map((part) => part.name));
  return isCertain ? `without ${spellCondition(need)}` : undefined;
}

/** One line for each reason why parameters that the user gave do nothing in this run. */
export function noteIdleParameters(table: Table, params: Values, problems: InputProblems): void {
  const inLineOrder = table.names.toSorted((a, b) => problems.placeOf(a).order - problems.placeOf(b).order);
  const idle = new Map<string, string[]>();
  for (const name of inLineOrder) {
    const reason = reasonToMention(table, name, params, problems);
    if (reason !== undefined) idle.set(reason, [...(idle.get(reason) ?? []), name]);
  }
  for (const [reason, names] of idle) {
    problems.note(names[0], `${series(names, 'and')} ${names.length > 1 ? 'have' : 'has'} no effect ${reason}.`);
  }
}

export function resetIdleParameters(table: Table, params: Values): void {
  for (const name of table.names) {
    const entry = table.entries[name];
    if (entry.isResetWhenIdle && !hasEffect(table, name, params)) Object.assign(params, { [name]: entry.default });
  }
}
