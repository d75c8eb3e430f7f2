/**
 * Finds the points that a step need not compute: restriction is about to replace them, and nothing reads them before
 * that. Leaving them out changes no result.
 */
import { isEmpty, vectorWidth } from '../kernel/arena.js';
import type { Rectangle } from '../kernel/arena.js';
import { extrapolationWidth } from '../mesh/boundary-kernels.js';
import type { Grid } from '../mesh/grid.js';
import { coveredRegion, intersection } from '../mesh/overlap.js';

const areaOf = (region: Rectangle): number =>
  isEmpty(region) ? 0 : (region.endColumn - region.firstColumn) * (region.endRow - region.firstRow);

const largest = (regions: readonly Rectangle[]): Rectangle =>
  regions.reduce((best, region) => (areaOf(region) > areaOf(best) ? region : best));

/** The parts of a rectangle below, above, left and right of a hole in it. They overlap at the corners. */
const partsBeside = (region: Rectangle, hole: Rectangle): Rectangle[] => [
  { ...region, endRow: hole.firstRow },
  { ...region, firstRow: hole.endRow },
  { ...region, endColumn: hole.firstColumn },
  { ...region, firstColumn: hole.endColumn },
];

/** Rectangles that make up the rest of a region, without overlapping. */
export function without(region: Rectangle, omitted: Rectangle): Rectangle[] {
  const hole = intersection(region, omitted);
  if (isEmpty(hole)) return [region];
  const [below, above, ...beside] = partsBeside(region, hole);
  const level = beside.map((part) => ({ ...part, firstRow: hole.firstRow, endRow: hole.endRow }));
  return [below, ...level, above].filter((part) => !isEmpty(part));
}

/** The points that are read, if those beyond a mirror are copied from their images. */
const withImages = (read: Rectangle): Rectangle => ({
  ...read,
  endColumn: Math.max(read.endColumn, -read.firstColumn),
  endRow: Math.max(read.endRow, -read.firstRow),
});

/** Moves each side of a region inward, unless it lies on a mirror. */
function shrunk(region: Rectangle, { r, z }: Grid, by: number): Rectangle {
  return {
    firstColumn: r.low === 'mirror' && region.firstColumn === 0 ? 0 : region.firstColumn + by,
    endColumn: region.endColumn - by,
    firstRow: z.low === 'mirror' && region.firstRow === 0 ? 0 : region.firstRow + by,
    endRow: region.endRow - by,
  };
}

const inWholeVectors = (region: Rectangle): Rectangle => ({
  ...region,
  firstColumn: vectorWidth * Math.ceil(region.firstColumn / vectorWidth),
  endColumn: vectorWidth * Math.floor(region.endColumn / vectorWidth),
});

/**
 * A puncture within 3 rows of a grid's end is followed on the parent, which is then in the middle of its step. That
 * reads 3 rows of the parent, or 6 of the grid, further in.
 */
const rowsReadByTracking = 10;

/** The parent's rows that are read in that way, at both ends of a finer grid. */
export function readByTracking(parent: Grid, child: Grid): Rectangle[] {
  const [near, far] = [0, rowsReadByTracking].map((margin) => coveredRegion(parent, child, 2, margin));
  const columns = { firstColumn: 0, endColumn: vectorWidth };
  return [
    { ...columns, firstRow: child.z.low === 'mirror' ? 0 : near.firstRow - rowsReadByTracking, endRow: far.firstRow },
    { ...columns, firstRow: far.endRow, endRow: near.endRow + rowsReadByTracking },
  ];
}

/** How the next finer level acts on a grid. */
export interface Coverage {
  /** The rectangles that restriction replaces. */
  readonly replaced: readonly Rectangle[];
  /** Those that are read before then. */
  readonly read: readonly Rectangle[];
}

/**
 * For each stage, a rectangle to leave out, which may be empty. An earlier stage leaves out less, since the stencils of
 * the next one reach `ghostWidth` points into it.
 */
export function idlePoints(
  grid: Grid,
  { replaced, read }: Coverage,
  ghostWidth: number,
  stageCount: number,
): Rectangle[] {
  const whole = { firstColumn: 0, endColumn: grid.r.count, firstRow: 0, endRow: grid.z.count };
  // The ghost zone at the outer boundary is extrapolated from the points next to it.
  const inner = shrunk(whole, grid, extrapolationWidth);
  const unread = (region: Rectangle): Rectangle =>
    read
      .map(withImages)
      .reduce((rest, hole) => (isEmpty(intersection(rest, hole)) ? rest : largest(partsBeside(rest, hole))), region);
  const none = { ...whole, endRow: 0 };
  const idle = [largest([none, ...replaced.map((region) => inWholeVectors(unread(intersection(region, inner))))])];
  while (idle.length < stageCount) idle.unshift(inWholeVectors(shrunk(idle[0], grid, ghostWidth)));
  return idle;
}
