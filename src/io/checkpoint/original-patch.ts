import { readFileSync } from 'node:fs';
import type { SavedLine } from './checkpoint.js';
import { fortranNumber } from './fortran-number.js';
import { reading, refusal } from './refusal.js';

/** OllinAxis-BiB adds this to every value that it writes. */
const OFFSET = 1e-30;

/** One rank's rectangle of one array, with its ghost points. */
export interface Patch {
  readonly file: string;
  readonly time: number;
  readonly r: SavedLine;
  readonly z: SavedLine;
  readonly values: Float64Array;
}

/** Reads a .2D file: a time, then rows of `r z value` lines, with a blank line after each row and one at the end. */
export function readPatch(file: string, dr: number, dz: number): Patch {
  const text = reading(file, () => readFileSync(file, 'latin1'));
  const lines = text.split('\n').map((line) => line.trim());
  if (lines.length < 5 || lines.slice(-3).some((line) => line !== '')) throw refusal(file, 'it is truncated');
  const time = fortranNumber(/^#Time =\s*(\S+)$/.exec(lines[0])?.[1] ?? '');
  if (!Number.isFinite(time)) throw refusal(file, 'its first line does not give the time');

  const pointAt = (index: number): number[] => {
    const numbers = lines[index].split(/\s+/).map(fortranNumber);
    if (numbers.length === 3 && numbers.every(Number.isFinite)) return numbers;
    if (!/nan|inf/i.test(lines[index])) throw refusal(file, `line ${index + 1} is not three numbers`);
    const remedy = 'Use a checkpoint from before the run diverged.';
    throw refusal(file, `line ${index + 1} holds NaN or an infinity`, remedy);
  };
  const [firstR, firstZ] = pointAt(1);
  const r = { count: lines.indexOf('') - 1, spacing: dr, first: nearestHalf(firstR / dr) };
  const zStart = { spacing: dz, first: nearestHalf(firstZ / dz) };

  const values = new Float64Array(lines.length);
  let count = 0;
  for (let index = 1; index < lines.length; index++) {
    if (lines[index] === '') continue;
    const [radius, height, value] = pointAt(index);
    if (!isPoint(radius, r, count % r.count) || !isPoint(height, zStart, Math.floor(count / r.count))) {
      throw refusal(file, `points are missing or off the grid at line ${index + 1}`);
    }
    values[count++] = value - OFFSET;
  }
  if (count % r.count !== 0) throw refusal(file, 'points are missing from its last row');
  return { file, time, r, z: { count: count / r.count, ...zStart }, values: values.subarray(0, count) };
}

function nearestHalf(cells: number): number {
  // Adding zero turns -0 into 0.
  return Math.round(2 * cells) / 2 + 0;
}

function isPoint(coordinate: number, { first, spacing }: Omit<SavedLine, 'count'>, n: number): boolean {
  // Coordinates have nine digits.
  return Math.abs(coordinate - (first + n) * spacing) <= 1e-8 * (Math.abs(coordinate) + spacing);
}
