/** The rows of a grid that one worker owns, in a memory of its own, with a halo of points around them. */
import { Arena, Launch, vectorWidth, wholeVectors } from '../kernel/arena.js';
import type { GridArray, Rectangle, RuntimeConstants } from '../kernel/arena.js';
import type { CompiledKernel } from '../kernel/load.js';
import type { Team } from '../parallel/team.js';
import { gridConstants } from './grid.js';
import type { Grid } from './grid.js';

export interface Rows {
  readonly firstRow: number;
  readonly endRow: number;
}

/** A strip must hold every row that a neighbour's halo, or an extrapolation, is made from. */
export const fewestRows = 6;

/** The first so many workers share a grid. Any others have no rows of it. */
export const ownerCount = (grid: Grid, size: number): number =>
  Math.max(1, Math.min(size, Math.floor(grid.z.count / fewestRows)));

export function rowsOf(grid: Grid, rank: number, size: number): Rows {
  const owners = ownerCount(grid, size);
  const boundary = (n: number): number => Math.floor((Math.min(n, owners) * grid.z.count) / owners);
  return { firstRow: boundary(rank), endRow: boundary(rank + 1) };
}

/** A worker's rows, with those beyond the grid's edge if it is next to one. */
export function rowsWithEdges(grid: Grid, ghostWidth: number, rank: number, size: number): Rows {
  const { firstRow, endRow } = rowsOf(grid, rank, size);
  const isLast = rank === ownerCount(grid, size) - 1;
  return { firstRow: rank === 0 ? -ghostWidth : firstRow, endRow: isLast ? endRow + ghostWidth : endRow };
}

export const commonRows = (a: Rows, b: Rows): Rows => ({
  firstRow: Math.max(a.firstRow, b.firstRow),
  endRow: Math.min(a.endRow, b.endRow),
});
export const hasRows = ({ firstRow, endRow }: Rows): boolean => firstRow < endRow;

/** An odd number of cache lines, so that the lines that a stencil reads do not compete for one place in the cache. */
const oddLines = (doubles: number): number => ((wholeVectors(doubles) / vectorWidth) | 1) * vectorWidth;

/** A row of an array holds each component in turn: one vector for the halo, then the points and their halo. */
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
    this.arena = Arena.empty();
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

  /** The array that starts at one of another's components. */
  component({ origin, pitch, rowStride }: GridArray, component: number): GridArray {
    return { origin: origin + component * pitch, pitch, rowStride };
  }

  /** The points of one component in one row. */
  row(array: GridArray, component: number, row: number): Float64Array {
    const start = array.origin + row * array.rowStride + component * this.pitch;
    return this.arena.doubles.subarray(start, start + this.grid.r.count);
  }

  /** An array over just one rectangle, with no halo. */
  patch(components: number, { firstColumn, endColumn, firstRow, endRow }: Rectangle): GridArray {
    const pitch = wholeVectors(endColumn - firstColumn);
    const rowStride = components * pitch;
    const start = this.arena.allocate(Math.max(0, endRow - firstRow) * rowStride);
    return { origin: start - firstRow * rowStride - firstColumn, pitch, rowStride };
  }

  /** Whole rows, with every component and the halo columns. */
  rows(array: GridArray, firstRow: number, endRow: number): Float64Array {
    const start = (row: number): number => array.origin - vectorWidth + row * array.rowStride;
    return this.arena.doubles.subarray(start(firstRow), start(endRow));
  }

  /** Over the whole strip, but for the bounds that are given. */
  launch(kernel: CompiledKernel, bounds: Partial<Rectangle> = {}): Launch {
    return new Launch(this.arena, kernel, { ...this.region, ...bounds }, this.#runtimeConstants);
  }
}
