/** Tensors, as their Cartesian components, with the position of each index. */
import { add, constant, isOperand, lift, mul, one, sub, zero } from './expr.js';
import type { Operand } from './expr.js';
import { formatIndices, opposite, parseIndices, positionsAgree } from './indices.js';
import type { Position } from './indices.js';
import type { Expr } from './node.js';
import { describeMisfit, NotationError, refuseAsNumber } from './notation-error.js';

/** Cartesian directions. Every tensor is given on the half-plane y = 0, x = r. */
export const [X, Y, Z] = [0, 1, 2];
export const directions = [X, Y, Z];

/** Indices as they are written, such as '^i_jk' or '' for a scalar, or the `positions` of another tensor. */
export type Indices = string | readonly Position[];

function positionsOf(indices: Indices): readonly Position[] {
  return typeof indices === 'object' ? indices : parseIndices(indices).map((index) => index.position);
}

/** Cartesian components, each built when it is first asked for. */
export class Tensor {
  readonly positions: readonly Position[];
  readonly rank: number;
  readonly #components = new Map<number, Expr>();
  readonly #build: (...indices: number[]) => Operand;

  constructor(indices: Indices, build: (...indices: number[]) => Operand) {
    this.positions = positionsOf(indices);
    this.rank = this.positions.length;
    this.#build = build;
  }

  /** One component, such as `at(X, Z)`. The value of a scalar is `at()`. */
  at(...indices: number[]): Expr {
    let key = 0;
    for (const index of indices) key = index === X || index === Y || index === Z ? 3 * key + index : NaN;
    if (indices.length !== this.rank || Number.isNaN(key)) {
      throw new NotationError(
        `A tensor of rank ${this.rank} has no component at(${indices.map(String).join(', ')}). ` +
          'Give one direction for each index: 0, 1 or 2 for x, y or z.',
      );
    }
    let component = this.#components.get(key);
    if (!component) this.#components.set(key, (component = lift(this.#build(...indices))));
    return component;
  }

  [Symbol.toPrimitive](hint: string): string {
    return refuseAsNumber(hint);
  }

  /** Transforms each component. The indices stay where they are. */
  map(transform: (component: Expr) => Operand): Tensor {
    return new Tensor(this.positions, (...indices) => transform(this.at(...indices)));
  }
}

/** Takes a number or an expression as a tensor of rank 0. `what` names the value, should it be none of these. */
export function asTensor(value: Tensor | Operand, what = 'A value'): Tensor {
  if (value instanceof Tensor) return value;
  if (!isOperand(value)) throw new NotationError(`${what} is ${describeMisfit(value)}.`);
  return new Tensor([], () => value);
}

const describe = (positions: readonly Position[]): string =>
  positions.length === 0 ? 'a scalar' : `a tensor T${formatIndices(positions)}`;

/** The value as a tensor, if it has this rank. `what` names it, and begins the message. */
export function requireRank(value: Tensor | Operand, rank: number, what: string): Tensor {
  const t = asTensor(value, what);
  if (t.rank === rank) return t;
  throw new NotationError(`${what} must have rank ${rank}, but is ${describe(t.positions)}. Check its free indices.`);
}

/** The value as a tensor, if its indices are these: '', '^i', '_ij' and so on. `what` names it, and begins the message. */
export function requireIndices(value: Tensor | Operand, indices: Indices, what: string): Tensor {
  const t = asTensor(value, what);
  const wanted = positionsOf(indices);
  const hasRank = t.rank === wanted.length;
  if (hasRank && wanted.every((position, n) => positionsAgree(position, t.positions[n]))) return t;
  const remedy = hasRank
    ? 'Lower an index with the metric, or raise it with the inverse metric.'
    : `Check its free indices${t.rank === 0 ? `, or write zeroTensor(${wanted.length}) if it vanishes` : ''}.`;
  throw new NotationError(`${what} must be ${describe(wanted)}, but is ${describe(t.positions)}. ${remedy}`);
}

/** Given only a rank, it fits indices in any position. */
export const zeroTensor = (indices: Indices | number): Tensor =>
  new Tensor(typeof indices === 'number' ? Array<Position>(indices).fill('any') : indices, () => zero);

/** The sum of tensors that must all have these indices. `what` names any one of them. */
export function sumOfTensors(terms: readonly Tensor[], indices: Indices, what: string): Tensor {
  const checked = terms.map((term) => requireIndices(term, indices, what));
  return new Tensor(indices, (...at) => add(...checked.map((term) => term.at(...at))));
}

/** δ_ij, the metric of flat space. */
export const flatMetric = new Tensor('_ij', (i, j) => (i === j ? one : zero));

/** δ^ij, its inverse. */
export const flatInverse = new Tensor('^ij', (i, j) => (i === j ? one : zero));

/** The symbol [ijk], with [xyz] = 1 and its indices up. The Levi-Civita tensor is ε^ijk = [ijk] / √γ. */
export const permutation = new Tensor('^ijk', (i, j, k) => constant(((i - j) * (j - k) * (k - i)) / 2));

/** T_(ij) = (T_ij + T_ji) / 2. Both indices are down, or both up. */
export function symmetrised(t: Tensor): Tensor {
  const position = requireRank(t, 2, 'The argument of symmetrised').positions[0];
  requireIndices(t, [position, position], 'The argument of symmetrised');
  return new Tensor(t.positions, (i, j) => mul(0.5, add(t.at(i, j), t.at(j, i))));
}

/** For a symmetric matrix: its inverse times its determinant. That of T_ij has its indices up. */
export const adjugate = (t: Tensor): Tensor =>
  new Tensor(requireRank(t, 2, 'A matrix').positions.map(opposite), (i, j) => {
    const entry = (row: number, column: number): Expr => t.at((i + row) % 3, (j + column) % 3);
    return sub(mul(entry(1, 1), entry(2, 2)), mul(entry(1, 2), entry(2, 1)));
  });

/** The determinant of the Cartesian components, expanded along the row of y. */
export function determinant(t: Tensor): Expr {
  const cofactors = adjugate(t);
  return add(...directions.map((k) => mul(t.at(Y, k), cofactors.at(Y, k))));
}
