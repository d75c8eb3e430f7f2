/** The CSV table of a sweep, made from what the directories of its cases hold. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { writeFileAtomically } from '../io/atomic-file.js';
import { writeFailure } from '../io/write-failure.js';
import { spellValue } from '../params/wording.js';
import { outcomeOf } from './case.js';
import type { Sweep } from './sweep-plan.js';

export const tablePath = ({ folder }: Sweep): string => join(folder, 'sweep.csv');

function tableText({ cases }: Sweep): string {
  const outcomes = cases.map(outcomeOf);
  const varied = cases[0].settings.map(({ name }) => name);
  const resultNames = [...new Set(outcomes.flatMap(({ results = {} }) => Object.keys(results)))].sort();
  const rows = outcomes.map(({ status, error, steps, time, results }, n) => [
    n,
    ...cases[n].settings.map(({ value }) => (typeof value === 'number' ? value : spellValue(value))),
    ...[cases[n].name, status, error, steps, time],
    ...resultNames.map((name) => results?.[name]),
  ]);
  return stringify([['index', ...varied, 'directory', 'status', 'error', 'steps', 'time', ...resultNames], ...rows], {
    escape_formulas: true,
    // The minus sign of a number starts no formula.
    cast: { number: (value) => ({ value: String(value), escape_formulas: false }) },
  });
}

/** Jobs of an array write it at once. Each looks again after writing, so the last to write leaves it up to date. */
export function writeTable(sweep: Sweep): void {
  try {
    mkdirSync(sweep.folder, { recursive: true });
  } catch (error) {
    throw writeFailure(sweep.folder, error);
  }
  for (let written = '', text; (text = tableText(sweep)) !== written; written = text)
    writeFileAtomically(tablePath(sweep), text);
}
