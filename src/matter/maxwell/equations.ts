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
import { dampingRate } from '../../spacetime/damping.js';

export const electricField = fluxVariable('electric_E');
export const magneticField = fluxVariable('electric_B', -1);
/** Z_E and Z_B. Like B, Z_B changes sign in a mirror. */
const cleaners = [scalarVariable('electric_ZE'), scalarVariable('electric_ZB', -1)];

/** D_i V^i = ∂_i V^i + V^i ∂_i ln √γ. The Gauss constraints say that it vanishes for E and for B. */
const gauss = ({ tensor: V }: Variable, { volume }: Spacetime): Expr =>
  scalar`${partial(V)}_i^i + ${reciprocal(volume)} ${partial(volume)}_i ${V}^i`;

/**
 * ∂t V^i on the outer boundary. It is Sommerfeld's condition on √γ V^i, with the extra term -n^i n_j V^j / R, where n
 * is the flat radial direction. That lets the radial part fall as 1/R², so the field of a charge stays as it is.
 */
function outgoingField({ tensor: V }: Variable, { volume }: Spacetime): Tensor {
  const wave = outgoingWave(derivedVariable(tensor('i')`${volume} ${V}^i`), 1);
  return tensor('i')`
    ${reciprocal(volume)} ${wave}^i - ${reciprocal(radius)} ${outward}^i (${flatMetric}_jk ${outward}^k ${V}^j)`;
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
    const [downE, downB] = [E, B].map((V) => tensor('i')`${metric}_ij ${V}^j`);
    const underCurl = [tensor('i')`${alpha} ${downB}_i`, tensor('i')`- ${alpha} ${downE}_i`];
    const treatment = { dissipation: coefficient(params, 'electricdiss'), needsBoundary: true };
    const kappa = dampingRate(params, 'electric_kappa');

    const equations = fields.flatMap((field, n) => {
      const [V, Z] = [field.tensor, cleaners[n]];
      // ∂t E^i = L_β E^i + ε^ijk ∂_j (α B_k) + α (K E^i - D^i Z_E). Eq. 18.
      // ∂t B^i = L_β B^i - ε^ijk ∂_j (α E_k) + α (K B^i - D^i Z_B). Eq. 19.
      const dtV = tensor('i')`
        ${advection(field)}^i - ${V}^k ${partial(beta)}_k^i + ${reciprocal(volume)} ${curl(underCurl[n])}^i
        + ${alpha} (${K} ${V}^i - ${inverse}^ij ${partial(Z.tensor)}_j)`;
      // ∂t Z_E = β^k ∂_k Z_E - α (D_i E^i + 2κ Z_E), and the same for B. Eqs. 20 and 21.
      const dtZ = scalar`${advection(Z)} - ${alpha} (${gauss(field, spacetime)} + 2 ${kappa} ${Z.tensor})`;
      return [
        ...equationsFor(field, dtV, { ...treatment, outgoingRhs: outgoingField(field, spacetime) }),
        ...equationsFor(Z, dtZ, { ...treatment, outgoingRhs: outgoingWave(Z, 1) }),
      ];
    });

    const over4Pi = 1 / (4 * Math.PI);
    // ρ = (E² + B²) / 8π.
    const density = scalar`1/2 ${over4Pi} (${E}^i ${downE}_i + ${B}^i ${downB}_i)`;
    return {
      equations,
      density,
      // J^i = ε^ijk E_j B_k / 4π.
      momentum: tensor('i')`${over4Pi} ${reciprocal(volume)} (${permutation}^ijk ${downE}_j ${downB}_k)`,
      // S_ij = ρ γ_ij - (E_i E_j + B_i B_j) / 4π.
      stress: symmetric('ij')`${density} ${metric}_ij - ${over4Pi} (${downE}_i ${downE}_j + ${downB}_i ${downB}_j)`,
      constraints: {
        electric_gaussE: gauss(electricField, spacetime),
        electric_gaussB: gauss(magneticField, spacetime),
      },
      electromagnetic: { E, B, dissipation: params.electricdiss },
    };
  },
});
