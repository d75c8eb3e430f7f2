/**
 * Axisymmetric tensors on the half-plane y = 0. Rotating the plane gives every derivative across it:
 * ∂y T = G T / r, where the generator G acts on each index as (v^x, v^y, v^z) → (-v^y, v^x, 0).
 */
import { dr, dz } from './calculus.js';
import { add, div, mul, neg, r, radius, sub, z, zero } from './expr.js';
import type { Expr } from './node.js';
import { tensor } from './notation.js';
import { asTensor, permutation, Tensor, X, Y, Z } from './tensor.js';

export function rotated(t: Tensor): Tensor {
  return new Tensor(t.rank, (...indices) => {
    const turned = indices.map((index, slot) => {
      if (index === Z) return zero;
      return index === X ? neg(t.at(...indices.with(slot, Y))) : t.at(...indices.with(slot, X));
    });
    return add(...turned);
  });
}

/** ∂_k T, with k as the first index. */
export function partial(value: Tensor | Expr): Tensor {
  const t = asTensor(value);
  const derivatives = [t.map(dr), rotated(t).map((component) => div(component, r)), t.map(dz)];
  return new Tensor(t.rank + 1, (k, ...indices) => derivatives[k].at(...indices));
}

/** ∂_k ∂_l T, with k and l as the first indices. */
export function secondPartial(value: Tensor | Expr): Tensor {
  const full = partial(partial(value));
  return new Tensor(full.rank, (k, l, ...indices) => (k === Y ? full.at(k, l, ...indices) : reordered(k, l, indices)));

  // Taking ∂y last needs no new derivative of a quotient.
  function reordered(k: number, l: number, indices: number[]): Expr {
    return l === Y || l < k ? full.at(l, k, ...indices) : full.at(k, l, ...indices);
  }
}

/** That of flat space. */
export const curl = (v: Tensor): Tensor => tensor('i')`${permutation}^ijk ${partial(v)}_jk`;

/** The unit vector of flat space that points away from the origin. */
export const outward = new Tensor(1, (i) => [div(r, radius), zero, div(z, radius)][i]);

/** Contravariant components in cylindrical coordinates; `p` is the one along φ. */
export type VectorParts = Readonly<Record<'r' | 'z' | 'p', Expr>>;

export const vectorFrom = (parts: VectorParts): Tensor => new Tensor(1, (i) => [parts.r, mul(r, parts.p), parts.z][i]);

export function vectorPart(v: Tensor, part: keyof VectorParts): Expr {
  return part === 'p' ? div(v.at(Y), r) : v.at(part === 'r' ? X : Z);
}

/** T = A dr² + B dz² + r² H dφ² + 2r (C dr dz + r² C1 dr dφ + r C2 dz dφ): functions that are regular on the axis. */
export type SymmetricParts = Readonly<Record<'A' | 'B' | 'H' | 'C' | 'C1' | 'C2', Expr>>;

export function symmetricFrom({ A, B, H, C, C1, C2 }: SymmetricParts): Tensor {
  const [xy, xz, yz] = [mul(r, mul(r, C1)), mul(r, C), mul(r, C2)];
  const matrix = [
    [A, xy, xz],
    [xy, H, yz],
    [xz, yz, B],
  ];
  return new Tensor(2, (i, j) => matrix[i][j]);
}

/** `lambda` is (A - H) / r², which is finite because space is flat near the axis. */
export function symmetricPart(t: Tensor, part: keyof SymmetricParts | 'lambda'): Expr {
  switch (part) {
    case 'A':
      return t.at(X, X);
    case 'B':
      return t.at(Z, Z);
    case 'H':
      return t.at(Y, Y);
    case 'C':
      return div(t.at(X, Z), r);
    case 'C1':
      return div(div(t.at(X, Y), r), r);
    case 'C2':
      return div(t.at(Y, Z), r);
    case 'lambda':
      return div(div(sub(t.at(X, X), t.at(Y, Y)), r), r);
  }
}
