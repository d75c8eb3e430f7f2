/** Runs one kernel on several grids, and adds up its reductions. The totals do not depend on the number of workers. */
import type { GridArray, Launch } from '../kernel/arena.js';
import { identityOf } from '../kernel/kernel.js';
import type { CompiledKernel } from '../kernel/load.js';
import { range } from '../kernel/stencil.js';
import type { Message } from '../parallel/team.js';
import { rowsOf } from './strip.js';
import type { Strip } from './strip.js';

/** The arrays that a kernel is given on each strip. */
export type ArraysOf = (strip: Strip) => readonly GridArray[];

/** One kernel on several strips, without their ghost zones. */
export class Sweep {
  readonly launches: readonly Launch[];
  #messages?: { outgoing: Message[]; incoming: Message[]; rows: Float64Array[] };

  constructor(
    readonly strips: readonly Strip[],
    private readonly kernel: CompiledKernel,
  ) {
    this.launches = strips.map((strip) => strip.launch(kernel));
  }

  /** Sets a run-time constant on every strip. */
  set(name: string, value: number): this {
    for (const launch of this.launches) launch.set(name, value);
    return this;
  }

  run(arraysOf: ArraysOf): this {
    this.strips.forEach((strip, n) => this.launches[n].run(...arraysOf(strip)));
    return this;
  }

  /**
   * The reductions of the last `run`, over all strips and workers. Every worker must call this. Each gets the result of
   * every row and combines them in order, so the rounding does not depend on how the rows are shared.
   */
  totals(): number[] {
    const { reductions } = this.kernel;
    const { outgoing, incoming, rows } = (this.#messages ??= this.#planMessages());
    this.strips[0].team.exchange(outgoing, incoming);
    return reductions.map((combine, index) => {
      let total = identityOf(combine);
      for (const values of rows) {
        for (let at = index; at < values.length; at += reductions.length)
          total = combine === 'sum' ? total + values[at] : Math.max(total, values[at]);
      }
      return total;
    });
  }

  #planMessages(): { outgoing: Message[]; incoming: Message[]; rows: Float64Array[] } {
    const perRow = this.kernel.reductions.length;
    const peers = range(0, this.strips[0].team.size - 1);
    const rows = this.strips.map(({ grid }) => new Float64Array(perRow * grid.z.count));
    const outgoing = this.launches.flatMap(({ results }) => peers.map((peer) => ({ peer, data: results })));
    const incoming = this.strips.flatMap(({ grid }, n) =>
      peers.map((peer) => {
        const { firstRow, endRow } = rowsOf(grid, peer, peers.length);
        return { peer, data: rows[n].subarray(perRow * firstRow, perRow * endRow) };
      }),
    );
    return { outgoing, incoming, rows };
  }
}
