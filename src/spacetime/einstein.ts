/**
 * Einstein's equations in conformal form. Equation numbers are those of Brown et al., Phys. Rev. D 85, 084004 (2012).
 * The terms in Θ, κ1 and κ2 make them Z4c, as in Hilditch et al., Phys. Rev. D 88, 084057 (2013), and vanish under BSSN.
 * CCZ4 adds more of them.
 */
import type { Params } from '../params/table.js';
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
import type { StressEnergy } from '../model/matter-model.js';
import { hasTheta } from './slice.js';
import type { Slice } from './slice.js';
import type { Transport } from './transport.js';
import { coefficient } from './variable.js';

export interface EinsteinRhs extends Z4Rhs {
  readonly dtPhi: Expr;
  readonly dtMetric: Tensor;
}

export function einsteinRhs(params: Params, slice: Slice, transport: Transport, matter: StressEnergy): EinsteinRhs {
  const { connection, conformalFactor } = slice;
  const { metric: g, inverse, christoffel: Gamma, contracted } = connection;
  const { scalarAdvection, advection, lie } = transport;
  const [alpha, Khat, Theta] = [slice.lapse, slice.trace, slice.Theta].map((variable) => variable.tensor.at());
  const [beta, A] = [slice.shift.tensor, slice.traceFreeCurvature.tensor];
  const { phi, psiTo } = conformalFactor;
  const { density: rho, momentum: J, stress: S } = matter;
  const { raised: Aup, squared: AA, norm: A2 } = curvaturePowers(slice);
  const K = meanCurvature(slice);
  const DDalpha = physicalHessian(slice, alpha);
  const pi = Math.PI;
  const isZ4 = hasTheta(params);
  const [kappa1, kappa2] = isZ4 ? [coefficient(params, 'kappa1'), coefficient(params, 'kappa2')] : [zero, zero];
  // The Eulerian flavour lets det γ̃ follow the normal observers, which removes every term in the divergence.
  const divBeta = params.bssnflavor === 'lagrangian' ? transport.divergence : zero;

  // Eq. 4a.
  const dtPhi = scalar`${scalarAdvection(phi)} + 1/6 (${divBeta} - ${alpha} ${K})`;

  // Eq. 4b.
  const dtMetric = symmetric('ij')`${lie(slice.metric)}_ij - 2/3 ${divBeta} ${g}_ij - 2 ${alpha} ${A}_ij`;

  // Eq. 4c.
  const dtTrace = scalar`
    ${scalarAdvection(Khat)} - ${physicalTrace(slice, DDalpha)}
    + ${alpha} (${A2} + 1/3 ${K} ${K} + 4 ${pi} (${rho} + ${physicalTrace(slice, S)}) + ${kappa1} (1 - ${kappa2}) ${Theta})`;

  // Eq. 4d.
  const forcing = symmetric('ij')`${alpha} (${ricciTensor(slice)}_ij - 8 ${pi} ${S}_ij) - ${DDalpha}_ij`;
  const dtA = symmetric('ij')`
    ${lie(slice.traceFreeCurvature)}_ij + (${alpha} ${K} - 2/3 ${divBeta}) ${A}_ij - 2 ${alpha} ${AA}_ij
    + ${psiTo(-4)} ${traceFree(connection, forcing)}_ij`;

  // Eq. 4e, which holds twice the momentum constraint; `eta` changes that multiple. Wherever Δ^i is not
  // differentiated it is taken from the metric, or the shift terms would amplify violations of eq. 8c.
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

  const dtTheta = scalar`
    ${scalarAdvection(Theta)} + ${alpha} (1/2 ${hamiltonianConstraint(slice, matter, K)} - ${kappa1} (2 + ${kappa2}) ${Theta})`;

  const shared = { dtTrace, dtA, dtDelta, dtTheta: isZ4 ? dtTheta : zero };
  const rates = params.formulation === 'ccz4' ? withCovariantTerms(shared, slice, divBeta, kappa1) : shared;
  return { dtPhi, dtMetric, ...rates };
}
