import { add, constant, mul, one, sub, zero } from './expr.js';
import type { Expr } from './node.js';

/** Cartesian directions. Every tensor is given on the half-plane y = 0, x = r. */
export const [X, Y, Z] = [0, 1, 2];
export const directions = [X, Y, Z];

/** Cartesian components, each built when it is first asked for. */
export class Tensor {
  readonly #components = new Map<number, Expr>();
  readonly #build: (...indices: number[]) => Expr;

  constructor(
    readonly rank: number,
    build: (...indices: number[]) => Expr,
  ) {
    this.#build = build;
  }

  at(...indices: number[]): Expr {
    const key = indices.reduce((total, index) => 3 * total + index, 0);
    let component = this.#components.get(key);
    if (!component) this.#components.set(key, (component = this.#build(...indices)));
    return component;
  }

  map(transform: (component: Expr) => Expr): Tensor {
    return new Tensor(this.rank, (...indices) => transform(this.at(...indices)));
  }
}

export const asTensor = (value: Tensor | Expr): Tensor =>
  value instanceof Tensor ? value : new Tensor(0, () => value);
export const zeroTensor = (rank: number): Tensor => new Tensor(rank, () => zero);
export const identity = new Tensor(2, (i, j) => (i === j ? one : zero));
export const permutation = new Tensor(3, (i, j, k) => constant(((i - j) * (j - k) * (k - i)) / 2));

/** T_(ij). */
export const symmetrised = (t: Tensor): Tensor => new Tensor(2, (i, j) => mul(0.5, add(t.at(i, j), t.at(j, i))));

/** For a symmetric matrix: its inverse times its determinant. */
export const adjugate = (t: Tensor): Tensor =>
  new Tensor(2, (i, j) => {
    const entry = (row: number, column: number): Expr => t.at((i + row) % 3, (j + column) % 3);
    return sub(mul(entry(1, 1), entry(2, 2)), mul(entry(1, 2), entry(2, 1)));
  });

export const determinant = (t: Tensor): Expr => add(...directions.map((k) => mul(t.at(Y, k), adjugate(t).at(Y, k))));
