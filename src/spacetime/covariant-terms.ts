/**
 * What CCZ4 adds to Z4c: the terms in Θ and Z_i, without derivatives of either, that make it the covariant Z4 system.
 * Equation numbers are those of Sanchis-Gual et al., Phys. Rev. D 89, 104033 (2014). The symbols are those of
 * einstein.ts, and "..." stands for the right-hand side of Z4c.
 */
import { partial } from '../symbolic/axisymmetry.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric, tensor } from '../symbolic/notation.js';
import type { Tensor } from '../symbolic/tensor.js';
import { traceFree } from './connection.js';
import { connectionConstraint, meanCurvature, physicalTrace } from './geometry.js';
import type { Slice } from './slice.js';

export interface Z4Rhs {
  readonly dtTrace: Expr;
  readonly dtA: Tensor;
  readonly dtDelta: Tensor;
  readonly dtTheta: Expr;
}

export function withCovariantTerms(z4c: Z4Rhs, slice: Slice, divBeta: Expr, kappa1: Expr): Z4Rhs {
  const { connection, conformalFactor } = slice;
  const { metric: g, inverse } = connection;
  const alpha = slice.lapse.tensor.at();
  const Theta = slice.Theta.tensor.at();
  const K = meanCurvature(slice);
  const dAlpha = partial(alpha);
  const dPhi = partial(conformalFactor.phi);
  const psiToMinus4 = conformalFactor.psiTo(-4);

  // Z_i = γ̃_ij C^j / 2, where C^i = Δ^i - Γ̃^i. Eq. 2.18.
  const C = connectionConstraint(slice);
  const Z = tensor('i')`1/2 ${g}_ij ${C}^j`;
  // Z^k ∂_k α, where Z^k = γ^kl Z_l = ψ⁻⁴ C^k / 2.
  const lapseAlongZ = scalar`1/2 ${psiToMinus4} ${C}^k ${dAlpha}_k`;

  // W_ij = C^k ∂_k γ̃_ij / 2 - 4 (Z_i ∂_j φ + Z_j ∂_i φ) + 2 γ̃_ij C^k ∂_k φ.
  // This is D_i Z_j + D_j Z_i without its derivatives of C^i. The Ricci tensor has those already, through Δ^i.
  const W = symmetric('ij')`
    1/2 ${C}^k ${partial(g)}_kij - 4 (${Z}_i ${dPhi}_j + ${Z}_j ${dPhi}_i) + 2 ${g}_ij (${C}^k ${dPhi}_k)`;

  return {
    // ∂t K̂ = ... + 2 Z^k ∂_k α. Eq. 2.15 less twice eq. 2.16, since K̂ = K - 2Θ.
    dtTrace: scalar`${z4c.dtTrace} + 2 ${lapseAlongZ}`,
    // ∂t Ã_ij = ... + α (ψ⁻⁴ W_ij^TF - 2Θ Ã_ij). Eq. 2.13.
    dtA: symmetric('ij')`
      ${z4c.dtA}_ij
      + ${alpha} (${psiToMinus4} ${traceFree(connection, W)}_ij - 2 ${Theta} ${slice.traceFreeCurvature.tensor}_ij)`,
    // ∂t Δ^i = ... - C^k ∂_k β^i - 2Θ γ̃^ik ∂_k α + (2/3 div β + α (κ1 - 2/3 K)) C^i.
    // Eq. 2.17, with the term in C^i div β that it omits and eq. 3.14 has. The κ1 term halves the damping of Z4c.
    dtDelta: tensor('i')`
      ${z4c.dtDelta}^i - ${C}^k ${partial(slice.shift.tensor)}_k^i - 2 ${Theta} ${inverse}^ik ${dAlpha}_k
      + (2/3 ${divBeta} + ${alpha} (${kappa1} - 2/3 ${K})) ${C}^i`,
    // ∂t Θ = ... + α (γ^ij W_ij / 2 - Θ K) - Z^k ∂_k α. Eq. 2.16.
    dtTheta: scalar`${z4c.dtTheta} + ${alpha} (1/2 ${physicalTrace(slice, W)} - ${Theta} ${K}) - ${lapseAlongZ}`,
  };
}
