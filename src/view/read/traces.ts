/** Reads columns of numbers: a time series, or one frame of a 1D file. */
import type { DataFile, Span } from '../../io/data-file.js';
import type { Trace } from '../figure.js';
import type { GapTest } from './lifetime.js';

export interface Table {
  /** One for each column after the first. */
  readonly traces: readonly Trace[];
  readonly isThinned: boolean;
  /** The offset of the first row whose first number is not finite, or is less than the one above. */
  readonly firstDisorder?: number;
}

/** The extremes of each group of rows, so that thinning loses no spike. */
function extremesOf(rows: readonly number[][], column: number): number[][] {
  let [least, most] = [0, 0];
  rows.forEach((row, n) => {
    if (!(row[column] >= rows[least][column])) least = n;
    if (!(row[column] <= rows[most][column])) most = n;
  });
  return least === most ? [rows[least]] : [rows[Math.min(least, most)], rows[Math.max(least, most)]];
}

/** Reads the rows, thinned to about `mostRows`. Where the grid was absent it inserts a NaN, which breaks the line. */
export function readTable(file: DataFile, span: Span, mostRows: number, isGap?: GapTest): Table {
  const lines = file.lineCount(span);
  const groupSize = lines > mostRows ? Math.ceil((2 * lines) / mostRows) : 1;
  let columns: { x: number[]; y: number[] }[] = [];
  let group: number[][] = [];
  const isFrame = span !== file.whole;
  let centre = 0;
  let previous = NaN;
  let earlier = NaN;
  let firstDisorder: number | undefined;
  const flush = (): void => {
    if (group.length === 0) return;
    columns.forEach(({ x, y }, n) => {
      for (const row of extremesOf(group, n + 1)) {
        x.push(row[0]);
        y.push(row[n + 1]);
      }
    });
    group = [];
  };
  file.rows(
    span,
    (row, offset) => {
      if (columns.length === 0) columns = row.slice(1).map(() => ({ x: [], y: [] }));
      if (row.length < 2 || row.length !== columns.length + 1)
        throw file.malformed(offset, `expected ${Math.max(2, columns.length + 1)} numbers, and found ${row.length}`);
      // Two levels may round the same time differently.
      if (row[0] < previous - 1e-13 * Math.abs(previous) || !Number.isFinite(row[0])) firstDisorder ??= offset;
      if (previous < row[0] && isGap?.(previous, row[0], earlier)) {
        flush();
        group = [[(previous + row[0]) / 2, ...columns.map(() => NaN)]];
        flush();
      }
      [earlier, previous] = [previous, row[0]];
      if (group.push(row) === groupSize) flush();
    },
    (line, offset) => {
      if (isFrame && /^\W*Center\W*=/.test(line)) centre = file.numberAfter('Center', line, offset);
    },
  );
  flush();
  const traces = columns.map(({ x, y }) => ({ x: Float64Array.from(x), y: Float64Array.from(y), centre }));
  return { traces, isThinned: groupSize > 1, firstDisorder };
}

export const staircaseOf = ({ x, y }: Trace): Trace => ({
  x: Float64Array.from([...x].flatMap((at) => [at, at]).slice(1)),
  y: Float64Array.from([...y].flatMap((value) => [value, value]).slice(0, -1)),
});

/** Joins the pieces from several ranks. In the files of OllinAxis-BiB they overlap, so repeated points are dropped. */
export function joinedTrace(pieces: readonly Trace[]): Trace {
  if (pieces.length === 1) return pieces[0];
  const byPlace = new Map(pieces.flatMap(({ x, y }) => [...x].map((place, n) => [place, y[n]] as const)));
  const x = Float64Array.from(byPlace.keys()).sort();
  return { x, y: x.map((place) => byPlace.get(place)!) };
}
