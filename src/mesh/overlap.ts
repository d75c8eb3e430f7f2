/** Which points of one grid can be interpolated from another. */
import { isEmpty } from '../kernel/arena.js';
import type { Rectangle } from '../kernel/arena.js';
import { haloWidth } from '../kernel/stencil.js';
import { differencingOrder } from '../params/scheme.js';
import type { Params } from '../params/table.js';
import type { Grid, GridLine } from './grid.js';

/** The points beyond an edge that the run's stencils read. */
export const ghostWidthOf = (params: Params): number => haloWidth(differencingOrder(params));

/** Points along each axis of an interpolation. Two more than the order, since second derivatives are taken of it. */
export const interpolationWidth = (params: Params): number =>
  params.interporder === 'bilinear' ? 2 : 2 * ghostWidthOf(params);

/** Where a point of the target lies, as an index of the source. Exact, since spacings differ by powers of two. */
export const sourceIndex = (target: GridLine, source: GridLine, index: number): number =>
  (target.first + index) * (target.spacing / source.spacing) - source.first;

export const firstTap = (target: GridLine, source: GridLine, index: number, stencilWidth: number): number =>
  Math.floor(sourceIndex(target, source, index)) + 1 - stencilWidth / 2;

/** The target's points, as [first, end), whose taps stay `margin` points clear of the source's edges, mirrors aside. */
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

/** The points within `width` of a grid's parent edges: beyond them if it is positive, inside if negative. */
export function edgeBands({ r, z }: Grid, width: number): Rectangle[] {
  const spans = ({ count, low, high }: GridLine): { inner: number[]; outer: number[] } => {
    const moved = [low === 'parent' ? -width : 0, high === 'parent' ? count + width : count];
    return width > 0 ? { inner: [0, count], outer: moved } : { inner: moved, outer: [0, count] };
  };
  const [across, up] = [spans(r), spans(z)];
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

/** Whether the halo of a line can be interpolated from the parent's, whose own parent edges hold nothing usable. */
export function isNested(child: GridLine, parent: GridLine, ghostWidth: number, stencilWidth: number): boolean {
  const lowest = firstTap(child, parent, child.low === 'parent' ? -ghostWidth : 0, stencilWidth);
  const end = firstTap(child, parent, child.count + ghostWidth - 1, stencilWidth) + stencilWidth;
  const slack = (edge: GridLine['low']): number => (edge === 'parent' ? 0 : ghostWidth);
  const crossesMirror = child.low === 'parent' && parent.low === 'mirror' && child.first <= ghostWidth - 1;
  const isInside = (index: number): boolean => {
    const at = sourceIndex(child, parent, index);
    return (parent.low === 'mirror' || at >= 0) && at <= parent.count - 1;
  };
  return (
    lowest >= -slack(parent.low) &&
    end <= parent.count + slack(parent.high) &&
    !crossesMirror &&
    isInside(0) &&
    isInside(child.count - 1)
  );
}
