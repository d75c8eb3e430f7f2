/** Fills the ghost zones of a strip: at physical boundaries, and from the neighbouring workers. */
import { vectorWidth } from '../kernel/arena.js';
import type { GridArray, Launch, Rectangle } from '../kernel/arena.js';
import type { CompiledKernel } from '../kernel/load.js';
import { noMessages } from '../parallel/team.js';
import type { Messages } from '../parallel/team.js';
import { extrapolationWidth, sides } from './boundary-kernels.js';
import type { Side } from './boundary-kernels.js';
import { commonRows, hasRows, ownerCount, rowsWithGhostZones } from './strip.js';
import type { Strip } from './strip.js';

const everywhere: Rectangle = { firstColumn: -Infinity, endColumn: Infinity, firstRow: -Infinity, endRow: Infinity };

/** Whether a rectangle has points beyond one side of a grid. */
function reachesBeyond(region: Rectangle, { grid }: Strip, { axis, end }: Side): boolean {
  const [first, last] = axis === 'r' ? [region.firstColumn, region.endColumn] : [region.firstRow, region.endRow];
  return end === 'low' ? first < 0 : last > grid[axis].count;
}

/**
 * A launch on the last row or column inside one side of the grid, as far as it lies `within` a rectangle. Undefined if
 * this worker has none of it.
 */
export function launchOnSide(
  strip: Strip,
  kernel: CompiledKernel,
  { axis, end }: Side,
  within = everywhere,
): Launch | undefined {
  const { grid, ghostWidth, team } = strip;
  const last = end === 'low' ? 0 : grid[axis].count - 1;
  if (axis === 'r') {
    const { firstRow, endRow } = rowsWithGhostZones(grid, ghostWidth, team.rank, team.size);
    const rows = commonRows(within, {
      firstRow: grid.z.low === 'refinement' ? firstRow : strip.firstRow,
      endRow: grid.z.high === 'refinement' ? endRow : strip.endRow,
    });
    return hasRows(rows) ? strip.launch(kernel, { ...rows, firstColumn: last, endColumn: last + 1 }) : undefined;
  }
  if (last < strip.firstRow || last >= strip.endRow) return undefined;
  return strip.launch(kernel, {
    firstColumn: vectorWidth * Math.floor(Math.max(-1, within.firstColumn) / vectorWidth),
    endColumn: Math.min(grid.r.count + ghostWidth, within.endColumn),
    firstRow: last,
    endRow: last + 1,
  });
}

/** The messages that fill the ghost zones between a strip and its neighbours. */
export function rowMessages(strip: Strip, array: GridArray): Messages {
  const { grid, team, firstRow, endRow, ghostWidth } = strip;
  const owners = ownerCount(grid, team.size);
  if (owners === 1 || team.rank >= owners) return noMessages;
  const neighbours = [
    { peer: team.rank - 1, sent: firstRow, received: firstRow - ghostWidth },
    { peer: team.rank + 1, sent: endRow - ghostWidth, received: endRow },
  ].filter(({ peer }) => peer >= 0 && peer < owners);
  return {
    outgoing: neighbours.map(({ peer, sent }) => ({ peer, data: strip.rows(array, sent, sent + ghostWidth) })),
    incoming: neighbours.map(({ peer, received }) => ({
      peer,
      data: strip.rows(array, received, received + ghostWidth),
    })),
  };
}

/**
 * Fills a strip's ghost zones at mirrors and at the outer boundary. Those at refinement boundaries must be filled
 * first, since the corners are made from them.
 */
export class PhysicalBoundaries {
  readonly #launches: readonly Launch[];

  /**
   * `kernels` come from `physicalBoundaryKernels` for the base grid. They suit every grid, since each side of a finer
   * one is either the same mirror or a refinement boundary. If only the points of one rectangle are `needed`, it does
   * little more than those.
   */
  constructor(strip: Strip, kernels: readonly CompiledKernel[], needed = everywhere) {
    const isFilled = (side: Side): boolean =>
      strip.grid[side.axis][side.end] !== 'refinement' && reachesBeyond(needed, strip, side);
    // A corner is made from the ghost zone along r, in the rows next to it.
    const margin = sides.some((side) => side.axis === 'z' && isFilled(side)) ? extrapolationWidth : 0;
    const within = { ...needed, firstRow: needed.firstRow - margin, endRow: needed.endRow + margin };
    this.#launches = sides.flatMap(
      (side, n) => (isFilled(side) && launchOnSide(strip, kernels[n], side, within)) || [],
    );
  }

  fill(array: GridArray): void {
    for (const launch of this.#launches) launch.run(array);
  }
}
