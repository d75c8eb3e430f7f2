/** Punctures with spin and momentum along the axis: Bowen and York's curvature, and ψ = 1 + Σ m / 2R + u. */
import { coefficient } from '../../spacetime/variable.js';
import type { Params } from '../../params/table.js';
import type { System } from '../../spacetime/system.js';
import { covectorFrom } from '../../symbolic/axisymmetry.js';
import { div, mul, one, pow, r, reciprocal, sub, z, zero } from '../../symbolic/expr.js';
import { symmetric } from '../../symbolic/notation.js';
import { flatMetric, Z } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';
import { withConstraintSolved } from '../constraint.js';
import { flatSpace } from '../initial-data.js';
import type { InitialData } from '../initial-data.js';
import { brillLindquist, distanceFrom, puncturesOf } from './brill-lindquist.js';
import type { Puncture } from './brill-lindquist.js';

/** ψ² K_ij of one hole. It has no trace and no flat divergence, so any sum meets the momentum constraint. */
function curvatureOf(params: Params, puncture: Puncture): Tensor {
  const J = coefficient(params, `BH${puncture.number}spin`);
  // In a mirror across the axis, momentum along it is reversed and rotation about it is not.
  const P = mul(puncture.side, coefficient(params, `BH${puncture.number}momentum`));
  const R = distanceFrom(puncture);
  const n = covectorFrom({ r: div(r, R), z: div(sub(z, puncture.height), R), p: zero });
  const [up, around] = [
    covectorFrom({ r: zero, z: one, p: zero }),
    covectorFrom({ r: zero, z: zero, p: reciprocal(R) }),
  ];
  return symmetric('ij')`
    3/2 ${P} ${pow(R, -2)} (${up}_i ${n}_j + ${up}_j ${n}_i - ${n.at(Z)} (${flatMetric}_ij - ${n}_i ${n}_j))
    + 3 ${J} ${pow(R, -3)} (${around}_i ${n}_j + ${around}_j ${n}_i)`;
}

export function bowenYork(system: System): InitialData {
  const { params } = system;
  const curvature = puncturesOf(params)
    .map((puncture) => curvatureOf(params, puncture))
    .reduce((sum, each) => symmetric('ij')`${sum}_ij + ${each}_ij`);
  return withConstraintSolved(system, brillLindquist(params).psi, (psi) => ({
    ...flatSpace,
    traceFreeCurvature: symmetric('ij')`${pow(psi, -6)} ${curvature}_ij`,
  }));
}
