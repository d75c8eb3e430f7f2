/** CSV with a row for each run of a study. */
import { stringify } from 'csv-stringify/sync';
import type { Outcome } from './case.js';

export interface CaseRow {
  /** The study's own columns, which come first. */
  readonly cells: readonly (string | number | undefined)[];
  readonly outcome: Outcome;
}

/** `health` is the last column, so that the others keep the places that they had before it came. */
export function caseTable(headings: readonly string[], rows: readonly CaseRow[]): string {
  const resultNames = [...new Set(rows.flatMap(({ outcome }) => Object.keys(outcome.results ?? {})))].sort();
  const lines = rows.map(({ cells, outcome: { status, error, steps, time, results, health } }) => [
    ...cells,
    status,
    error,
    steps,
    time,
    ...resultNames.map((name) => results?.[name]),
    health?.verdict,
  ]);
  return stringify([[...headings, 'status', 'error', 'steps', 'time', ...resultNames, 'health'], ...lines], {
    // Escape text that a spreadsheet would take for a formula. Skipping text that starts like a word is much faster.
    cast: { string: (value) => (/^\w/.test(value) ? value : { value, escape_formulas: true }) },
  });
}
