/** Fills the points around a strip: from the edge conditions, and from the neighbouring workers. */
import { vectorWidth } from '../kernel/arena.js';
import type { GridArray, Launch } from '../kernel/arena.js';
import type { CompiledKernel } from '../kernel/load.js';
import { sides } from './edge-kernels.js';
import type { Side } from './edge-kernels.js';
import type { Strip } from './strip.js';

/** A launch on the last row or column before a side of the grid, if the strip has a part of it. */
export function launchOnSide(strip: Strip, kernel: CompiledKernel, { axis, end }: Side): Launch | undefined {
  const last = end === 'low' ? 0 : strip.grid[axis].count - 1;
  if (axis === 'r') return strip.launch(kernel, { firstColumn: last, endColumn: last + 1 });
  if (last < strip.firstRow || last >= strip.endRow) return undefined;
  const columns = { firstColumn: -vectorWidth, endColumn: strip.grid.r.count + strip.halo };
  return strip.launch(kernel, { ...columns, firstRow: last, endRow: last + 1 });
}

export function exchangeRows(strip: Strip, array: GridArray): void {
  const { team, firstRow, endRow, halo } = strip;
  if (team.size === 1) return;
  const neighbours = [
    { peer: team.rank - 1, sent: firstRow, received: firstRow - halo },
    { peer: team.rank + 1, sent: endRow - halo, received: endRow },
  ].filter(({ peer }) => peer >= 0 && peer < team.size);
  team.exchange(
    neighbours.map(({ peer, sent }) => ({ peer, data: strip.rows(array, sent, sent + halo) })),
    neighbours.map(({ peer, received }) => ({ peer, data: strip.rows(array, received, received + halo) })),
  );
}

export class Halo {
  readonly #launches: readonly Launch[];

  /** Takes what `haloKernels` defines. */
  constructor(
    private readonly strip: Strip,
    kernels: readonly CompiledKernel[],
  ) {
    this.#launches = sides.flatMap((side, n) => launchOnSide(strip, kernels[n], side) ?? []);
  }

  fill(array: GridArray): void {
    for (const launch of this.#launches) launch.run(array);
    exchangeRows(this.strip, array);
  }
}
