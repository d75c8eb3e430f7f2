/** Gives a new grid its values. */
import type { Rectangle } from '../kernel/arena.js';
import { Lease } from '../kernel/lease.js';
import type { Grid } from '../mesh/grid.js';
import type { ArrayOf, Links } from '../mesh/links.js';
import { intersection } from '../mesh/overlap.js';
import type { Strip } from '../mesh/strip.js';

const wholeOf = ({ r, z }: Grid): Rectangle => ({ firstColumn: 0, endColumn: r.count, firstRow: 0, endRow: z.count });

/** The points of the target that are points of the source too. */
function sharedPoints(target: Grid, source: Grid): Rectangle[] {
  const [firstColumn, firstRow] = [source.r.first - target.r.first, source.z.first - target.z.first];
  if (!Number.isInteger(firstColumn) || !Number.isInteger(firstRow)) return [];
  const shifted = { firstColumn, endColumn: firstColumn + source.r.count, firstRow, endRow: firstRow + source.z.count };
  return [intersection(wholeOf(target), shifted)];
}

/** Points that the level had before are copied, and the others are interpolated from the parent. */
export function fillNewGrid(
  links: Links,
  arrayOf: ArrayOf,
  strip: Strip,
  parent: Strip,
  former: readonly Strip[],
): void {
  const lease = new Lease();
  lease.use(() => {
    const copies = former.flatMap((source) => links.transfers(source, strip, sharedPoints(strip.grid, source.grid)));
    links.carry([...links.transfers(parent, strip, [wholeOf(strip.grid)]), ...copies], arrayOf);
  });
  lease.release();
}
