/**
 * Einstein's equations in conformal form. Equation numbers are those of Brown et al., Phys. Rev. D 85, 084004 (2012).
 * The terms in Θ, κ1 and κ2 make them Z4c, as in Hilditch et al., Phys. Rev. D 88, 084057 (2013), and vanish under BSSN.
 * CCZ4 adds more of them: see covariant-terms.ts.
 *
 * A tilde marks the conformal metric γ̃_ij = ψ⁻⁴ γ_ij and what is built from it, and φ = ln ψ. The evolved trace is
 * K̂ = K - 2Θ. Γ̃^i is the value that the metric gives for the evolved Δ^i, and C^i = Δ^i - Γ̃^i. H and M^i are the
 * constraints of geometry.ts. L_β is the Lie derivative along the shift, and TF takes the trace-free part.
 */
import type { Params } from '../params/core.js';
import { partial, secondPartial } from '../symbolic/axisymmetry.js';
import { sub, runtimeConstant, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric, tensor } from '../symbolic/notation.js';
import type { Tensor } from '../symbolic/tensor.js';
import { traceFree } from './connection.js';
import { withCovariantTerms } from './covariant-terms.js';
import type { Z4Rhs } from './covariant-terms.js';
import { connectionConstraint, curvaturePowers, hamiltonianConstraint, meanCurvature } from './geometry.js';
import { momentumConstraint, physicalHessian, physicalTrace, ricciTensor } from './geometry.js';
import type { StressEnergy } from './matter-fields.js';
import { hasTheta } from './slice.js';
import type { Slice } from './slice.js';
import type { Transport } from './transport.js';
import { coefficient } from './variable.js';
import { dampingRate } from './damping.js';

export interface EinsteinRhs extends Z4Rhs {
  readonly dtPhi: Expr;
  readonly dtMetric: Tensor;
}

