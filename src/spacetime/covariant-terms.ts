/**
 * What CCZ4 adds to Z4c: the terms in Θ and Z_i, without derivatives of either, that make it the covariant Z4 system.
 * Equation numbers are those of Sanchis-Gual et al., Phys. Rev. D 89, 104033 (2014).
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
  const [alpha, Theta, K] = [slice.lapse.tensor.at(), slice.Theta.tensor.at(), meanCurvature(slice)];
  const [dAlpha, dPhi, psiToMinus4] = [partial(alpha), partial(conformalFactor.phi), conformalFactor.psiTo(-4)];

  // Eq. 2.18: C^i = 2 γ̃^ij Z_j.
  const C = connectionConstraint(slice);
  const Z = tensor('i')`1/2 ${g}_ij ${C}^j`;
  const lapseAlongZ = scalar`1/2 ${psiToMinus4} ${C}^k ${dAlpha}_k`;

  // D_i Z_j + D_j Z_i, less the derivatives of C^i, which the Ricci tensor holds through those of Δ^i.
  const strain = symmetric('ij')`
    1/2 ${C}^k ${partial(g)}_kij - 4 (${Z}_i ${dPhi}_j + ${Z}_j ${dPhi}_i) + 2 ${g}_ij (${C}^k ${dPhi}_k)`;

  return {
    // Eq. 2.15 less twice eq. 2.16, since K - 2Θ is stored.
    dtTrace: scalar`${z4c.dtTrace} + 2 ${lapseAlongZ}`,
    // Eq. 2.13.
    dtA: symmetric('ij')`
      ${z4c.dtA}_ij
      + ${alpha} (${psiToMinus4} ${traceFree(connection, strain)}_ij - 2 ${Theta} ${slice.traceFreeCurvature.tensor}_ij)`,
    // Eq. 2.17, with the term in C^i div β that it omits and eq. 3.14 has. Z4c damps C^i twice as fast.
    dtDelta: tensor('i')`
      ${z4c.dtDelta}^i - ${C}^k ${partial(slice.shift.tensor)}_k^i - 2 ${Theta} ${inverse}^ik ${dAlpha}_k
      + (2/3 ${divBeta} + ${alpha} (${kappa1} - 2/3 ${K})) ${C}^i`,
    // Eq. 2.16.
    dtTheta: scalar`${z4c.dtTheta} + ${alpha} (1/2 ${physicalTrace(slice, strain)} - ${Theta} ${K}) - ${lapseAlongZ}`,
  };
}
