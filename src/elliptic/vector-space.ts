/** Treats the unknowns on all the grids, together with the eigenvalue, as one vector to add and multiply. */
import type { GridArray } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { pointCount } from '../mesh/grid.js';
import type { ArrayOf } from '../mesh/inter-grid.js';
import type { Strip } from '../mesh/strip.js';
import { Sweep } from '../mesh/sweep.js';
import type { EllipticKernels } from './elliptic-kernels.js';

export function arraysOn(strips: readonly Strip[], components: number): ArrayOf {
  const arrays = new Map(strips.map((strip) => [strip, strip.array(components)]));
  return (strip) => arrays.get(strip) as GridArray;
}

/** Every value of an array, ghost zones included. */
export const everything = (strip: Strip, array: GridArray): Float64Array =>
  strip.rows(array, strip.firstRow - strip.ghostWidth, strip.endRow + strip.ghostWidth);

export interface Vector {
  readonly on: ArrayOf;
  eigenvalue: number;
}

export class VectorSpace {
  readonly #combine: Sweep;
  readonly #dot: Sweep;
  readonly #points: number;

  constructor(
    private readonly strips: readonly Strip[],
    kernels: Compiled<EllipticKernels>,
    private readonly components: number,
  ) {
    this.#combine = new Sweep(strips, kernels.combine);
    this.#dot = new Sweep(strips, kernels.dot);
    this.#points = strips.reduce((total, { grid }) => total + pointCount(grid), 0);
  }

  create(): Vector {
    return { on: arraysOn(this.strips, this.components), eigenvalue: 0 };
  }

  /** into = a x + b y. */
  combine(into: Vector, a: number, x: Vector, b = 0, y = x): void {
    this.#combine
      .set('combine.x', a)
      .set('combine.y', b)
      .run((strip) => [x.on(strip), y.on(strip), into.on(strip)]);
    into.eigenvalue = a * x.eigenvalue + b * y.eigenvalue;
  }

  /** The mean of x y over the points, plus the product of the eigenvalues. So a norm is a root mean square. */
  dot(x: Vector, y: Vector): number {
    return (
      this.#dot.run((strip) => [x.on(strip), y.on(strip)]).totals()[0] / this.#points + x.eigenvalue * y.eigenvalue
    );
  }

  norm(x: Vector): number {
    return Math.sqrt(this.dot(x, x));
  }
}
