/** Reads one frame of a 2D file, a row at a time. */
import type { DataFile, Span } from '../../io/data-file.js';
import type { Patch } from '../figure.js';
import type { Range } from '../svg.js';

/** Each pair of points that are mirror images votes +1 if their values have the same sign, and -1 if not. */
export interface ParityVotes {
  r: number;
  z: number;
}

function cellRange(places: readonly number[], spacing: number): Range {
  // An edge on the axis should read as 0, whatever the rounding.
  const snapped = (edge: number): number => (Math.abs(edge) < 1e-6 * spacing ? 0 : edge);
  return [snapped(places[0] - spacing / 2), snapped(places.at(-1)! + spacing / 2)];
}

const agreement = (a: number, b: number): number => Math.sign(a) * Math.sign(b) || 0;

export interface ReadPatch {
  readonly patch: Patch;
  readonly hasAxis: boolean;
  readonly hasEquator: boolean;
}

/** Keeps every `stride`th row and column. A last row that is still being written is left out. */
export function readPatch(
  file: DataFile,
  span: Span,
  grid: string,
  stride: number,
  votes: ParityVotes,
): ReadPatch | undefined {
  const [r, z]: number[][] = [[], []];
  const kept: Float64Array[] = [];
  const thinned = (list: readonly number[]): Float64Array => Float64Array.from(list.filter((_, n) => n % stride === 0));
  let [row, below]: number[][] = [[], []];
  let rowZ = NaN;
  let lastOffset = span.start;

  const endRow = (): void => {
    const axis = r.findIndex((place) => place > 0);
    if (axis > 0) votes.r += agreement(row[axis - 1], row[axis]);
    if (z.at(-1)! < 0 && rowZ > 0) row.forEach((value, i) => (votes.z += agreement(value, below[i])));
    if (z.length % stride === 0) kept.push(thinned(row));
    z.push(rowZ);
    [row, below] = [[], row];
  };
  const shortRow = (): string => `the row at z = ${rowZ} has ${row.length} points, and the first has ${r.length}`;

  file.rows(span, (numbers, offset) => {
    if (numbers.length !== 3)
      throw file.malformed(offset, `expected r, z and a value, and found ${numbers.length} numbers`);
    const [pointR, pointZ, value] = numbers;
    if (!Number.isFinite(pointR + pointZ)) throw file.malformed(offset, 'r and z must be finite');
    if (row.length > 0 && pointZ !== rowZ) {
      if (pointZ < rowZ) throw file.malformed(offset, 'z must rise from each row to the next');
      if (row.length !== r.length) throw file.malformed(lastOffset, shortRow());
      endRow();
    }
    if (z.length === 0 && !(pointR <= r.at(-1)!)) r.push(pointR);
    else if (pointR !== r[row.length])
      throw file.malformed(offset, `r = ${pointR} is out of place: each row needs the same rising r`);
    row.push(value);
    rowZ = pointZ;
    lastOffset = offset;
  });
  if (row.length === 0) return undefined;
  if (row.length === r.length) endRow();
  else if (span.end !== file.whole.end) throw file.malformed(lastOffset, shortRow());

  const values = new Float64Array(kept.length * kept[0].length);
  kept.forEach((line, j) => values.set(line, j * line.length));
  const dr = r[1] - r[0] || z[1] - z[0] || 1;
  const dz = z[1] - z[0] || dr;
  return {
    patch: { grid, r: thinned(r), z: thinned(z), values, rRange: cellRange(r, dr), zRange: cellRange(z, dz) },
    hasAxis: beginsAtMirror(r),
    hasEquator: beginsAtMirror(z),
  };
}

/** Whether a line starts at a mirror: it then has a few mirrored points first, and none at zero. */
function beginsAtMirror(places: readonly number[]): boolean {
  const first = places.findIndex((place) => place > 0);
  return first > 0 && first <= 5 && Math.abs(places[first] + places[first - 1]) < 1e-6 * places[first];
}
