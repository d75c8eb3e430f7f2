/**
 * Interpolates fields to one point of the axis. Every worker gets the result, which does not depend on their number.
 */
import type { GridArray } from '../kernel/arena.js';
import { range, weights } from '../kernel/stencil.js';
import type { Grid } from '../mesh/grid.js';
import { ownerOf } from '../mesh/strip.js';
import type { Strip } from '../mesh/strip.js';
import type { Message } from '../parallel/team.js';
import type { Field } from '../symbolic/node.js';

/** The interpolation takes this many points on each side. */
export const probeReach = 3;

/** Weights that extrapolate an even function from the first columns to r = 0, as a polynomial in r². */
const towardAxis = weights(
  range(0, probeReach - 1).map((column) => (column + 0.5) ** 2),
  0,
);

const rowBelow = ({ z }: Grid, height: number): number => Math.floor(height / z.spacing - z.first);

/** The rows that a probe reads. Those below a mirror are negative. */
export const probedRows = (grid: Grid, height: number): number[] =>
  range(rowBelow(grid, height) + 1 - probeReach, rowBelow(grid, height) + probeReach);

export const canProbe = (grid: Grid, height: number): boolean =>
  grid.r.low === 'mirror' &&
  rowBelow(grid, height) + probeReach < grid.z.count &&
  (grid.z.low === 'mirror' || rowBelow(grid, height) + 1 >= probeReach);

/** Interpolates to r = 0 on one strip. It can be used many times, at any height. */
export class AxisProbe {
  /** For each of the `probedRows` in turn, the value of each field on the axis. */
  readonly #onAxis: Float64Array;

  /** The fields are the array's components. */
  constructor(
    private readonly strip: Strip,
    private readonly array: GridArray,
    private readonly fields: readonly Field[],
  ) {
    this.#onAxis = new Float64Array(2 * probeReach * fields.length);
  }

  /** The value of each field at z = `height`. Every worker must call this. */
  at(height: number): number[] {
    const { grid, team } = this.strip;
    const rows = probedRows(grid, height);
    const owners = rows.map((row) => ownerOf(grid, row < 0 ? -1 - row : row, team.size));
    for (let n = 0; n < rows.length; n++) if (owners[n] === team.rank) this.#extrapolate(rows[n], n);
    if (team.size > 1) this.#share(owners);
    const along = weights(rows, height / grid.z.spacing - grid.z.first);
    return this.fields.map((_, component, { length }) => {
      let value = 0;
      for (let n = 0; n < rows.length; n++) value += along[n] * this.#onAxis[n * length + component];
      return value;
    });
  }

  /** Finds the values at r = 0 in the n-th row. A negative row is the image of one above the mirror. */
  #extrapolate(row: number, n: number): void {
    const { strip, array, fields } = this;
    const { doubles } = strip.arena;
    const start = array.origin + (row < 0 ? -1 - row : row) * array.rowStride;
    for (let component = 0; component < fields.length; component++) {
      const { parity } = fields[component];
      let value = 0;
      for (let column = 0; column < probeReach; column++)
        value += towardAxis[column] * doubles[start + component * array.pitch + column];
      this.#onAxis[n * fields.length + component] = parity.r < 0 ? 0 : (row < 0 ? parity.z : 1) * value;
    }
  }

  /** Each owner sends its rows to all the other workers. */
  #share(owners: readonly number[]): void {
    const { team } = this.strip;
    const outgoing: Message[] = [];
    const incoming: Message[] = [];
    for (let first = 0, end = 1; first < owners.length; first = end++) {
      const owner = owners[first];
      while (owners[end] === owner) end++;
      const data = this.#onAxis.subarray(first * this.fields.length, end * this.fields.length);
      if (owner !== team.rank) incoming.push({ peer: owner, data });
      else for (let peer = 0; peer < team.size; peer++) if (peer !== owner) outgoing.push({ peer, data });
    }
    team.exchange(outgoing, incoming);
  }
}
