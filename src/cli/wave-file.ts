/** Reads the columns of a wave file, or of any other time series. */
import type { Signal } from '../diagnostics/ringdown/signal.js';
import { Failure } from '../failure.js';
import { DataFile } from '../io/data-file.js';

export interface Column extends Signal {
  /** Counted from 1, after the time. */
  readonly column: number;
  /** The radius of its sphere, if the heading gives one. 0 marks a column that is not in use. */
  readonly radius?: number;
}

/** `warn` is told what had to be guessed or left out. It is called before any error is thrown, which it may explain. */
export function readColumns(path: string, warn: (warning: string) => void): Column[] {
  const file = new DataFile(path);
  for (const doubt of file.doubts) warn(doubt);
  if (file.unfinishedLine) warn(file.unfinishedLine);
  const rows: number[][] = [];
  file.rows(file.whole, (row, offset) => {
    const width = Math.max(2, (rows[0] ?? row).length);
    const before = rows.at(-1)?.[0] ?? -Infinity;
    if (row.length !== width) throw file.malformed(offset, `expected ${width} numbers, and found ${row.length}`);
    if (!row.every(Number.isFinite)) throw file.malformed(offset, 'a number is not finite');
    if (row[0] <= before) throw file.malformed(offset, `the time ${row[0]} does not come after ${before}`);
    rows.push(row);
  });
  if (rows.length === 0) throw new Failure('input', `${path}: it has no rows of numbers. Name a .tl file with data.`);
  const times = rows.map(([time]) => time);
  const radii = file.extractionRadii();
  // Once columns have been removed, the heading does not say which radius each of the others has.
  const hasRadii = radii.length === rows[0].length - 1;
  return rows[0].slice(1).map((_, n) => ({
    column: n + 1,
    radius: hasRadii ? radii[n] : undefined,
    times,
    values: rows.map((row) => row[n + 1]),
  }));
}
