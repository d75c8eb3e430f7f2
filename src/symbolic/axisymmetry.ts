/**
 * Axisymmetric tensors on the half-plane y = 0. Rotating the plane gives every derivative across it:
 * ∂y T = G T / r, where the generator G acts on each index, up or down, as (v^x, v^y, v^z) → (-v^y, v^x, 0).
 */
import { dr, dz } from './calculus.js';
import { add, div, mul, neg, r, radius, sub, z, zero } from './expr.js';
import type { Operand } from './expr.js';
import type { Expr } from './node.js';
import { NotationError } from './notation-error.js';
import { tensor } from './notation.js';
import { asTensor, permutation, requireIndices, requireRank, Tensor, X, Y, Z } from './tensor.js';

/** G T: the change of the Cartesian components for each radian of rotation about the axis. */
export function rotated(t: Tensor): Tensor {
  return new Tensor(t.positions, (...indices) => {
    const turned = indices.map((index, slot) => {
      if (index === Z) return zero;
      return index === X ? neg(t.at(...indices.with(slot, Y))) : t.at(...indices.with(slot, X));
    });
    return add(...turned);
  });
}

/** ∂_k T. The new index k comes first, and is down. */
export function partial(value: Tensor | Operand): Tensor {
  const t = asTensor(value, 'The argument of a partial derivative');
  const derivatives = [t.map(dr), rotated(t).map((component) => div(component, r)), t.map(dz)];
  return new Tensor(['_', ...t.positions], (k, ...indices) => derivatives[k].at(...indices));
}

/** ∂_k ∂_l T. The new indices k and l come first, and are down. */
export function secondPartial(value: Tensor | Operand): Tensor {
  const full = partial(partial(value));
  return new Tensor(full.positions, (k, l, ...indices) => {
    // Derivatives commute, so one order serves for both. Taking ∂y last needs no new derivative of a quotient by r.
    const isSwapped = k !== Y && (l === Y || l < k);
    return isSwapped ? full.at(l, k, ...indices) : full.at(k, l, ...indices);
  });
}

/** [ijk] ∂_j w_k: the curl of a covector in flat space, index up. Divide it by √γ for that of a curved slice. */
export const curl = (w: Tensor): Tensor =>
  tensor('i')`${permutation}^ijk ${partial(requireIndices(w, '_i', 'The argument of curl'))}_jk`;

/** n^i = x^i / R: the unit vector of flat space that points away from the origin. */
export const outward = new Tensor('^i', (i) => [div(r, radius), zero, div(z, radius)][i]);

/** Three functions of r and z that are regular on the axis. `vectorFrom` and `covectorFrom` say what they mean. */
export type VectorParts<Part = Expr> = Readonly<Record<'r' | 'z' | 'p', Part>>;

/** The parts of these names, in order. Each must be given, and be a scalar. */
function scalarParts<Name extends string>(parts: Record<Name, Operand>, names: Name[], maker: string): Expr[] {
  return names.map((name) => {
    if (parts?.[name] === undefined)
      throw new NotationError(
        `${maker} lacks the part ${name}. Give { ${names.join(', ')} }, with 0 where one vanishes.`,
      );
    return requireRank(parts[name], 0, `The part ${name} of ${maker}`).at();
  });
}

function rankOneFrom(indices: '^i' | '_i', parts: VectorParts<Operand>, maker: string): Tensor {
  const [alongR, alongZ, around] = scalarParts(parts, ['r', 'z', 'p'], maker);
  return new Tensor(indices, (i) => [alongR, mul(r, around), alongZ][i]);
}

/**
 * The vector v^i whose cylindrical components are the parts r = v^r, z = v^z and p = v^φ. So p is an angular velocity,
 * and the Cartesian components are (v^x, v^y, v^z) = (v^r, r v^φ, v^z).
 */
export const vectorFrom = (parts: VectorParts<Operand>): Tensor => rankOneFrom('^i', parts, 'vectorFrom');

/**
 * The covector w_i with the parts r = w_r, z = w_z and p = w_φ / r². The component w_φ vanishes on the axis as r², so
 * p is finite there. The Cartesian components are (w_x, w_y, w_z) = (w_r, w_φ / r, w_z).
 */
export const covectorFrom = (parts: VectorParts<Operand>): Tensor => rankOneFrom('_i', parts, 'covectorFrom');

/** One part of a vector or of a covector: the inverse of `vectorFrom` and of `covectorFrom`. */
export function vectorPart(v: Tensor, part: keyof VectorParts): Expr {
  requireRank(v, 1, 'The argument of vectorPart');
  switch (part) {
    case 'r':
      return v.at(X);
    case 'z':
      return v.at(Z);
    case 'p':
      return div(v.at(Y), r);
    default:
      throw new NotationError(`A vector has no part "${String(part)}". Ask for 'r', 'z' or 'p'.`);
  }
}

/** T = A dr² + B dz² + r² H dφ² + 2r (C dr dz + r² C1 dr dφ + r C2 dz dφ): functions that are regular on the axis. */
export type SymmetricParts<Part = Expr> = Readonly<Record<'A' | 'B' | 'H' | 'C' | 'C1' | 'C2', Part>>;

/** The symmetric tensor T_ij with these parts. Its indices are down. */
export function symmetricFrom(parts: SymmetricParts<Operand>): Tensor {
  const [A, B, H, C, C1, C2] = scalarParts(parts, ['A', 'B', 'H', 'C', 'C1', 'C2'], 'symmetricFrom');
  const xy = mul(r, mul(r, C1));
  const xz = mul(r, C);
  const yz = mul(r, C2);
  const matrix = [
    [A, xy, xz],
    [xy, H, yz],
    [xz, yz, B],
  ];
  return new Tensor('_ij', (i, j) => matrix[i][j]);
}

/**
 * One part of a symmetric tensor: the inverse of `symmetricFrom`. With the indices up, the parts are the same
 * combinations of Cartesian components. `lambda` is (A - H) / r², which is finite because space is flat near the axis.
 */
export function symmetricPart(t: Tensor, part: keyof SymmetricParts | 'lambda'): Expr {
  requireRank(t, 2, 'The argument of symmetricPart');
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
    default:
      throw new NotationError(
        `A symmetric tensor has no part "${String(part)}". Ask for A, B, H, C, C1, C2 or lambda.`,
      );
  }
}
