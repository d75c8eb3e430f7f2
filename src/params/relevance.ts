import { holds, partsOf, type Condition } from './condition.js';
import type { FormulaEntry } from './entry.js';
import { parametersIn } from './formulas/parse.js';
import type { InputProblems } from './input-problems.js';
import { defaultParams, parameterNames, parameterTable, type ParameterName, type Params } from './table.js';
import { series, spellCondition, spellValue } from './wording.js';

const unmetNeed = (name: ParameterName, params: Params): Condition | undefined =>
  parameterTable[name].needs?.find((need) => !holds(need, params));

export interface GivenFormula {
  readonly name: ParameterName;
  readonly entry: FormulaEntry;
  readonly text: string;
}

/** The formulas that this run uses. */
export const activeFormulas = (params: Params): GivenFormula[] =>
  parameterNames.flatMap((name) => {
    const [entry, text] = [parameterTable[name], params[name]];
    const isGiven = entry.kind === 'formula' && typeof text === 'string' && text !== '';
    return isGiven && !unmetNeed(name, params) ? [{ name, entry, text }] : [];
  });

const isMentioned = (name: ParameterName, params: Params): boolean =>
  activeFormulas(params).some(({ text }) => parametersIn(text, params).includes(name));

const replacementOf = (name: ParameterName, params: Params): ParameterName | undefined =>
  activeFormulas(params).find(({ entry }) =>
    entry.replaces?.some((item) =>
      typeof item === 'string' ? item === name : item.name === name && holds(item, params),
    ),
  )?.name;

/** Whether the parameter does what its entry says. */
export const isInForce = (name: ParameterName, params: Params): boolean =>
  parameterTable[name].unused === undefined && !unmetNeed(name, params) && !replacementOf(name, params);

/** A formula may also use a parameter that is not in force. */
export const hasEffect = (name: ParameterName, params: Params): boolean =>
  isMentioned(name, params) || isInForce(name, params);

/** Completes "has no effect ...", if the user should be told so. */
function reasonToMention(name: ParameterName, params: Params, problems: InputProblems): string | undefined {
  if (!problems.isGiven(name) || !problems.isValid(name) || isMentioned(name, params)) return undefined;
  const replacement = replacementOf(name, params);
  if (replacement) return `beside the formula ${replacement}`;
  const { unused } = parameterTable[name];
  if (unused !== undefined) return `here: ${unused}`;
  const need = unmetNeed(name, params);
  if (!need || spellValue(params[name]) === spellValue(defaultParams[name])) return undefined;
  const isCertain = problems.isValid(...partsOf(need).map((part) => part.name as ParameterName));
  return isCertain ? `without ${spellCondition(need)}` : undefined;
}

/** One line for each reason why parameters that the user gave do nothing in this run. */
export function noteIdleParameters(params: Params, problems: InputProblems): void {
  const inLineOrder = parameterNames.toSorted((a, b) => problems.placeOf(a).order - problems.placeOf(b).order);
  const idle = new Map<string, ParameterName[]>();
  for (const name of inLineOrder) {
    const reason = reasonToMention(name, params, problems);
    if (reason !== undefined) idle.set(reason, [...(idle.get(reason) ?? []), name]);
  }
  for (const [reason, names] of idle) {
    problems.note(names[0], `${series(names, 'and')} ${names.length > 1 ? 'have' : 'has'} no effect ${reason}.`);
  }
}
