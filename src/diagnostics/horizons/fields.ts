/**
 * What a horizon finder reads. An axisymmetric surface is a curve in the (r, z) plane, whose metric is that of the
 * space of rotation orbits. Everything is conformal, which keeps it smooth near a puncture.
 */
import { curvaturePowers, meanCurvature } from '../../spacetime/geometry.js';
import type { System } from '../../spacetime/system.js';
import { div, r, reciprocal } from '../../symbolic/expr.js';
import { scalar, symmetric, tensor } from '../../symbolic/notation.js';
import { X, Y, Z } from '../../symbolic/tensor.js';
import { sampledFields } from '../../sampling/sampled-fields.js';
import type { SampledFields } from '../../sampling/sampled-fields.js';

/** In the order that `Expansion` expects. */
export function horizonFields(system: System): SampledFields {
  const { slice, params } = system;
  const { electromagnetic: F } = system.matter;
  const { metric: g, inverse } = slice.connection;
  // q_ab = γ̃_ab - γ̃_ay γ̃_by / γ̃_yy: the metric without its part along the orbits.
  const orbits = (a: number, b: number): ReturnType<typeof scalar> =>
    scalar`${g.at(a, b)} - ${g.at(a, Y)} ${g.at(b, Y)} ${reciprocal(g.at(Y, Y))}`;
  // P^ij = ψ⁴ (K^ij - K γ^ij) = Ã^ij - 2/3 K γ̃^ij.
  const P = symmetric('ij')`${curvaturePowers(slice).raised}^ij - 2/3 ${meanCurvature(slice)} ${inverse}^ij`;
  // Ã^i_j. The spin needs K^i_φ / r² = Ã^i_y / r.
  const mixed = tensor('ij')`${inverse}^ik ${slice.traceFreeCurvature.tensor}_kj`;
  return sampledFields(system, {
    W: slice.conformalFactor.psiTo(-2),
    qrr: orbits(X, X),
    qrz: orbits(X, Z),
    qzz: orbits(Z, Z),
    H: g.at(Y, Y),
    Prr: P.at(X, X),
    Prz: P.at(X, Z),
    Pzz: P.at(Z, Z),
    ...((params.angmom || F) && { spinR: div(mixed.at(X, Y), r), spinZ: div(mixed.at(Z, Y), r) }),
    ...(F && { Er: F.E.at(X), Ez: F.E.at(Z), Br: F.B.at(X), Bz: F.B.at(Z) }),
  });
}
