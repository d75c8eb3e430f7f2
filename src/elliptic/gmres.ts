/** The generalised minimal residual method, of Saad and Schultz, without restarts. */
import type { Vector, VectorSpace } from './vector-space.js';

/** It keeps one vector for each iteration, made when first needed. */
export const mostIterations = 50;

export class Gmres {
  readonly #basis: Vector[] = [];

  constructor(private readonly space: VectorSpace) {}

  /**
   * Replaces `vector`, the right-hand side, by the solution. `apply` is the operator. `isDone` hears the residual
   * after each iteration, as a share of the first.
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
      const column = this.#basis.slice(0, n + 1).map((earlier) => {
        const overlap = space.dot(earlier, next);
        space.combine(next, 1, next, -overlap, earlier);
        return overlap;
      });
      const rest = space.norm(next);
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

    for (let n = columns.length - 1; n >= 0; n--) {
      const amount = target[n] / columns[n][n];
      for (let k = 0; k < n; k++) target[k] -= amount * columns[n][k];
      space.combine(vector, amount, basis(n), n === columns.length - 1 ? 0 : 1, vector);
    }
  }
}
