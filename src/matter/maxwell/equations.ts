/**
 * Maxwell's equations without sources, in Gaussian units. Z_E and Z_B carry violations of the Gauss constraints away
 * at the speed of light, and damp them: Expósito Patiño, Rüter and Hilditch (2025), eqs. 18 to 21.
 *
 * E^i and B^i are stored as they are. They vanish at a charged puncture, where their densities √γ E^i diverge.
 */
import { real } from '../../params/entry.js';
import { equationsFor, outgoingWave } from '../../spacetime/equation.js';
import type { Risk } from '../../evolve/risk.js';
import { matterModel } from '../../model/matter-model.js';
import { isRefined } from '../../params/run-length.js';
import type { Spacetime } from '../../spacetime/matter-fields.js';
import type { Wave } from '../../params/rate.js';
import { coefficient, derivedVariable, fluxVariable, scalarVariable } from '../../spacetime/variable.js';
import type { Variable } from '../../spacetime/variable.js';
import { curl, outward, partial } from '../../symbolic/axisymmetry.js';
import { reciprocal, radius } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, symmetric, tensor } from '../../symbolic/notation.js';
import { flatMetric, permutation } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';

export const electricField = fluxVariable('electric_E');
export const magneticField = fluxVariable('electric_B', -1);
const cleaners = [scalarVariable('electric_ZE'), scalarVariable('electric_ZB', -1)];

/** D_i V^i. */
const gauss = ({ tensor: V }: Variable, { volume }: Spacetime): Expr =>
  scalar`${partial(V)}_i^i + ${reciprocal(volume)} ${partial(volume)}_i ${V}^i`;

/** Sommerfeld's condition on √γ V^i, whose radial part falls as 1/R². So the field of a charge stays as it is. */
function outgoingField({ tensor: V }: Variable, { volume }: Spacetime): Tensor {
  const wave = outgoingWave(derivedVariable(tensor('i')`${volume} ${V}^i`), 1);
  return tensor(
    'i',
  )`${reciprocal(volume)} ${wave}^i - ${reciprocal(radius)} ${outward}^i (${flatMetric}_jk ${outward}^k ${V}^j)`;
}

/** E and B. */
const lightWave: Wave = { name: 'the electromagnetic field', isFirstOrder: () => true };
/** The part of E or B that has a divergence, and its Z. */
const gaussWave: Wave = { name: 'the Gauss constraints', isFirstOrder: () => true };

export const maxwell = matterModel({
  name: 'electric',
  title: 'Electromagnetic field',
  summary: 'The electromagnetic field, without charges or currents.',
  parameters: {
    electric_kappa: real({
      default: 0.5,
      min: 0,
      because: 'a negative rate makes violations grow',
      restart: 'allowed',
      rate: { kind: 'damping', waves: [gaussWave], on: 'partner', factor: () => 2 },
      isNew: true,
      help: 'Rate at which violations of the Gauss constraints are damped, in 1/length.',
    }),
    electricdiss: real({
      default: 0.1,
      min: 0,
      restart: 'allowed',
      rate: { kind: 'dissipation', waves: [lightWave, gaussWave], on: 'both' },
      isNew: true,
      help:
        'Kreiss-Oliger dissipation on the electromagnetic field. ' +
        'It needs more than other fields, because its equations are of first order.',
    }),
  },

  /** Equations of first order reflect short waves with a gain, at the axis and most of all at a refinement boundary. */
  risks(params) {
    const risks: Risk[] = [];
    const least = isRefined(params) ? 0.05 : 0.01;
    if (params.electricdiss < least) {
      const message = `electricdiss = ${params.electricdiss} may let short electromagnetic waves grow on these grids. Use ${least} or more.`;
      risks.push({ parameter: 'electricdiss', message, isMild: true });
    }
    if (params.boundtype === 'flat') {
      const message = 'boundtype = flat lets errors in the electromagnetic field grow at the edge. Use radiative.';
      risks.push({ parameter: 'boundtype', message, isMild: true });
    }
    return risks;
  },

  fields(params, spacetime) {
    const { alpha, beta, metric, inverse, volume, K, advection } = spacetime;
    const fields = [electricField, magneticField];
    const [E, B] = fields.map((field) => field.tensor);
    const [lowE, lowB] = [E, B].map((V) => tensor('i')`${metric}_ij ${V}^j`);
    const partners = [tensor('i')`${alpha} ${lowB}_i`, tensor('i')`- ${alpha} ${lowE}_i`];
    const edge = { dissipation: coefficient(params, 'electricdiss'), needsBoundary: true };
    const kappa = coefficient(params, 'electric_kappa');

    const equations = fields.flatMap((field, n) => {
      const [V, Z] = [field.tensor, cleaners[n]];
      const dtV = tensor('i')`
        ${advection(field)}^i - ${V}^k ${partial(beta)}_k^i + ${reciprocal(volume)} ${curl(partners[n])}^i
        + ${alpha} (${K} ${V}^i - ${inverse}^ij ${partial(Z.tensor)}_j)`;
      const dtZ = scalar`${advection(Z)} - ${alpha} (${gauss(field, spacetime)} + 2 ${kappa} ${Z.tensor})`;
      return [
        ...equationsFor(field, dtV, { ...edge, outgoingRhs: outgoingField(field, spacetime) }),
        ...equationsFor(Z, dtZ, { ...edge, outgoingRhs: outgoingWave(Z, 1) }),
      ];
    });

    const perSphere = 1 / (4 * Math.PI);
    const density = scalar`1/2 ${perSphere} (${E}^i ${lowE}_i + ${B}^i ${lowB}_i)`;
    return {
      equations,
      density,
      momentum: tensor('i')`${perSphere} ${reciprocal(volume)} (${permutation}^ijk ${lowE}_j ${lowB}_k)`,
      stress: symmetric('ij')`${density} ${metric}_ij - ${perSphere} (${lowE}_i ${lowE}_j + ${lowB}_i ${lowB}_j)`,
      arrays: { electric_gaussE: gauss(electricField, spacetime), electric_gaussB: gauss(magneticField, spacetime) },
      electromagnetic: { E, B, dissipation: params.electricdiss },
    };
  },
});
