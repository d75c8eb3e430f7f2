/** Fills a grid that regridding has just made. */
import type { Rectangle } from '../kernel/arena.js';
import { AllocationScope } from '../kernel/allocation-scope.js';
import type { Grid } from '../mesh/grid.js';
import type { ArrayOf, InterGridOperators } from '../mesh/inter-grid.js';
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
  interGrid: InterGridOperators,
  arrayOf: ArrayOf,
  strip: Strip,
  parent: Strip,
  former: readonly Strip[],
): void {
  const scope = new AllocationScope();
  scope.use(() => {
    const copies = former.flatMap((source) =>
      interGrid.transfers(source, strip, sharedPoints(strip.grid, source.grid)),
    );
    interGrid.apply([...interGrid.transfers(parent, strip, [wholeOf(strip.grid)]), ...copies], arrayOf);
  });
  scope.release();
}
