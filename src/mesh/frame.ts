/** One array over a whole grid, as output files show it, gathered on the first worker. */
import type { GridArray } from '../kernel/arena.js';
import { range, weights } from '../kernel/stencil.js';
import type { Message } from '../parallel/team.js';
import type { Axis, Field } from '../symbolic/node.js';
import { mirroredCount, positionOf } from './grid.js';
import type { Grid } from './grid.js';
import { commonRows, rowsOf } from './strip.js';
import type { Rows, Strip } from './strip.js';

/** The coordinates along one axis, starting with those of the points that files show beyond a mirror. */
function framePositions(grid: Grid, axis: Axis): Float64Array {
  const margin = mirroredCount(grid, axis);
  return Float64Array.from({ length: margin + grid[axis].count }, (_, n) => positionOf(grid[axis], n - margin));
}

/**
 * Sends rows of an array's first component to the first worker, where `place` says where to put each. Every worker must
 * call this.
 */
export function gatherRows(strip: Strip, array: GridArray, wanted: Rows, place: (row: number) => Float64Array): void {
  const { grid, team } = strip;
  const rowsFrom = (rank: number): number[] => {
    const { firstRow, endRow } = commonRows(wanted, rowsOf(grid, rank, team.size));
    return range(firstRow, endRow - 1);
  };
  const outgoing = rowsFrom(team.rank).map((row) => ({ peer: 0, data: strip.row(array, 0, row) }));
  const incomingFrom = (peer: number): Message[] => rowsFrom(peer).map((row) => ({ peer, data: place(row) }));
  team.exchange(outgoing, team.rank === 0 ? range(0, team.size - 1).flatMap(incomingFrom) : []);
}

export class Frame {
  readonly r: Float64Array;
  readonly z: Float64Array;
  /** The values, row after row. Empty on all workers but the first. */
  readonly values: Float64Array;

  constructor(private readonly strip: Strip) {
    this.r = framePositions(strip.grid, 'r');
    this.z = framePositions(strip.grid, 'z');
    this.values = new Float64Array(strip.team.rank === 0 ? this.r.length * this.z.length : 0);
  }

  /** A row of the grid, with its mirrored points. */
  row(row: number): Float64Array {
    const start = (row + mirroredCount(this.strip.grid, 'z')) * this.r.length;
    return this.values.subarray(start, start + this.r.length);
  }

  column(column: number): Float64Array {
    const offset = column + mirroredCount(this.strip.grid, 'r');
    return this.z.map((_, n) => this.values[n * this.r.length + offset]);
  }

  /**
   * Collects the wanted rows of the array's first component, and fills the mirrored points from their parity. Every
   * worker must call this.
   */
  gather(
    array: GridArray,
    parity: Field['parity'],
    wanted: Rows = { firstRow: 0, endRow: this.strip.grid.z.count },
  ): void {
    const { grid, team } = this.strip;
    const margin = mirroredCount(grid, 'r');
    gatherRows(this.strip, array, wanted, (row) => this.row(row).subarray(margin));
    if (team.rank !== 0) return;

    for (let row = wanted.firstRow; row < wanted.endRow; row++) {
      const values = this.row(row);
      for (let n = 0; n < margin; n++) values[margin - 1 - n] = parity.r * values[margin + n];
      if (row < mirroredCount(grid, 'z')) this.row(-1 - row).set(values.map((value) => parity.z * value));
    }
  }

  /**
   * As `gather`, for an array that has no parity. Each image holds, at a point, the array's value at the reflection of
   * that point across the given mirrors.
   */
  gatherWithImages(
    array: GridArray,
    images: readonly { readonly across: readonly Axis[]; readonly array: GridArray }[],
    wanted: Rows = { firstRow: 0, endRow: this.strip.grid.z.count },
  ): void {
    const { grid, team } = this.strip;
    const margin = mirroredCount(grid, 'r');
    const ownPoints = (row: number): Float64Array => this.row(row).subarray(margin);
    for (const image of images) {
      const [flipsR, flipsZ] = [image.across.includes('r'), image.across.includes('z')];
      const rows = flipsZ ? commonRows(wanted, { firstRow: 0, endRow: mirroredCount(grid, 'z') }) : wanted;
      // The grid's own points hold each image for a moment, and get their true values last.
      gatherRows(this.strip, image.array, rows, ownPoints);
      for (let row = rows.firstRow; row < rows.endRow && team.rank === 0; row++) {
        const target = this.row(flipsZ ? -1 - row : row);
        if (flipsR) target.set(ownPoints(row).slice(0, margin).reverse());
        else target.set(ownPoints(row), margin);
      }
    }
    gatherRows(this.strip, array, wanted, ownPoints);
  }

  /**
   * Lagrange interpolation to (r, z) from `points` × `points` neighbours. The weights are found once; the function that
   * is returned gives the value after each `gather`.
   */
  interpolation(r: number, z: number, points: number): () => number {
    const across = stencilAt(this.r, r, points);
    const up = stencilAt(this.z, z, points);
    return () => {
      let total = 0;
      for (let j = 0; j < up.weights.length; j++) {
        const start = (up.first + j) * this.r.length + across.first;
        for (let i = 0; i < across.weights.length; i++)
          total += up.weights[j] * across.weights[i] * this.values[start + i];
      }
      return total;
    };
  }
}

/** The first point and the weights of a stencil that is centred on `position`, as far as the grid allows. */
function stencilAt(positions: Float64Array, position: number, wanted: number): { first: number; weights: number[] } {
  const points = Math.min(wanted, positions.length);
  const index = (position - positions[0]) / (positions[1] - positions[0]);
  const first = Math.max(0, Math.min(Math.floor(index) + 1 - (points >> 1), positions.length - points));
  return { first, weights: weights(range(0, points - 1), index - first) };
}
