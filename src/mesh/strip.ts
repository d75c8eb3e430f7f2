/** A strip is the rows of a grid that one worker owns, with ghost zones around them. */
import { Arena, Launch, vectorWidth, wholeVectors } from '../kernel/arena.js';
import type { GridArray, Rectangle, RuntimeConstants } from '../kernel/arena.js';
import type { CompiledKernel } from '../kernel/load.js';
import type { Team } from '../parallel/team.js';
import { gridConstants } from './grid.js';
import type { Grid } from './grid.js';

/** The rows from `firstRow` up to, but not including, `endRow`. */
export interface Rows {
  readonly firstRow: number;
  readonly endRow: number;
}

/**
 * The fewest rows in a strip. It must be able to fill a neighbour's ghost zone, or to extrapolate, from its own rows.
 */
export const fewestRows = 6;

/** How many of `size` workers share a grid. On a small grid, the last workers get no rows. */
export const ownerCount = (grid: Grid, size: number): number =>
  Math.max(1, Math.min(size, Math.floor(grid.z.count / fewestRows)));

/** The rows that one of `size` workers owns. */
export function rowsOf(grid: Grid, rank: number, size: number): Rows {
  const owners = ownerCount(grid, size);
  const startOf = (n: number): number => Math.floor((Math.min(n, owners) * grid.z.count) / owners);
  return { firstRow: startOf(rank), endRow: startOf(rank + 1) };
}

/** Which of `size` workers owns a row. */
export function ownerOf(grid: Grid, row: number, size: number): number {
  let rank = 0;
  while (rank < size - 1 && row >= rowsOf(grid, rank, size).endRow) rank++;
  return rank;
}

/** A worker's rows, with the ghost zone below or above the grid if it owns the first or the last row. */
export function rowsWithGhostZones(grid: Grid, ghostWidth: number, rank: number, size: number): Rows {
  const { firstRow, endRow } = rowsOf(grid, rank, size);
  const isLast = rank === ownerCount(grid, size) - 1;
  return { firstRow: rank === 0 ? -ghostWidth : firstRow, endRow: isLast ? endRow + ghostWidth : endRow };
}

export const commonRows = (a: Rows, b: Rows): Rows => ({
  firstRow: Math.max(a.firstRow, b.firstRow),
  endRow: Math.min(a.endRow, b.endRow),
});
export const hasRows = ({ firstRow, endRow }: Rows): boolean => firstRow < endRow;

/**
 * Rounds a length up to an odd number of cache lines. Rows that are a power of two apart would compete for one place in
 * the cache.
 */
const oddLines = (doubles: number): number => ((wholeVectors(doubles) / vectorWidth) | 1) * vectorWidth;

/**
 * A row of an array holds each component in turn, and the pitch is the length of one: a whole vector for the ghost zone
 * on the left, then the points, then the ghost zone on the right.
 */
const pitchOf = (grid: Grid, ghostWidth: number): number => oddLines(vectorWidth + grid.r.count + ghostWidth);
const rowStrideOf = (grid: Grid, ghostWidth: number, components: number): number =>
  oddLines(components * pitchOf(grid, ghostWidth));

/** The doubles that an array takes on a strip of `rows` rows. */
export const arrayLength = (grid: Grid, ghostWidth: number, rows: number, components: number): number =>
  components === 0 ? 0 : (rows + 2 * ghostWidth) * rowStrideOf(grid, ghostWidth, components) + vectorWidth;

export class Strip implements Rows {
  readonly firstRow: number;
  readonly endRow: number;
  readonly pitch: number;
  readonly arena: Arena;
  readonly region: Rectangle;
  readonly #runtimeConstants: RuntimeConstants;

  constructor(
    readonly grid: Grid,
    readonly team: Team,
    readonly ghostWidth: number,
    runtimeConstants: RuntimeConstants,
  ) {
    ({ firstRow: this.firstRow, endRow: this.endRow } = rowsOf(grid, team.rank, team.size));
    this.pitch = pitchOf(grid, ghostWidth);
    this.arena = new Arena(this.pitch * (this.endRow - this.firstRow + 2 * ghostWidth));
    this.region = { firstColumn: 0, endColumn: grid.r.count, firstRow: this.firstRow, endRow: this.endRow };
    this.#runtimeConstants = { ...runtimeConstants, ...gridConstants(grid) };
  }

  get rowCount(): number {
    return this.endRow - this.firstRow;
  }

  arrayLength(components: number): number {
    return arrayLength(this.grid, this.ghostWidth, this.rowCount, components);
  }

  /** An array in new memory, or in the memory that begins at `start`. */
  array(components: number, start = this.arena.allocate(this.arrayLength(components))): GridArray {
    const rowStride = rowStrideOf(this.grid, this.ghostWidth, components);
    return {
      origin: start + (this.ghostWidth - this.firstRow) * rowStride + vectorWidth,
      pitch: this.pitch,
      rowStride,
    };
  }

  /** A view of an array that starts at one of its components. */
  component({ origin, pitch, rowStride }: GridArray, component: number): GridArray {
    return { origin: origin + component * pitch, pitch, rowStride };
  }

  /** The points of one component in one row. */
  row(array: GridArray, component: number, row: number): Float64Array {
    const start = array.origin + row * array.rowStride + component * this.pitch;
    return this.arena.doubles.subarray(start, start + this.grid.r.count);
  }

  /** A new array over just one rectangle, with no ghost zones. Its pitch is the rectangle's width. */
  patch(components: number, { firstColumn, endColumn, firstRow, endRow }: Rectangle): GridArray {
    const pitch = endColumn - firstColumn;
    const rowStride = wholeVectors(components * pitch);
    const start = this.arena.allocate(Math.max(0, endRow - firstRow) * rowStride);
    return { origin: start - firstRow * rowStride - firstColumn, pitch, rowStride };
  }

  /** Whole rows, with every component and the ghost zones at both ends. */
  rows(array: GridArray, firstRow: number, endRow: number): Float64Array {
    const start = (row: number): number => array.origin - vectorWidth + row * array.rowStride;
    return this.arena.doubles.subarray(start(firstRow), start(endRow));
  }

  /** Prepares a kernel to run on the whole strip, or within the bounds that are given. */
  launch(kernel: CompiledKernel, bounds: Partial<Rectangle> = {}): Launch {
    return new Launch(this.arena, kernel, { ...this.region, ...bounds }, this.#runtimeConstants);
  }
}
