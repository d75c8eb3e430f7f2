// A phantom scalar field, with its initial data and a diagnostic. Run it with
//   ollinaxis phantom.par --plugin ./phantom.ts
import { diagnostic, matterModel, solvedData } from 'ollinaxis/model';
import { coefficient, dissipation, is, real } from 'ollinaxis/model';
import { equationsFor, outgoingWave, scalarVariable } from 'ollinaxis/model';
import { abs, div, exp, partial, r, scalar, secondPartial, square, symmetric, tensor, z } from 'ollinaxis/model';
import { integral, maximum, valueAt } from 'ollinaxis/model';

// The field φ, and its rate of change for the Eulerian observers: Π = (∂t φ - β^i ∂_i φ) / α.
const field = scalarVariable('phantom_phi');
const rate = scalarVariable('phantom_pi');

const phantom = matterModel({
  name: 'phantom',
  summary: 'A massless scalar field whose energy is negative.',
  parameters: {
    phantom_diss: dissipation({ default: 0.01, help: 'Kreiss-Oliger dissipation on the phantom field.' }),
  },

  fields(params, { alpha, metric, inverse, K, advection, divergence }) {
    const phi = field.tensor;
    const Pi = rate.tensor;
    const dPhi = partial(phi);

    // ∂t φ = β^i ∂_i φ + α Π
    const dtPhi = scalar`${advection(field)} + ${alpha} ${Pi}`;

    // ∂t Π = β^i ∂_i Π + γ^ij ∂_i α ∂_j φ + α (D^i ∂_i φ + K Π)
    const dtPi = scalar`
      ${advection(rate)} + ${inverse}^ij ${partial(alpha)}_i ${dPhi}_j
      + ${alpha} (${divergence(dPhi, secondPartial(phi))} + ${K} ${Pi})`;

    // T_μν = -∂_μ φ ∂_ν φ + g_μν ∂^λ φ ∂_λ φ / 2, which is minus that of an ordinary field.
    const slope2 = scalar`${inverse}^ij ${dPhi}_i ${dPhi}_j`;
    const damping = coefficient(params, 'phantom_diss');
    return {
      equations: [
        equationsFor(field, dtPhi, { dissipation: damping }),
        equationsFor(rate, dtPi, { dissipation: damping, outgoingRhs: outgoingWave(rate, 1), needsBoundary: true }),
      ],
      density: scalar`-1/2 (${Pi} ${Pi} + ${slope2})`,
      momentum: tensor('i')`${Pi} ${inverse}^ij ${dPhi}_j`,
      stress: symmetric('ij')`- ${dPhi}_i ${dPhi}_j - 1/2 ${metric}_ij (${Pi} ${Pi} - ${slope2})`,
    };
  },
});

const pulse = solvedData({
  name: 'phantompulse',
  summary: 'A Gaussian pulse of the phantom field, at rest.',
  requires: ['phantom'],
  parameters: {
    phantom_a0: real({ default: 0.1, help: 'Amplitude of the pulse.' }),
    phantom_width: real({ default: 1, above: 0, help: 'Width of the pulse.' }),
  },

  // φ = a exp(-R² / width²). The conformal metric is flat, K_ij and Π are 0, and ψ is solved for.
  data(params) {
    const a = coefficient(params, 'phantom_a0');
    const exponent = div(scalar`- ${r} ${r} - ${z} ${z}`, square(coefficient(params, 'phantom_width')));
    return { matter: [[field, scalar`${a} ${exp(exponent)}`]] };
  },
});

const watch = diagnostic({
  name: 'phantom',
  when: is('mattertype', 'phantom'),

  measure: (_, here) => ({
    phantom_energy: integral(here.density),
    phantom_centre: valueAt(field.tensor, 0, 0),
    phantom_largest: maximum(abs(field.tensor.at())),
  }),

  // Beside what was measured, keep the largest |φ| of the whole run so far.
  report: (now, { previous }) => ({
    ...now,
    phantom_peak: Math.max(now.phantom_largest, previous?.phantom_peak ?? 0),
  }),
});

export default [phantom, pulse, watch];
