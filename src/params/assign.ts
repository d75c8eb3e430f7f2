import type { Value, Values } from './condition.js';
import { Definitions, headingOf } from './definitions.js';
import type { InputProblems, Place } from './input-problems.js';
import { formulaProblem, withEarlierNames } from './formulas/syntax.js';
import type { Statement } from './statements.js';
import { didYouMeanName } from './suggest-name.js';
import { internalParameters } from './internal.js';
import type { Table } from './table.js';
import { readValue } from './values.js';
import { quoted, spellValue } from './wording.js';

const internalByLowerCase = new Map(Object.keys(internalParameters).map((name) => [name.toLowerCase(), name]));

interface Assignment {
  readonly statement: Statement;
  readonly typedName: string;
  readonly isByLaterName: boolean;
  readonly value: Value;
}

function reportUnknown(table: Table, typed: string, place: Place, problems: InputProblems): void {
  const suggestion = problems.isListFull ? '' : didYouMeanName(typed, table.acceptedNames);
  problems.errorAt(
    place,
    `unknown parameter ${quoted(typed)}.${suggestion || ' "ollinaxis params" lists them all. One that a plug-in declares needs --plugin.'}`,
  );
}

function noteInternal(name: string, place: Place, problems: InputProblems): void {
  const instead = internalParameters[name];
  const remedy = instead ? ` Set ${instead} instead.` : '';
  problems.warningAt(place, 'note', `${name} is set by the code, so this value is ignored.${remedy}`);
}

/** Whoever gives both names different values takes them for two parameters, so neither value can be trusted. */
function refuseTwoNames(name: string, assignments: readonly Assignment[], problems: InputProblems): void {
  for (const isOverride of [false, true]) {
    const together = assignments.filter(({ statement }) => statement.isOverride === isOverride);
    const last = together.at(-1);
    const rival = last && together.findLast((other) => other.isByLaterName !== last.isByLaterName);
    if (!rival || spellValue(rival.value) === spellValue(last.value)) continue;
    const [first, second] = [rival, last].map(({ typedName, value }) => `${typedName} = ${spellValue(value)}`);
    problems.markGiven(name, last.statement.place);
    problems.error(
      name,
      `${second} contradicts ${first} at ${rival.statement.place.label}. They are two names of one parameter: keep one.`,
    );
  }
}

/** Overriding the file is what `--set` is for, so only a disagreement within one or the other is worth a warning. */
function warnOfRepeat(name: string, assignments: readonly Assignment[], problems: InputProblems): void {
  const last = assignments[assignments.length - 1];
  const rival = assignments.findLast(
    ({ statement, value }) =>
      statement.isOverride === last.statement.isOverride && spellValue(value) !== spellValue(last.value),
  );
  if (!rival) return;
  problems.warningAt(
    last.statement.place,
    'warning',
    `${name} was already set to ${quoted(spellValue(rival.value))} at ${rival.statement.place.label}. ` +
      `The last value, ${quoted(spellValue(last.value))}, is used.`,
  );
}

/** The defaults, with every statement that can be read applied in turn. */
export function assignParameters(table: Table, statements: readonly Statement[], problems: InputProblems): Values {
  const assignments = new Map<string, Assignment[]>();
  const internalsGiven = new Map<string, Place>();
  const definitions = new Definitions(table, problems);

  for (const statement of statements) {
    const { place, text } = statement;
    const equals = text.indexOf('=');
    if (equals <= 0) {
      const remedy = statement.isOverride ? '' : ' If this is a comment, start it with #.';
      problems.errorAt(place, `expected "name = value", but found ${quoted(text)}.${remedy}`);
      continue;
    }
    const typedName = text.slice(0, equals).trim();
    const heading = headingOf(table, typedName);
    if (heading) {
      definitions.add(heading, statement);
      continue;
    }
    const name = table.named(typedName);
    if (name === undefined) {
      const internal = internalByLowerCase.get(typedName.toLowerCase());
      if (internal === undefined) reportUnknown(table, typedName, place, problems);
      else internalsGiven.set(internal, place);
      continue;
    }
    problems.markGiven(name, place);
    const entry = table.entries[name];
    const reading = readValue(entry, text.slice(equals + 1).trim());
    if ('problem' in reading) {
      const isByModule = ['idata', 'mattertype', 'slicing'].includes(name) && reading.problem.startsWith('cannot be');
      const hint = isByModule && !reading.problem.endsWith('?') ? ' One from a plug-in needs --plugin.' : '';
      problems.error(name, `${name} ${reading.problem}${hint}`);
      continue;
    }
    if (entry.kind === 'definitions') definitions.clear(name, statement);
    const problem = formulaProblem(table, entry, String(reading.value), statement, problems);
    if (problem !== undefined) {
      problems.error(name, `${name}, ${problem}`);
      assignments.delete(name);
      continue;
    }
    const history = assignments.get(name) ?? [];
    const value = entry.kind === 'formula' ? withEarlierNames(table, String(reading.value)) : reading.value;
    history.push({ statement, typedName, isByLaterName: table.isLaterName(typedName), value });
    assignments.set(name, history);
  }

  for (const [name, place] of internalsGiven) noteInternal(name, place, problems);
  const params = { ...table.defaults };
  for (const [name, history] of assignments) {
    refuseTwoNames(name, history, problems);
    warnOfRepeat(name, history, problems);
    Object.assign(params, { [name]: history[history.length - 1].value });
  }
  return Object.assign(params, definitions.values);
}
