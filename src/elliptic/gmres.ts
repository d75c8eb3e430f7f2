/**
 * The generalised minimal residual method of Saad and Schultz, without restarts. It solves A x = b by finding the x
 * with the least |b - A x| among the combinations of b, A b, A² b ...
 */
import type { Vector, VectorSpace } from './vector-space.js';

/** Each iteration needs one more vector of memory, which is allocated when first needed. */
export const mostIterations = 50;

export class Gmres {
  readonly #basis: Vector[] = [];

  constructor(private readonly space: VectorSpace) {}

  /**
   * `vector` holds b on entry and x on return. `apply` is the operator A. After each iteration `isDone` is given |b - A
   * x| / |b|.
   */
  solve(vector: Vector, apply: (x: Vector, into: Vector) => void, isDone: (share: number) => boolean): void {
    const { space } = this;
    const basis = (n: number): Vector => (this.#basis[n] ??= space.create());
    const size = space.norm(vector);
    if (size === 0) return;
    space.combine(basis(0), 1 / size, vector);
    const columns: number[][] = [];
    const rotations: [number, number][] = [];
    const target = [size];
    for (let n = 0; n < mostIterations; n++) {
      const next = basis(n + 1);
      apply(basis(n), next);
      // Gram-Schmidt makes the new vector orthogonal to the basis. The overlaps are a column of A in that basis.
      const column = this.#basis.slice(0, n + 1).map((earlier) => {
        const overlap = space.dot(earlier, next);
        space.combine(next, 1, next, -overlap, earlier);
        return overlap;
      });
      const rest = space.norm(next);
      // Givens rotations keep that matrix triangular. The last entry of the rotated b is then the residual.
      rotations.forEach(
        ([c, s], k) =>
          ([column[k], column[k + 1]] = [c * column[k] + s * column[k + 1], c * column[k + 1] - s * column[k]]),
      );
      const length = Math.hypot(column[n], rest);
      rotations.push([column[n] / length, rest / length]);
      columns.push(column.with(n, length));
      [target[n], target[n + 1]] = [rotations[n][0] * target[n], -rotations[n][1] * target[n]];
      if (isDone(Math.abs(target[n + 1]) / size) || !(rest > 0)) break;
      space.combine(next, 1 / rest, next);
    }

    // Back substitution gives the amount of each basis vector in x.
    for (let n = columns.length - 1; n >= 0; n--) {
      const amount = target[n] / columns[n][n];
      for (let k = 0; k < n; k++) target[k] -= amount * columns[n][k];
      space.combine(vector, amount, basis(n), n === columns.length - 1 ? 0 : 1, vector);
    }
  }
}
