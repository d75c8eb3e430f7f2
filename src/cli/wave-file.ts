/** Reads the columns of a wave file, or of any other time series. */
import type { Signal } from '../analysis/ringdown/signal.js';
import { Failure } from '../failure.js';
import { DataFile } from '../io/data-file.js';

export interface Column extends Signal {
  /** Counted from 1, after the time. */
  readonly column: number;
  /** Of its sphere, where the heading gives one. 0 marks a column that is not in use. */
  readonly radius?: number;
}

export interface WaveFile {
  readonly columns: readonly Column[];
  /** What was guessed or left out. */
  readonly warnings: readonly string[];
}

export function readWaveFile(path: string): WaveFile {
  const file = new DataFile(path);
  const rows: number[][] = [];
  file.rows(file.whole, (row, offset) => {
    const [width, before] = [Math.max(2, (rows[0] ?? row).length), rows.at(-1)?.[0] ?? -Infinity];
    if (row.length !== width) throw file.malformed(offset, `expected ${width} numbers, and found ${row.length}`);
    if (!row.every(Number.isFinite)) throw file.malformed(offset, 'a number is not finite');
    if (row[0] <= before) throw file.malformed(offset, `the time ${row[0]} does not come after ${before}`);
    rows.push(row);
  });
  if (rows.length === 0) throw new Failure('input', `${path}: it has no rows of numbers. Name a .tl file with data.`);
  const times = rows.map(([time]) => time);
  const radii = file.extractionRadii();
  const columns = rows[0].slice(1).map((_, n) => ({
    column: n + 1,
    radius: radii[n],
    times,
    values: rows.map((row) => row[n + 1]),
  }));
  return { columns, warnings: file.unfinishedLine ? [...file.doubts, file.unfinishedLine] : file.doubts };
}
