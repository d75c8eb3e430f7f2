/** Which points of one grid can be interpolated from another. */
import { isEmpty } from '../kernel/arena.js';
import type { Rectangle } from '../kernel/arena.js';
import { ghostWidthForOrder } from '../kernel/stencil.js';
import { differencingOrder } from '../params/scheme.js';
import type { Params } from '../params/core.js';
import type { Grid, GridLine } from './grid.js';

/** The width of a ghost zone: how many points beyond a boundary the run's stencils read. */
export const ghostWidthOf = (params: Params): number => ghostWidthForOrder(differencingOrder(params));

/**
 * The width of the stencil that interpolates between grids. It is the order plus two, because taking second derivatives
 * of the interpolated values loses two orders.
 */
export const interpolationWidth = (params: Params): number =>
  params.interporder === 'bilinear' ? 2 : 2 * ghostWidthOf(params);

/**
 * Where a point of the target lies, as a fractional index of the source. Exact, since spacings differ by powers of two.
 */
export const sourceIndex = (target: GridLine, source: GridLine, index: number): number =>
  (target.first + index) * (target.spacing / source.spacing) - source.first;

/** The index in the source of the first point of the stencil that is centred on a point of the target. */
export const stencilStart = (target: GridLine, source: GridLine, index: number, stencilWidth: number): number =>
  Math.floor(sourceIndex(target, source, index)) + 1 - stencilWidth / 2;

/**
 * The target's points, as [first, end), whose stencils stay `margin` points inside the source. They may cross a mirror.
 * A negative margin lets them reach into the source's ghost zones.
 */
function coveredRange(target: GridLine, source: GridLine, stencilWidth: number, margin: number): [number, number] {
  const reaching = (index: number): number => Math.ceil(sourceIndex(source, target, index));
  const first = source.low === 'mirror' ? 0 : reaching(margin + stencilWidth / 2 - 1);
  return [Math.max(0, first), Math.min(target.count, reaching(source.count - margin - stencilWidth / 2))];
}

export function coveredRegion(target: Grid, source: Grid, stencilWidth: number, margin: number): Rectangle {
  const [firstColumn, endColumn] = coveredRange(target.r, source.r, stencilWidth, margin);
  const [firstRow, endRow] = coveredRange(target.z, source.z, stencilWidth, margin);
  return { firstColumn, endColumn, firstRow, endRow };
}

export const intersection = (a: Rectangle, b: Rectangle): Rectangle => ({
  firstColumn: Math.max(a.firstColumn, b.firstColumn),
  endColumn: Math.min(a.endColumn, b.endColumn),
  firstRow: Math.max(a.firstRow, b.firstRow),
  endRow: Math.min(a.endRow, b.endRow),
});

/**
 * The points within |width| of a grid's refinement boundaries: the ghost zones if it is positive, and the points just
 * inside if it is negative.
 */
export function refinementBoundaryBands({ r, z }: Grid, width: number): Rectangle[] {
  const spans = ({ count, low, high }: GridLine): { inner: number[]; outer: number[] } => {
    const moved = [low === 'refinement' ? -width : 0, high === 'refinement' ? count + width : count];
    return width > 0 ? { inner: [0, count], outer: moved } : { inner: moved, outer: [0, count] };
  };
  const across = spans(r);
  const up = spans(z);
  const rectangle = (columns: number[], rows: number[]): Rectangle => ({
    firstColumn: columns[0],
    endColumn: columns[1],
    firstRow: rows[0],
    endRow: rows[1],
  });
  return [
    rectangle([across.outer[0], across.inner[0]], up.inner),
    rectangle([across.inner[1], across.outer[1]], up.inner),
    rectangle(across.outer, [up.outer[0], up.inner[0]]),
    rectangle(across.outer, [up.inner[1], up.outer[1]]),
  ].filter((band) => !isEmpty(band));
}

/**
 * Whether the child lies far enough inside its parent for its ghost zones to be prolonged. The stencils may read the
 * parent's ghost zones at a physical boundary, but not those at a refinement boundary, which are out of date by then.
 */
export function isNested(child: GridLine, parent: GridLine, ghostWidth: number, stencilWidth: number): boolean {
  const lowest = stencilStart(child, parent, child.low === 'refinement' ? -ghostWidth : 0, stencilWidth);
  const end = stencilStart(child, parent, child.count + ghostWidth - 1, stencilWidth) + stencilWidth;
  const usableGhosts = (boundary: GridLine['low']): number => (boundary === 'refinement' ? 0 : ghostWidth);
  const crossesMirror = child.low === 'refinement' && parent.low === 'mirror' && child.first <= ghostWidth - 1;
  const isInside = (index: number): boolean => {
    const at = sourceIndex(child, parent, index);
    return (parent.low === 'mirror' || at >= 0) && at <= parent.count - 1;
  };
  return (
    lowest >= -usableGhosts(parent.low) &&
    end <= parent.count + usableGhosts(parent.high) &&
    !crossesMirror &&
    isInside(0) &&
    isInside(child.count - 1)
  );
}
