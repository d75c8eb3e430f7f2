/** A copy, on the first worker, of an array over one whole grid, with a margin for mirrored points. */
import { vectorWidth } from '../kernel/arena.js';
import type { GridArray } from '../kernel/arena.js';
import { range } from '../kernel/stencil.js';
import type { Grid } from '../mesh/grid.js';
import { hasRows, rowsOf } from '../mesh/strip.js';
import type { Strip } from '../mesh/strip.js';
import type { Message } from '../parallel/team.js';
import type { Field } from '../symbolic/node.js';
import { windowReach, windowSize } from './smooth-weights.js';

export class GatheredGrid {
  readonly grid: Grid;
  /** Laid out like the array, so that each worker's rows come in one piece. */
  readonly data: Float64Array;
  readonly pitch: number;
  readonly rowStride: number;
  readonly #outgoing: readonly Message[];
  readonly #incoming: readonly Message[];

  /** The fields are the array's components. */
  constructor(
    private readonly strip: Strip,
    array: GridArray,
    private readonly fields: readonly Field[],
  ) {
    const { grid, team } = strip;
    this.grid = grid;
    this.pitch = array.pitch;
    this.rowStride = array.rowStride;
    this.data = new Float64Array(team.rank === 0 ? (grid.z.count + 2 * windowSize) * array.rowStride : 0);
    this.#outgoing = hasRows(strip) ? [{ peer: 0, data: strip.rows(array, strip.firstRow, strip.endRow) }] : [];
    const startOf = (row: number): number => this.indexOf(0, -vectorWidth, row);
    this.#incoming = range(0, team.rank === 0 ? team.size - 1 : -1).flatMap((peer) => {
      const rows = rowsOf(grid, peer, team.size);
      return hasRows(rows) ? { peer, data: this.data.subarray(startOf(rows.firstRow), startOf(rows.endRow)) } : [];
    });
  }

  indexOf(field: number, column: number, row: number): number {
    return (row + windowReach) * this.rowStride + field * this.pitch + vectorWidth + column;
  }

  /** Copies the array as it is now. Every worker must call this. */
  gather(): void {
    const { team } = this.strip;
    team.exchange(this.#outgoing, this.#incoming);
    if (team.rank === 0) this.fields.forEach(({ parity }, field) => this.#fillMargin(field, parity));
  }

  #fillMargin(field: number, parity: Field['parity']): void {
    const { grid, data } = this;
    for (let row = 0; row < grid.z.count; row++) {
      const start = this.indexOf(field, 0, row);
      // On a very narrow grid, a window reaches past the last point, with weights of zero.
      for (let n = grid.r.count; n < windowSize; n++) data[start + n] = 0;
      if (grid.r.low !== 'mirror') continue;
      for (let n = 0; n < windowReach; n++) data[start - 1 - n] = parity.r * data[start + n];
    }
    for (let row = 0; row < windowReach && grid.z.low === 'mirror'; row++) {
      const from = this.indexOf(field, 0, row);
      const to = this.indexOf(field, 0, -1 - row);
      for (let n = -windowReach; n < grid.r.count; n++) data[to + n] = parity.z * data[from + n];
    }
  }
}