export function einsteinRhs(params: Params, slice: Slice, transport: Transport, matter: StressEnergy): EinsteinRhs {
  const { connection, conformalFactor } = slice;
  const { metric: g, inverse, christoffel: Gamma, contracted } = connection;
  const { scalarAdvection, advection, lie } = transport;
  const alpha = slice.lapse.tensor.at();
  const beta = slice.shift.tensor;
  const Khat = slice.trace.tensor.at();
  const A = slice.traceFreeCurvature.tensor;
  const Theta = slice.Theta.tensor.at();
  const { phi, psiTo } = conformalFactor;
  const { density: rho, momentum: J, stress: S } = matter;
  const { raised: Aup, squared: AA, norm: A2 } = curvaturePowers(slice);
  const K = meanCurvature(slice);
  const DDalpha = physicalHessian(slice, alpha);
  const pi = Math.PI;
  const isZ4 = hasTheta(params);
  const kappa1 = isZ4 ? dampingRate(params, 'kappa1') : zero;
  const kappa2 = isZ4 ? coefficient(params, 'kappa2') : zero;
  // div β = D̃_k β^k. The Eulerian flavour keeps det γ̃ constant along the normal observers, which removes these terms.
  const divBeta = params.bssnflavor === 'lagrangian' ? transport.divergence : zero;

  // ∂t φ = β^k ∂_k φ + (div β - α K) / 6. Eq. 4a.
  const dtPhi = scalar`${scalarAdvection(phi)} + 1/6 (${divBeta} - ${alpha} ${K})`;

  // ∂t γ̃_ij = L_β γ̃_ij - 2/3 γ̃_ij div β - 2α Ã_ij. Eq. 4b.
  const dtMetric = symmetric('ij')`${lie(slice.metric)}_ij - 2/3 ${divBeta} ${g}_ij - 2 ${alpha} ${A}_ij`;

  // ∂t K̂ = β^k ∂_k K̂ - D²α + α (Ã_ij Ã^ij + K²/3 + 4π (ρ + S) + κ1 (1 - κ2) Θ). Eq. 4c.
  const dtTrace = scalar`
    ${scalarAdvection(Khat)} - ${physicalTrace(slice, DDalpha)}
    + ${alpha} (${A2} + 1/3 ${K} ${K} + 4 ${pi} (${rho} + ${physicalTrace(slice, S)}) + ${kappa1} (1 - ${kappa2}) ${Theta})`;

  // ∂t Ã_ij = L_β Ã_ij + (α K - 2/3 div β) Ã_ij - 2α Ã_ik Ã^k_j + ψ⁻⁴ [α (R_ij - 8π S_ij) - D_i D_j α]^TF. Eq. 4d.
  const forcing = symmetric('ij')`${alpha} (${ricciTensor(slice)}_ij - 8 ${pi} ${S}_ij) - ${DDalpha}_ij`;
  const dtA = symmetric('ij')`
    ${lie(slice.traceFreeCurvature)}_ij + (${alpha} ${K} - 2/3 ${divBeta}) ${A}_ij - 2 ${alpha} ${AA}_ij
    + ${psiTo(-4)} ${traceFree(connection, forcing)}_ij`;

  // ∂t Δ^i = β^k ∂_k Δ^i - Γ̃^k ∂_k β^i + 2/3 Γ̃^i div β
  //        + γ̃^kl ∂_k ∂_l β^i
  //        + 1/3 γ̃^ik (∂_k div β - 2α (2 ∂_k K̂ + ∂_k Θ))
  //        + 2 Ã^ik (6α ∂_k φ - ∂_k α)
  //        + 2α (Ã^kl Γ̃^i_kl - 8π ψ⁴ J^i - κ1 C^i)
  //        + (η - 2) α (M^i - 1/3 γ̃^ik ∂_k Θ). Eq. 4e.
  // Eq. 4e already holds 2α M^i. The last line changes the 2 to η, the parameter `eta`. Here M^i is taken with K̂.
  // Γ̃^i stands for Δ^i in the shift terms that do not differentiate it. With Δ^i there, they would make C^i grow.
  const extraMomentum = params.eta === 2 ? zero : sub(runtimeConstant('eta'), 2);
  const ddBeta = secondPartial(beta).map(transport.regularOnAxis);
  const dDivBeta = partial(divBeta).map(transport.regularOnAxis);
  const dtDelta = tensor('i')`
    ${advection(slice.Delta)}^i - ${contracted}^k ${partial(beta)}_k^i + 2/3 ${divBeta} ${contracted}^i
    + ${inverse}^kl ${ddBeta}_kl^i
    + 1/3 ${inverse}^ik (${dDivBeta}_k - 2 ${alpha} (2 ${partial(Khat)}_k + ${partial(Theta)}_k))
    + 2 ${Aup}^ik (6 ${alpha} ${partial(phi)}_k - ${partial(alpha)}_k)
    + 2 ${alpha} (${Aup}^kl ${Gamma}^i_kl - 8 ${pi} ${psiTo(4)} ${J}^i - ${kappa1} ${connectionConstraint(slice)}^i)
    + ${extraMomentum} ${alpha} (${momentumConstraint(slice, matter)}^i - 1/3 ${inverse}^ik ${partial(Theta)}_k)`;

  // ∂t Θ = β^k ∂_k Θ + α (H / 2 - κ1 (2 + κ2) Θ).
  const dtTheta = scalar`
    ${scalarAdvection(Theta)} + ${alpha} (1/2 ${hamiltonianConstraint(slice, matter, K)} - ${kappa1} (2 + ${kappa2}) ${Theta})`;

  const z4c = { dtTrace, dtA, dtDelta, dtTheta: isZ4 ? dtTheta : zero };
  const rhs = params.formulation === 'ccz4' ? withCovariantTerms(z4c, slice, divBeta, kappa1) : z4c;
  return { dtPhi, dtMetric, ...rhs };
}
