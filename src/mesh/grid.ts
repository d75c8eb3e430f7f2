/** Where the points of a grid are, and what kind of boundary it has on each side. */
import type { Axis } from '../symbolic/node.js';

/**
 * - `mirror`: the axis or the equator, half a spacing from the nearest point. The ghost zone follows from parity.
 * - `outer`: the outer boundary of the base grid.
 * - `refinement`: a refinement boundary, whose ghost zone is prolonged from the next coarser grid, the parent.
 *
 * The first two are the physical boundaries.
 */
export type BoundaryKind = 'mirror' | 'outer' | 'refinement';

/** Point n, from 0 to count - 1, is at (first + n) × spacing. */
export interface GridLine {
  readonly count: number;
  readonly spacing: number;
  readonly first: number;
  readonly low: BoundaryKind;
  readonly high: BoundaryKind;
}

export interface Grid extends Readonly<Record<Axis, GridLine>> {
  readonly box: number;
  readonly level: number;
  /** Files show this many points beyond a mirror, and norms leave out this many at every other boundary. */
  readonly ghost: number;
  /** Whether it follows a puncture. */
  readonly isMoving?: boolean;
}

/** A line whose first point is half a spacing from a mirror. */
export const staggered = (count: number, spacing: number, high: BoundaryKind): GridLine => ({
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

/** How many mirrored points files show before the grid's own first point. */
export const mirroredCount = (grid: Grid, axis: Axis): number => (grid[axis].low === 'mirror' ? grid.ghost : 0);

/** The run-time constants by which kernels know a grid: see `discretisation` and `isOnOuterBoundary`. */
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
export const distanceToBoundary = ({ r, z }: Grid): number =>
  Math.min(positionOf(r, r.count - 1), positionOf(z, z.count - 1));
