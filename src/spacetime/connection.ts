/** The conformal metric's connection. Components are Cartesian, so the flat reference connection vanishes. */
import { partial, secondPartial } from '../symbolic/axisymmetry.js';
import { div } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric, tensor } from '../symbolic/notation.js';
import { adjugate } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';

export interface Connection {
  readonly metric: Tensor;
  readonly inverse: Tensor;
  /** Γ̃_kij. */
  readonly lowered: Tensor;
  /** Γ̃^k_ij. */
  readonly christoffel: Tensor;
  /** γ̃^jk Γ̃^i_jk: the value that the evolved Δ^i should have. */
  readonly contracted: Tensor;
}

export function connectionOf(metric: Tensor, determinant: Expr): Connection {
  const inverse = adjugate(metric).map((cofactor) => div(cofactor, determinant));
  const dg = partial(metric);
  const lowered = symmetric('kij')`1/2 (${dg}_ikj + ${dg}_jki - ${dg}_kij)`;
  const christoffel = symmetric('kij')`${inverse}^kl ${lowered}_lij`;
  return { metric, inverse, lowered, christoffel, contracted: tensor('i')`${inverse}^jk ${christoffel}^i_jk` };
}

/** D̃_i D̃_j f. */
export const conformalHessian = ({ christoffel }: Connection, f: Expr): Tensor =>
  symmetric('ij')`${secondPartial(f)}_ij - ${christoffel}^k_ij ${partial(f)}_k`;

export function traceFree({ metric, inverse }: Connection, t: Tensor): Tensor {
  const trace = scalar`${inverse}^ij ${t}_ij`;
  return symmetric('ij')`${t}_ij - 1/3 ${trace} ${metric}_ij`;
}
