/** Finds and explains values that no longer mean anything. */
import type { GridArray, Rectangle } from '../kernel/arena.js';
import { gridName, positionOf } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import type { Strip } from '../mesh/strip.js';
import { brief } from '../params/wording.js';
import type { Field } from '../symbolic/node.js';

/** Far above any value that a grid can resolve. The stored components scale at most as 1/length³. */
export const runawayLimit = ({ r, z }: Grid): number => 1e10 * Math.max(1, Math.min(r.spacing, z.spacing) ** -3);

export interface WorstValue {
  readonly field: string;
  readonly value: number;
  readonly column: number;
  readonly row: number;
}

/** The first NaN on the strip, or else its largest value, outside the `ignored` rectangles. */
export function worstValue(
  strip: Strip,
  array: GridArray,
  fields: readonly Field[],
  ignored: readonly Rectangle[] = [],
): WorstValue {
  let worst: WorstValue = { field: '', value: 0, column: 0, row: strip.firstRow };
  for (let row = strip.firstRow; row < strip.endRow; row++) {
    const gaps = ignored.filter(({ firstRow, endRow }) => firstRow <= row && row < endRow);
    for (const [component, { name }] of fields.entries()) {
      const values = strip.row(array, component, row);
      for (let column = 0; column < values.length; column++) {
        if (Math.abs(values[column]) <= Math.abs(worst.value)) continue;
        if (gaps.some(({ firstColumn, endColumn }) => firstColumn <= column && column < endColumn)) continue;
        worst = { field: name, value: values[column], column, row };
        if (Number.isNaN(worst.value)) return worst;
      }
    }
  }
  return worst;
}

export function describeValue(grid: Grid, { field, value, column, row }: WorstValue): string {
  const size = Number.isFinite(value) ? value.toExponential(2) : `${value}`;
  return `${field} is ${size} at r = ${brief(positionOf(grid.r, column))}, z = ${brief(positionOf(grid.z, row))}${grid.level > 0 ? ` on ${gridName(grid)}` : ''}`;
}

/** `knownRisks` are the warnings about stability that the run was started with. */
function likelyCause({ r, z }: Grid, { column, row }: WorstValue, knownRisks: readonly string[]): string {
  if (knownRisks.length > 0) return knownRisks.join(' ');
  const near = 8;
  const isAtOuterEdge =
    (r.high === 'outer' && column >= r.count - near) ||
    (z.high === 'outer' && row >= z.count - near) ||
    (z.low === 'outer' && row < near);
  if (isAtOuterEdge) return 'The outer boundary is too close to the strong field, or reflects it. Move it further out.';
  return (
    'Either the solution is no longer resolved, or the gauge has met a singularity. Try a smaller dtfac, a finer grid ' +
    'or more geodiss; for a black hole, use slicing = 1+log with ilapse = psiminus2 and shift = Gammadriver2.'
  );
}

export const runawayMessage = (grid: Grid, worst: WorstValue, time: number, knownRisks: readonly string[]): string =>
  `The evolution broke down in the step from t = ${brief(time)}: ${describeValue(grid, worst)}.\n` +
  `Likely cause: ${likelyCause(grid, worst, knownRisks)}`;
