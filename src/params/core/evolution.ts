import { either, is } from '../condition.js';
import { choice, integer, list, logical, real } from '../entry.js';
import type { Wave } from '../rate.js';

export const dynamic = is('spacetime', 'dynamic');

/** The lapse and K. */
export const slicingWave: Wave = { name: 'the lapse', squaredSpeed: (gauge) => gauge.slicing };

/** The shift and Δ. */
export const shiftWave: Wave = { name: 'the shift', squaredSpeed: (gauge) => gauge.shift };

/** Θ, and Δ less its value from the metric. Some of these stand still, which gives the strictest limit. */
export const constraintWave: Wave = { name: 'the constraints', squaredSpeed: () => 0 };

export const timeStepping = {
  Nt: integer({
    default: 10,
    min: 0,
    help: 'Time steps on the coarsest grid. 0 only sets up the initial data. Beside tfinal, the default is no limit.',
  }),
  dtfac: real({ default: 0.5, above: 0, help: 'Courant factor: the time step is dtfac min(dr0, dz0).' }),
  adjuststep: logical({
    default: false,
    help: 'Adapt the time step during the run to the fastest characteristic speed on the grid.',
  }),
  savetimestep: logical({ default: false, help: 'Write the time step to a file as a function of time.' }),
  integrator: choice(['icn', 'rk4'], {
    default: 'icn',
    help: 'Method of lines: iterative Crank-Nicolson (second order) or classical Runge-Kutta (fourth order).',
  }),
  icniter: integer({
    default: 3,
    min: 2,
    max: 1000,
    because: 'a single pass is the forward Euler method, which is unstable for waves, and more than 3 gain no order',
    needs: [is('integrator', 'icn')],
    help: 'Right-hand sides evaluated in each Crank-Nicolson step; 3 is the fewest that is stable without dissipation.',
  }),
};

export const stopping = {
  tfinal: real({ default: 0, min: 0, help: 'End with the first step that reaches this time. 0 leaves the end to Nt.' }),
  stopwhen: list({
    default: [],
    choices: [],
    help: 'End the run early when one of these things has happened.',
  }),
  watchevery: integer({
    default: 0,
    min: 0,
    help:
      'Steps of each level between looks at the peaks and the central values. ' +
      '0 means never, or 4 beside tfinal, stopwhen or Nl0max.',
  }),
};

export const differencing = {
  order: choice(['two', 'four', 'six', 'eight'], {
    default: 'two',
    help: 'Order of accuracy of the finite differences in space.',
  }),
  geodiss: real({
    default: 0.01,
    min: 0,
    because: 'negative dissipation amplifies grid noise',
    needs: [dynamic],
    rate: { kind: 'dissipation', waves: [constraintWave, slicingWave, shiftWave], on: 'partner' },
    help: 'Kreiss-Oliger dissipation, per time step, on the extrinsic curvature, Delta and Theta.',
  }),
  shiftadvect: logical({
    default: true,
    help: 'Upwind the derivatives along the shift. When false they are centred.',
  }),
  boundtype: choice(['none', 'static', 'flat', 'radiative'], {
    default: 'radiative',
    synonym: 'boundary',
    help:
      'Outer boundary: none uses one-sided differences up to the edge, static freezes the edge, flat copies the time ' +
      'derivative from the point inside, and radiative lets spherical waves out (Sommerfeld).',
  }),
};

const z4 = [dynamic, is('formulation', 'z4c', 'ccz4')];

export const formulation = {
  formulation: choice(['bssn', 'z4c', 'ccz4'], {
    default: 'bssn',
    help:
      'Form of the evolution equations. Z4c adds the field Theta, which carries away and damps constraint violations. ' +
      'CCZ4 also keeps the terms that make those equations covariant.',
  }),
  spacetime: choice(['dynamic', 'background'], {
    default: 'dynamic',
    synonyms: { static: 'background' },
    help: 'Evolve the geometry, or hold it at its initial data as a fixed background.',
  }),
  angmom: logical({
    default: false,
    restart: 'refused',
    help: 'Allow rotation about the axis, by evolving the azimuthal components C1, C2, KTC1, KTC2, Delta_p and beta_p.',
  }),
  bssnflavor: choice(['eulerian', 'lagrangian'], {
    default: 'lagrangian',
    needs: [dynamic],
    help: 'Hold the conformal determinant constant along the normals (eulerian) or along the time lines (lagrangian).',
  }),
  eta: real({
    default: 2,
    needs: [dynamic],
    help: 'Multiple of the momentum constraint added to the equation for Delta. Standard BSSN has 2.',
  }),
  kappa1: real({
    default: 0,
    needs: z4,
    rate: {
      kind: 'damping',
      waves: [constraintWave],
      on: 'partner',
      // The larger of the factors on Δ and on Θ.
      factor: ({ formulation, kappa2 }) => Math.max(formulation === 'ccz4' ? 1 : 2, 2 + Number(kappa2)),
      weight: { name: 'kappa2', least: -1 },
    },
    help: 'Rate at which Z4c and CCZ4 damp constraint violations, in 1/length.',
  }),
  kappa2: real({
    default: 0,
    needs: z4,
    help: 'Dimensionless weight of Theta in the damping terms; below -1 they amplify short waves, and above 0 long ones.',
  }),
  chimethod: logical({
    default: true,
    needs: [dynamic],
    help: 'Evolve chi = 1/psi^chipower, which stays finite at a puncture, instead of phi = ln psi.',
  }),
  chipower: integer({
    default: 2,
    min: 1,
    because: 'chi = 1/psi^chipower has to vanish at a puncture',
    help: 'The power in chi = 1/psi^chipower, for the evolution and for the output array chi.',
  }),
  evolveH: logical({
    default: true,
    isResetWhenIdle: true,
    needs: [
      dynamic,
      either([is('bssnflavor', 'lagrangian')], 'bssnflavor = lagrangian, which fixes the determinant that gives H'),
    ],
    help: 'Evolve the azimuthal metric component H. When false it is solved from the conformal determinant.',
  }),
  evolveKTH: logical({
    default: false,
    needs: [dynamic],
    help: 'Evolve the azimuthal curvature component KTH. When false it is solved from the vanishing trace.',
  }),
  nolambda: logical({
    default: true,
    needs: [dynamic],
    help: 'Compute lambda = (A - H)/r^2 and its curvature partner Alambda from their definitions instead of evolving them.',
  }),
  noDelta_r: logical({
    default: false,
    needs: [dynamic],
    help: 'Compute Delta_r from the metric instead of evolving it.',
  }),
  noDelta_z: logical({
    default: false,
    needs: [dynamic],
    help: 'Compute Delta_z from the metric instead of evolving it.',
  }),
  noDelta_p: logical({
    default: false,
    needs: [dynamic, is('angmom', true)],
    help: 'Compute Delta_p from the metric instead of evolving it.',
  }),
};

const regularisationWeight = real({
  default: 0,
  unused:
    'the terms regularised on the axis come from one covariant form here, with no equivalent ways to choose among',
  help: 'In OllinAxis-BiB, a weight between two equivalent ways of writing a regularised term.',
});

export const regularisation = {
  ft1: regularisationWeight,
  ft2: regularisationWeight,
  ft3: regularisationWeight,
  ft4: regularisationWeight,
  ft5: regularisationWeight,
  ft6: regularisationWeight,
  ft7: regularisationWeight,
  ft8: regularisationWeight,
};
