/** Fills the ghost zones of a strip: at physical boundaries, and from the neighbouring workers. */
import { vectorWidth } from '../kernel/arena.js';
import type { GridArray, Launch } from '../kernel/arena.js';
import type { CompiledKernel } from '../kernel/load.js';
import { noMessages } from '../parallel/team.js';
import type { Messages } from '../parallel/team.js';
import { sides } from './boundary-kernels.js';
import type { Side } from './boundary-kernels.js';
import { splitSendRows } from './send-rows.js';
import { ownerCount, rowsWithGhostZones } from './strip.js';
import type { Strip } from './strip.js';

/** A launch on the last row or column inside one side of the grid. Undefined if another worker owns that row. */
export function launchOnSide(strip: Strip, kernel: CompiledKernel, { axis, end }: Side): Launch | undefined {
  const { grid, ghostWidth, team } = strip;
  const last = end === 'low' ? 0 : grid[axis].count - 1;
  if (axis === 'r') {
    const { firstRow, endRow } = rowsWithGhostZones(grid, ghostWidth, team.rank, team.size);
    const rows = {
      firstRow: grid.z.low === 'refinement' ? firstRow : strip.firstRow,
      endRow: grid.z.high === 'refinement' ? endRow : strip.endRow,
    };
    return strip.launch(kernel, { ...rows, firstColumn: last, endColumn: last + 1 });
  }
  if (last < strip.firstRow || last >= strip.endRow) return undefined;
  return strip.launch(kernel, {
    firstColumn: -vectorWidth,
    endColumn: grid.r.count + ghostWidth,
    firstRow: last,
    endRow: last + 1,
  });
}

/** The part of `launchOnSide` that lies in the send rows. Empty unless the team sends those early. */
export function launchesOnSendRows(strip: Strip, kernel: CompiledKernel, { axis, end }: Side): Launch[] {
  if (axis === 'z' || !strip.team.post) return [];
  const last = end === 'low' ? 0 : strip.grid.r.count - 1;
  return splitSendRows(strip).sendRows.map((rows) =>
    strip.launch(kernel, { ...rows, firstColumn: last, endColumn: last + 1 }),
  );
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
  readonly #sendRowLaunches: readonly Launch[];

  /**
   * `kernels` come from `physicalBoundaryKernels` for the base grid. They suit every grid, since each side of a finer
   * one is either the same mirror or a refinement boundary.
   */
  constructor(strip: Strip, kernels: readonly CompiledKernel[]) {
    this.#launches = sides.flatMap((side, n) =>
      strip.grid[side.axis][side.end] === 'refinement' ? [] : (launchOnSide(strip, kernels[n], side) ?? []),
    );
    this.#sendRowLaunches = sides.flatMap((side, n) =>
      strip.grid[side.axis][side.end] === 'refinement' ? [] : launchesOnSendRows(strip, kernels[n], side),
    );
  }

  fillSendRows(array: GridArray): void {
    for (const launch of this.#sendRowLaunches) launch.run(array);
  }

  fill(array: GridArray): void {
    for (const launch of this.#launches) launch.run(array);
  }
}
