/**
 * The Christoffel symbols of the conformal metric γ̃_ij. Brown et al., Phys. Rev. D 85, 084004 (2012), subtract those of
 * flat space from them. Here the components are Cartesian, so there is nothing to subtract.
 */
import { partial, secondPartial } from '../symbolic/axisymmetry.js';
import { div } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric, tensor } from '../symbolic/notation.js';
import { adjugate } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';

export interface Connection {
  /** γ̃_ij. */
  readonly metric: Tensor;
  /** γ̃^ij. */
  readonly inverse: Tensor;
  /** Γ̃_kij. */
  readonly lowered: Tensor;
  /** Γ̃^k_ij. */
  readonly christoffel: Tensor;
  /** Γ̃^i: the value that the evolved Δ^i should have. */
  readonly contracted: Tensor;
}

/** `determinant` is det γ̃. It is passed in because it is often known, and then costs nothing. */
export function connectionOf(metric: Tensor, determinant: Expr): Connection {
  const inverse = adjugate(metric).map((cofactor) => div(cofactor, determinant));
  const dg = partial(metric);
  // Γ̃_kij = (∂_i γ̃_kj + ∂_j γ̃_ki - ∂_k γ̃_ij) / 2.
  const lowered = symmetric('kij')`1/2 (${dg}_ikj + ${dg}_jki - ${dg}_kij)`;
  // Γ̃^k_ij = γ̃^kl Γ̃_lij.
  const christoffel = symmetric('kij')`${inverse}^kl ${lowered}_lij`;
  // Γ̃^i = γ̃^jk Γ̃^i_jk. Eq. 3.
  const contracted = tensor('i')`${inverse}^jk ${christoffel}^i_jk`;
  return { metric, inverse, lowered, christoffel, contracted };
}

/** D̃_i D̃_j f = ∂_i ∂_j f - Γ̃^k_ij ∂_k f. */
export const conformalHessian = ({ christoffel }: Connection, f: Expr): Tensor =>
  symmetric('ij')`${secondPartial(f)}_ij - ${christoffel}^k_ij ${partial(f)}_k`;

/** T_ij^TF = T_ij - γ̃_ij γ̃^kl T_kl / 3. The physical metric would give the same, since ψ cancels. */
export function traceFree({ metric, inverse }: Connection, t: Tensor): Tensor {
  const trace = scalar`${inverse}^ij ${t}_ij`;
  return symmetric('ij')`${t}_ij - 1/3 ${trace} ${metric}_ij`;
}
