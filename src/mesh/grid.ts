/** Where the points of a grid are, and what lies beyond its edges. */
import type { Axis } from '../symbolic/node.js';

/** A `mirror` is the axis or the equator, half a spacing from the nearest point. Beyond a `parent` edge, values come from the next coarser grid. */
export type Edge = 'mirror' | 'outer' | 'parent';

/** Point n, from 0 to count - 1, is at (first + n) × spacing. */
export interface GridLine {
  readonly count: number;
  readonly spacing: number;
  readonly first: number;
  readonly low: Edge;
  readonly high: Edge;
}

export interface Grid extends Readonly<Record<Axis, GridLine>> {
  readonly box: number;
  readonly level: number;
  /** Files show this many points beyond a mirror, and norms leave out this many at every other edge. */
  readonly ghost: number;
  /** Whether it follows a puncture. */
  readonly isMoving?: boolean;
}

/** A line that starts at a mirror. */
export const staggered = (count: number, spacing: number, high: Edge): GridLine => ({
  count,
  spacing,
  first: 0.5,
  low: 'mirror',
  high,
});

export const gridName = ({ box, level }: Grid): string => `b${box}l${level}`;
export const isSameGrid = (a: Grid, b: Grid): boolean =>
  a.box === b.box &&
  a.level === b.level &&
  (['r', 'z'] as const).every((axis) => a[axis].first === b[axis].first && a[axis].count === b[axis].count);
export const pointCount = (grid: Grid): number => grid.r.count * grid.z.count;
export const positionOf = (line: GridLine, index: number): number => (line.first + index) * line.spacing;

/** The points that files show before the first real one. */
export const mirroredCount = (grid: Grid, axis: Axis): number => (grid[axis].low === 'mirror' ? grid.ghost : 0);

/** What the kernels of `discretisation` and `isOnOuterEdge` need to know of a grid. */
export function gridConstants({ r, z }: Grid): Record<string, number> {
  return {
    'grid.dr': r.spacing,
    'grid.dz': z.spacing,
    'grid.firstR': r.first,
    'grid.firstZ': z.first,
    'grid.outerColumn': r.high === 'outer' ? r.count - 1 : Infinity,
    'grid.outerTop': z.high === 'outer' ? z.count - 1 : Infinity,
    'grid.outerBottom': z.low === 'outer' ? 0 : -Infinity,
  };
}

/** The distance from the origin to the last point along r or along z, whichever is less. */
export const nearestEdge = ({ r, z }: Grid): number => Math.min(positionOf(r, r.count - 1), positionOf(z, z.count - 1));
