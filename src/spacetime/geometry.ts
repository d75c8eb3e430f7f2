/**
 * Curvature and constraints of a slice. Equation numbers are those of Brown et al., Phys. Rev. D 85, 084004 (2012).
 * D_i and D̃_i are the covariant derivatives of the physical metric γ_ij and of the conformal metric γ̃_ij = ψ⁻⁴ γ_ij,
 * and φ = ln ψ. The indices of a tensor with a tilde are moved with γ̃_ij.
 */
import type { StressEnergy } from './matter-fields.js';
import { partial, secondPartial } from '../symbolic/axisymmetry.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric, tensor } from '../symbolic/notation.js';
import { symmetrised } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';
import { conformalHessian } from './connection.js';
import type { Connection } from './connection.js';
import type { Slice } from './slice.js';

/**
 * The Ricci tensor of the conformal metric, eq. 6:
 *
 *   R̃_ij = -1/2 γ̃^kl ∂_k ∂_l γ̃_ij + γ̃_k(i ∂_j) Δ^k + 1/2 Γ̃^k ∂_k γ̃_ij + γ̃^kl (2 Γ̃^m_k(i Γ̃_j)ml + Γ̃^m_ik Γ̃_mjl).
 *
 * The evolution passes its evolved Δ^i, and not the Γ̃^i of the metric. That leaves the Laplacian as the only second
 * derivative of γ̃_ij, which strong hyperbolicity needs.
 */
export function conformalRicci(connection: Connection, Delta: Tensor): Tensor {
  const { metric: g, inverse, lowered, christoffel: Gamma, contracted } = connection;
  const raised = tensor('ijk')`${lowered}_ijl ${inverse}^lk`;
  return symmetrised(tensor('ij')`
    - 1/2 ${inverse}^kl ${secondPartial(g)}_klij
    + ${g}_ki ${partial(Delta)}_j^k
    + 1/2 ${contracted}^k ${partial(g)}_kij
    + ${Gamma}^m_ik (2 ${raised}_jm^k + ${raised}_mj^k)`);
}

/** R_ij = R̃_ij - 2 D̃_i D̃_j φ + 4 ∂_i φ ∂_j φ - 2 γ̃_ij γ̃^kl (D̃_k D̃_l φ + 2 ∂_k φ ∂_l φ). Eqs. 5 and 7. */
export function ricciTensor(slice: Slice): Tensor {
  const { metric: g, inverse } = slice.connection;
  const dPhi = partial(slice.conformalFactor.phi);
  const hessian = conformalHessian(slice.connection, slice.conformalFactor.phi);
  return symmetric('ij')`
    ${conformalRicci(slice.connection, slice.Delta.tensor)}_ij - 2 ${hessian}_ij + 4 ${dPhi}_i ${dPhi}_j
    - 2 ${g}_ij (${inverse}^kl ${hessian}_kl + 2 ${inverse}^kl ${dPhi}_k ${dPhi}_l)`;
}

/** The trace with the physical metric: γ^ij T_ij = ψ⁻⁴ γ̃^ij T_ij. */
export const physicalTrace = (slice: Slice, t: Tensor): Expr =>
  scalar`${slice.conformalFactor.psiTo(-4)} ${slice.connection.inverse}^ij ${t}_ij`;

/** D_i D_j f = D̃_i D̃_j f - 2 ∂_i f ∂_j φ - 2 ∂_j f ∂_i φ + 2 γ̃_ij γ̃^kl ∂_k φ ∂_l f. */
export function physicalHessian({ connection, conformalFactor }: Slice, f: Expr): Tensor {
  const { metric: g, inverse } = connection;
  const df = partial(f);
  const dPhi = partial(conformalFactor.phi);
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

export function curvaturePowers(slice: Slice): CurvaturePowers {
  const { inverse } = slice.connection;
  const A = slice.traceFreeCurvature.tensor;
  // Ã^i_j.
  const mixed = tensor('ij')`${inverse}^ik ${A}_kj`;
  return {
    raised: symmetric('ij')`${mixed}^i_k ${inverse}^kj`,
    squared: symmetric('ij')`${A}_ik ${mixed}^k_j`,
    norm: scalar`${mixed}^i_j ${mixed}^j_i`,
  };
}

/** K = γ^ij K_ij = K̂ + 2Θ, where K̂ is the evolved trace. Under BSSN, Θ is zero. */
export const meanCurvature = ({ trace, Theta }: Slice): Expr => scalar`${trace.tensor} + 2 ${Theta.tensor}`;

/** K_ij = ψ⁴ (Ã_ij + K γ̃_ij / 3). Eq. 1d. */
export const extrinsicCurvature = (slice: Slice): Tensor =>
  symmetric('ij')`${slice.conformalFactor.psiTo(4)} (
    ${slice.traceFreeCurvature.tensor}_ij + 1/3 ${meanCurvature(slice)} ${slice.metric.tensor}_ij)`;

/** D̃_j Ã^ij = γ̃^il γ̃^jk D̃_k Ã_lj, where D̃_k Ã_ij = ∂_k Ã_ij - Γ̃^l_ki Ã_lj - Γ̃^l_kj Ã_il. */
export function curvatureDivergence(slice: Slice): Tensor {
  const { inverse, christoffel: Gamma } = slice.connection;
  const A = slice.traceFreeCurvature.tensor;
  const derivative = symmetric('kij')`${partial(A)}_kij - ${Gamma}^l_ki ${A}_lj - ${Gamma}^l_kj ${A}_il`;
  return tensor('i')`${inverse}^jk ${derivative}_klj ${inverse}^li`;
}

/** H = R + 2/3 K² - Ã_ij Ã^ij - 16π ρ, for the given K. Eq. 8a, with matter. */
export const hamiltonianConstraint = (slice: Slice, matter: StressEnergy, K: Expr): Expr => scalar`
  ${physicalTrace(slice, ricciTensor(slice))} + 2/3 ${K} ${K} - ${curvaturePowers(slice).norm}
  - 16 ${Math.PI} ${matter.density}`;

/**
 * M^i = D̃_j Ã^ij + 6 Ã^ij ∂_j φ - 2/3 γ̃^ij ∂_j K - 8π ψ⁴ J^i. Eq. 8b, with matter. It is ψ⁴ times the physical
 * constraint. Unless K is given, the evolved trace K̂ stands for it.
 */
export function momentumConstraint(slice: Slice, matter: StressEnergy, K: Expr = slice.trace.tensor.at()): Tensor {
  const { connection, conformalFactor } = slice;
  return tensor('i')`
    ${curvatureDivergence(slice)}^i + 6 ${curvaturePowers(slice).raised}^ij ${partial(conformalFactor.phi)}_j
    - 2/3 ${connection.inverse}^ij ${partial(K)}_j
    - 8 ${Math.PI} ${conformalFactor.psiTo(4)} ${matter.momentum}^i`;
}

/** C^i = Δ^i - Γ̃^i: how far the evolved Δ^i is from the value that the metric gives. Eq. 8c. */
export const connectionConstraint = ({ Delta, connection }: Slice): Tensor =>
  tensor('i')`${Delta.tensor}^i - ${connection.contracted}^i`;
