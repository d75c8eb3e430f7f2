/** Fills the points around a strip: from the edge conditions, and from the neighbouring workers. */
import { vectorWidth } from '../kernel/arena.js';
import type { GridArray, Launch } from '../kernel/arena.js';
import type { CompiledKernel } from '../kernel/load.js';
import { noMail } from '../parallel/team.js';
import type { Mail } from '../parallel/team.js';
import { sides } from './edge-kernels.js';
import type { Side } from './edge-kernels.js';
import { rimOf } from './rim.js';
import { ownerCount, rowsWithEdges } from './strip.js';
import type { Strip } from './strip.js';

/** A launch on the last row or column before a side of the grid, if the strip has a part of it. */
export function launchOnSide(strip: Strip, kernel: CompiledKernel, { axis, end }: Side): Launch | undefined {
  const { grid, ghostWidth, team } = strip;
  const last = end === 'low' ? 0 : grid[axis].count - 1;
  if (axis === 'r') {
    const { firstRow, endRow } = rowsWithEdges(grid, ghostWidth, team.rank, team.size);
    const rows = {
      firstRow: grid.z.low === 'parent' ? firstRow : strip.firstRow,
      endRow: grid.z.high === 'parent' ? endRow : strip.endRow,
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

/** The part of `launchOnSide` that changes rows which a neighbour needs, on teams that send those ahead. */
export function launchesOnRim(strip: Strip, kernel: CompiledKernel, { axis, end }: Side): Launch[] {
  if (axis === 'z' || !strip.team.post) return [];
  const last = end === 'low' ? 0 : strip.grid.r.count - 1;
  return rimOf(strip).rim.map((rows) => strip.launch(kernel, { ...rows, firstColumn: last, endColumn: last + 1 }));
}

/** The messages that give a strip its neighbours' rows. */
export function rowMessages(strip: Strip, array: GridArray): Mail {
  const { grid, team, firstRow, endRow, ghostWidth } = strip;
  const owners = ownerCount(grid, team.size);
  if (owners === 1 || team.rank >= owners) return noMail;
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

/** Fills the points beyond the mirrors and outer edges of a strip. Those beyond a parent edge must be filled first. */
export class Halo {
  readonly #launches: readonly Launch[];
  readonly #rimLaunches: readonly Launch[];

  /** Takes what `haloKernels` defines for the base grid, whose mirrors every other grid shares or lacks. */
  constructor(strip: Strip, kernels: readonly CompiledKernel[]) {
    this.#launches = sides.flatMap((side, n) =>
      strip.grid[side.axis][side.end] === 'parent' ? [] : (launchOnSide(strip, kernels[n], side) ?? []),
    );
    this.#rimLaunches = sides.flatMap((side, n) =>
      strip.grid[side.axis][side.end] === 'parent' ? [] : launchesOnRim(strip, kernels[n], side),
    );
  }

  fillRim(array: GridArray): void {
    for (const launch of this.#rimLaunches) launch.run(array);
  }

  fill(array: GridArray): void {
    for (const launch of this.#launches) launch.run(array);
  }
}
