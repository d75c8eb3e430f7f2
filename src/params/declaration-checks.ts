/** Finds mistakes in how modules declare their parameters. A misspelt name in a condition would never hold. */
import { Failure } from '../failure.js';
import { is, partsOf } from './condition.js';
import type { SimpleCondition } from './condition.js';
import type { Entries, Entry } from './entry.js';
import { internalParameters } from './internal.js';
import { didYouMeanName } from './suggest-name.js';
import { didYouMean } from './suggest.js';
import type { ParameterOwner } from './table.js';
import { printable, quoted, series, spellValue } from './wording.js';

/** Each of these functions gives the rest of a sentence if something is wrong. */
type Problem = string | undefined;

function nameProblem(name: string, entries: Entries): Problem {
  if (Object.hasOwn(entries, name)) return undefined;
  return `names ${quoted(name)}, which is not a parameter.${didYouMeanName(name, Object.keys(entries))}`;
}

function conditionProblem(condition: SimpleCondition, entries: Entries): Problem {
  const { name } = condition;
  if (!Object.hasOwn(entries, name)) return nameProblem(name, entries);
  const entry = entries[name];
  const isNumber = entry.kind === 'real' || entry.kind === 'integer';
  if (condition.kind === 'atLeast') return isNumber ? undefined : `compares ${name} with a number, which it is not.`;
  if (isNumber) return `tests the number ${name} with "is", which is for choices and logicals.`;
  const possible = entry.kind === 'logical' ? [true, false] : 'choices' in entry ? entry.choices : undefined;
  const stranger = possible && condition.values.find((value) => !possible.some((known) => known === value));
  if (!possible || stranger === undefined) return undefined;
  const words = possible.map(String);
  const remedy = didYouMean(String(stranger), words) || ` It can be ${series(words, 'or')}.`;
  return `waits for ${name} to be ${quoted(spellValue(stranger))}, which it never is.${remedy}`;
}

function entryProblem(entry: Entry, entries: Entries): Problem {
  const replaced = (entry.kind === 'formula' ? (entry.replaces ?? []) : []).map((item) =>
    typeof item === 'string' ? item : is(item.name, ...item.except),
  );
  const started = entry.rate?.waves.flatMap(({ initialValues }) => initialValues ?? []) ?? [];
  return [...(entry.needs ?? []).flatMap(partsOf), ...replaced, ...started]
    .map((item) => (typeof item === 'string' ? nameProblem(item, entries) : conditionProblem(item, entries)))
    .find((problem) => problem !== undefined);
}

function refuse({ plugin, title }: ParameterOwner, problem: string): never {
  throw new Failure(plugin === undefined ? 'internal' : 'input', printable(`${plugin ?? title}: ${problem}`));
}

/** Files may use any letter case, so two names that differ only in case are the same. */
function checkNamesAreFree(owners: readonly ParameterOwner[]): void {
  const taken = new Map<string, Entry | undefined>(
    Object.keys(internalParameters).map((name) => [name.toLowerCase(), undefined]),
  );
  function take(owner: ParameterOwner, key: string, entry: Entry | undefined, problem: string): void {
    const isShared = entry !== undefined && taken.get(key.toLowerCase()) === entry;
    if (taken.has(key.toLowerCase()) && !isShared) refuse(owner, `${problem} Give yours another name.`);
    taken.set(key.toLowerCase(), entry);
  }
  for (const owner of owners) {
    for (const [name, entry] of Object.entries(owner.parameters)) {
      for (const each of [name, entry.synonym, entry.laterName, entry.kind === 'definitions' && entry.keyword])
        if (each) take(owner, each, entry, `there is already a parameter ${each}.`);
      if (entry.kind !== 'choice' && entry.kind !== 'list') continue;
      for (const choice of entry.choices ?? []) taken.set(`${name} = ${choice}`.toLowerCase(), undefined);
    }
    for (const [name, added] of Object.entries(owner.choices ?? {}))
      for (const choice of Object.keys(added))
        take(owner, `${name} = ${choice}`, undefined, `${name} = ${choice} exists already.`);
  }
}

/** `entries` are the parameters of all the owners. */
export function checkDeclarations(owners: readonly ParameterOwner[], entries: Entries): void {
  checkNamesAreFree(owners);
  for (const owner of owners) {
    const selection = owner.selectedBy ? partsOf(owner.selectedBy) : [];
    for (const problem of selection.map((part) => conditionProblem(part, entries)))
      if (problem) refuse(owner, `the condition that selects "${owner.title}" ${problem}`);
    for (const [name, entry] of Object.entries(owner.parameters)) {
      const problem = entryProblem(entry, entries);
      if (problem) refuse(owner, `a condition of the parameter ${name} ${problem}`);
    }
  }
}
