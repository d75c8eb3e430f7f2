import { one, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { identity, zeroTensor } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';

/** A slice at a point: γ_ij = ψ⁴ `metric`, and K_ij = ψ⁴ (`traceFreeCurvature` + `metric` `trace` / 3). */
export interface InitialData {
  readonly psi: Expr;
  readonly metric: Tensor;
  readonly trace: Expr;
  readonly traceFreeCurvature: Tensor;
  /** The gauge that belongs to the data, where `ilapse` and `ishift` ask for it. */
  readonly lapse: Expr;
  readonly shift: Tensor;
}

export const flatSpace: InitialData = {
  psi: one,
  metric: identity,
  trace: zero,
  traceFreeCurvature: zeroTensor(2),
  lapse: one,
  shift: zeroTensor(1),
};
