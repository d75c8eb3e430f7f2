/**
 * Interpolates fields to one point of the axis. Every worker gets the result, which does not depend on their number.
 */
import { weightedSum } from '../arithmetic.js';
import type { GridArray } from '../kernel/arena.js';
import { range, weights } from '../kernel/stencil.js';
import type { Grid } from '../mesh/grid.js';
import { rowsOf } from '../mesh/strip.js';
import type { Strip } from '../mesh/strip.js';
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
  range(1 - probeReach, probeReach).map((offset) => rowBelow(grid, height) + offset);

export const canProbe = (grid: Grid, height: number): boolean =>
  grid.r.low === 'mirror' &&
  rowBelow(grid, height) + probeReach < grid.z.count &&
  (grid.z.low === 'mirror' || rowBelow(grid, height) + 1 >= probeReach);

/**
 * The value of each field at r = 0, z = `height`. The fields are the array's components. Every worker must call this.
 */
export function probeAxis(strip: Strip, array: GridArray, fields: readonly Field[], height: number): number[] {
  const { grid, team } = strip;
  const rows = probedRows(grid, height);
  const peers = range(0, team.size - 1);
  const rowsOnAxis = rows.map((probed) => {
    const row = probed < 0 ? -1 - probed : probed;
    const owner = peers.findIndex((peer) => row < rowsOf(grid, peer, team.size).endRow);
    const onAxis = ({ parity }: Field, component: number): number => {
      if (owner !== team.rank || parity.r < 0) return 0;
      const values = strip.row(array, component, row);
      return (probed < 0 ? parity.z : 1) * weightedSum(towardAxis, values);
    };
    return { peer: owner, data: Float64Array.from(fields, onAxis) };
  });
  if (team.size > 1) {
    const others = peers.filter((peer) => peer !== team.rank);
    team.exchange(
      rowsOnAxis.flatMap(({ peer: owner, data }) =>
        owner === team.rank ? others.map((peer) => ({ peer, data })) : [],
      ),
      rowsOnAxis.filter(({ peer }) => peer !== team.rank),
    );
  }
  const along = weights(rows, height / grid.z.spacing - grid.z.first);
  return fields.map((_, component) => rowsOnAxis.reduce((sum, { data }, n) => sum + along[n] * data[component], 0));
}
