/** Curvature and constraints of a slice. Equation numbers are those of Brown et al., Phys. Rev. D 85, 084004 (2012). */
import type { StressEnergy } from '../model/matter-model.js';
import { partial, secondPartial } from '../symbolic/axisymmetry.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric, tensor } from '../symbolic/notation.js';
import { symmetrised } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';
import { conformalHessian } from './connection.js';
import type { Connection } from './connection.js';
import type { Slice } from './slice.js';

/** Eq. 6, with derivatives of the evolved Δ^i, which makes the system strongly hyperbolic. */
export function conformalRicci(connection: Connection, Delta: Tensor): Tensor {
  const { metric: g, inverse, lowered, christoffel: Gamma, contracted } = connection;
  const raised = tensor('ijk')`${lowered}_ijl ${inverse}^lk`;
  return symmetrised(tensor('ij')`
    - 1/2 ${inverse}^kl ${secondPartial(g)}_klij
    + ${g}_ki ${partial(Delta)}_j^k
    + 1/2 ${contracted}^k ${partial(g)}_kij
    + ${Gamma}^m_ik (2 ${raised}_jm^k + ${raised}_mj^k)`);
}

/** Eqs. 5 and 7. */
export function ricciTensor(slice: Slice): Tensor {
  const { metric: g, inverse } = slice.connection;
  const dPhi = partial(slice.conformalFactor.phi);
  const hessian = conformalHessian(slice.connection, slice.conformalFactor.phi);
  return symmetric('ij')`
    ${conformalRicci(slice.connection, slice.Delta.tensor)}_ij - 2 ${hessian}_ij + 4 ${dPhi}_i ${dPhi}_j
    - 2 ${g}_ij (${inverse}^kl ${hessian}_kl + 2 ${inverse}^kl ${dPhi}_k ${dPhi}_l)`;
}

/** γ^ij T_ij, with the physical metric. */
export const physicalTrace = (slice: Slice, t: Tensor): Expr =>
  scalar`${slice.conformalFactor.psiTo(-4)} ${slice.connection.inverse}^ij ${t}_ij`;

/** D_i D_j f, with the physical metric. */
export function physicalHessian({ connection, conformalFactor }: Slice, f: Expr): Tensor {
  const { metric: g, inverse } = connection;
  const [df, dPhi] = [partial(f), partial(conformalFactor.phi)];
  return symmetric('ij')`
    ${conformalHessian(connection, f)}_ij - 2 ${df}_i ${dPhi}_j - 2 ${df}_j ${dPhi}_i
    + 2 ${g}_ij (${inverse}^kl ${dPhi}_k ${df}_l)`;
}

export interface CurvaturePowers {
  /** Ã^ij. */
  readonly raised: Tensor;
  /** Ã_ik Ã^k_j. */
  readonly squared: Tensor;
  /** Ã_ij Ã^ij. */
  readonly norm: Expr;
}

export function curvaturePowers({
  connection: { inverse },
  traceFreeCurvature: { tensor: A },
}: Slice): CurvaturePowers {
  const mixed = tensor('ij')`${inverse}^ik ${A}_kj`;
  return {
    raised: symmetric('ij')`${mixed}^i_k ${inverse}^kj`,
    squared: symmetric('ij')`${A}_ik ${mixed}^k_j`,
    norm: scalar`${mixed}^i_j ${mixed}^j_i`,
  };
}

/** The true K, which under Z4c and CCZ4 is the evolved trace plus 2Θ. */
export const meanCurvature = ({ trace, Theta }: Slice): Expr => scalar`${trace.tensor} + 2 ${Theta.tensor}`;

/** K_ij, by eq. 1d. */
export const extrinsicCurvature = (slice: Slice): Tensor =>
  symmetric('ij')`${slice.conformalFactor.psiTo(4)} (
    ${slice.traceFreeCurvature.tensor}_ij + 1/3 ${meanCurvature(slice)} ${slice.metric.tensor}_ij)`;

/** D̃_j Ã^ij. */
export function curvatureDivergence({ connection, traceFreeCurvature: { tensor: A } }: Slice): Tensor {
  const { inverse, christoffel: Gamma } = connection;
  const derivative = symmetric('kij')`${partial(A)}_kij - ${Gamma}^l_ki ${A}_lj - ${Gamma}^l_kj ${A}_il`;
  return tensor('i')`${inverse}^jk ${derivative}_klj ${inverse}^li`;
}

/** Eq. 8a, for the given K. */
export const hamiltonianConstraint = (slice: Slice, matter: StressEnergy, K: Expr): Expr => scalar`
  ${physicalTrace(slice, ricciTensor(slice))} + 2/3 ${K} ${K} - ${curvaturePowers(slice).norm}
  - 16 ${Math.PI} ${matter.density}`;

/** Eq. 8b: ψ⁴ times the physical constraint for the given K, index up. */
export function momentumConstraint(slice: Slice, matter: StressEnergy, K: Expr = slice.trace.tensor.at()): Tensor {
  const { connection, conformalFactor } = slice;
  return tensor('i')`
    ${curvatureDivergence(slice)}^i + 6 ${curvaturePowers(slice).raised}^ij ${partial(conformalFactor.phi)}_j
    - 2/3 ${connection.inverse}^ij ${partial(K)}_j
    - 8 ${Math.PI} ${conformalFactor.psiTo(4)} ${matter.momentum}^i`;
}

/** Eq. 8c. */
export const connectionConstraint = ({ Delta, connection }: Slice): Tensor =>
  tensor('i')`${Delta.tensor}^i - ${connection.contracted}^i`;
