/** The points at which three resolutions are compared, and interpolation to them. */
import { mirroredCount, positionOf } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import type { Axis } from '../symbolic/node.js';

export interface Point {
  readonly r: number;
  readonly z: number;
}

/** The least and the greatest distance from the origin. */
export type Radii = readonly [number, number];

/** As the norms do, this leaves out `ghost` points at each boundary that is not a mirror. */
function innerPositions(grid: Grid, axis: Axis): number[] {
  const line = grid[axis];
  const first = line.low === 'mirror' ? 0 : grid.ghost;
  return Array.from({ length: Math.max(0, line.count - grid.ghost - first) }, (_, n) => positionOf(line, first + n));
}

function regionOf(grid: Grid): (point: Point) => boolean {
  const [r, z] = [innerPositions(grid, 'r'), innerPositions(grid, 'z')];
  const within = (x: number, line: number[]): boolean => line[0] <= x && x <= line[line.length - 1];
  return (point) => within(point.r, r) && within(point.z, z);
}

/** For each grid, its points that no finer grid covers. */
export function commonPoints(grids: readonly Grid[], [inner, outer]: Radii): Point[][] {
  return grids.map((grid) => {
    const finer = grids.filter(({ level }) => level > grid.level).map(regionOf);
    const columns = innerPositions(grid, 'r');
    return innerPositions(grid, 'z')
      .flatMap((z) => columns.map((r) => ({ r, z })))
      .filter(({ r, z }) => inner <= Math.hypot(r, z) && Math.hypot(r, z) <= outer)
      .filter((point) => !finer.some((covers) => covers(point)));
  });
}

/** The number of points along an axis in a 2D file, which includes the mirrored ones. */
export const filedCount = (grid: Grid, axis: Axis): number => grid[axis].count + mirroredCount(grid, axis);

interface Stencil {
  readonly start: number;
  readonly weights: readonly number[];
}

/** Lagrange's weights, shared by the points of a row or a column. */
function stencilsAlong(grid: Grid, axis: Axis, width: number): (position: number) => Stencil {
  const count = filedCount(grid, axis);
  const nodes = Array.from({ length: Math.min(width, count) }, (_, n) => n);
  const known = new Map<number, Stencil>();
  return (position) => {
    let stencil = known.get(position);
    if (stencil) return stencil;
    const index = position / grid[axis].spacing - grid[axis].first + mirroredCount(grid, axis);
    const start = Math.max(0, Math.min(count - nodes.length, Math.floor(index) + 1 - width / 2));
    const weightOf = (n: number): number =>
      nodes.reduce((product, m) => (m === n ? product : (product * (index - start - m)) / (n - m)), 1);
    known.set(position, (stencil = { start, weights: nodes.map(weightOf) }));
    return stencil;
  };
}

/** From a frame of a 2D file to the points, with `width` values along each axis. */
export function interpolator(
  grid: Grid,
  points: readonly Point[],
  width: number,
): (frame: ArrayLike<number>) => number[] {
  const [alongR, alongZ] = [stencilsAlong(grid, 'r', width), stencilsAlong(grid, 'z', width)];
  const rowLength = filedCount(grid, 'r');
  return (frame) =>
    points.map((point) => {
      const [r, z] = [alongR(point.r), alongZ(point.z)];
      let sum = 0;
      for (let j = 0; j < z.weights.length; j++)
        for (let i = 0; i < r.weights.length; i++)
          sum += z.weights[j] * r.weights[i] * frame[(z.start + j) * rowLength + r.start + i];
      return sum;
    });
}
