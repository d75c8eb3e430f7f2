/** Finds values that have run away: NaN, or so large that the evolution has clearly broken down. */
import type { GridArray, Rectangle } from '../kernel/arena.js';
import { gridName, positionOf } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import type { Strip } from '../mesh/strip.js';
import { brief } from '../params/wording.js';
import type { Field } from '../symbolic/node.js';

/**
 * 10¹⁰ max(1, 1/h³), for the spacing h. No stored component scales faster than 1/length³, so this is far above any
 * value that the grid can resolve.
 */
export const runawayLimit = ({ r, z }: Grid): number => 1e10 * Math.max(1, Math.min(r.spacing, z.spacing) ** -3);

export interface WorstValue {
  readonly field: string;
  readonly value: number;
  readonly column: number;
  readonly row: number;
}

export const isWithin = (
  { firstColumn, endColumn, firstRow, endRow }: Rectangle,
  column: number,
  row: number,
): boolean => firstColumn <= column && column < endColumn && firstRow <= row && row < endRow;

/** The first NaN on the strip, or else its largest value, outside the `ignored` rectangles. */
export function worstValue(
  strip: Strip,
  array: GridArray,
  fields: readonly Field[],
  ignored: readonly Rectangle[] = [],
): WorstValue {
  let worst: WorstValue = { field: '', value: 0, column: 0, row: strip.firstRow };
  for (let row = strip.firstRow; row < strip.endRow; row++) {
    for (const [component, { name }] of fields.entries()) {
      const values = strip.row(array, component, row);
      for (let column = 0; column < values.length; column++) {
        if (Math.abs(values[column]) <= Math.abs(worst.value)) continue;
        if (ignored.some((region) => isWithin(region, column, row))) continue;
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
