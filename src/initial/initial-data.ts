import type { EllipticProblem } from '../elliptic/problem.js';
import { one, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { flatMetric, zeroTensor } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';

/** Its givens are the unknowns of the solves before it. */
export interface Solve {
  readonly kind: 'constraint' | 'star';
  readonly problem: EllipticProblem;
  readonly guess: readonly Expr[];
  /** ψ less the first unknown, if that is not 1. */
  readonly background?: Expr;
}

/** A slice at a point: γ_ij = ψ⁴ `metric`, and K_ij = ψ⁴ (`traceFreeCurvature` + `metric` `trace` / 3). */
export interface InitialData {
  readonly psi: Expr;
  readonly metric: Tensor;
  readonly trace: Expr;
  readonly traceFreeCurvature: Tensor;
  /** The gauge that belongs to the data, where `ilapse` and `ishift` ask for it. */
  readonly lapse: Expr;
  readonly shift: Tensor;
  /** Matter fields by name. Those left out are zero. */
  readonly matter: Readonly<Record<string, Expr>>;
  /** In order. The expressions above may hold their unknowns. */
  readonly solves: readonly Solve[];
}

export const flatSpace: InitialData = {
  psi: one,
  metric: flatMetric,
  trace: zero,
  traceFreeCurvature: zeroTensor('_ij'),
  lapse: one,
  shift: zeroTensor('^i'),
  matter: {},
  solves: [],
};
