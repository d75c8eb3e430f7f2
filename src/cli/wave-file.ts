/** Reads the columns of a wave file, or of any other time series. */
import type { Signal } from '../analysis/ringdown/signal.js';
import { Failure } from '../failure.js';
import { DataFile, numberOf } from '../io/data-file.js';

export interface Column extends Signal {
  /** Counted from 1, after the time. */
  readonly column: number;
  /** Of its sphere, where the heading gives one. 0 marks a column that is not in use. */
  readonly radius?: number;
}

export function readColumns(path: string): Column[] {
  const file = new DataFile(path);
  const rows: number[][] = [];
  let radii: (number | undefined)[] = [];
  file.rows(
    file.whole,
    (row, offset) => {
      const [width, before] = [Math.max(2, (rows[0] ?? row).length), rows.at(-1)?.[0] ?? -Infinity];
      if (row.length !== width) throw file.malformed(offset, `expected ${width} numbers, and found ${row.length}`);
      if (!row.every(Number.isFinite)) throw file.malformed(offset, 'a number is not finite');
      if (row[0] <= before) throw file.malformed(offset, `the time ${row[0]} does not come after ${before}`);
      rows.push(row);
    },
    (line) => (radii = /^extraction radii=\s*(.*)/.exec(line)?.[1].split(/\s+/).map(numberOf) ?? radii),
  );
  if (rows.length === 0) throw new Failure('input', `${path}: it has no rows of numbers. Name a .tl file with data.`);
  const times = rows.map(([time]) => time);
  return rows[0].slice(1).map((_, n) => ({
    column: n + 1,
    radius: radii[n],
    times,
    values: rows.map((row) => row[n + 1]),
  }));
}
