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
    help:
      'Number of time steps on the coarsest grid. With 0, the run only sets up the initial data. ' +
      'If you give tfinal and no Nt, the steps are not limited.',
  }),
  dtfac: real({
    default: 0.5,
    above: 0,
    help: 'The Courant factor. The time step is dtfac times the smaller of dr0 and dz0.',
  }),
  adjuststep: logical({
    default: false,
    help: 'Adapt the time step during the run to the fastest characteristic speed on the grid.',
  }),
  adjustwithin: logical({
    default: false,
    isNew: true,
    needs: [is('adjuststep', true)],
    help:
      'Watch the speeds during each step of the base grid too, and end that step early once they have grown by a ' +
      'tenth. With many levels, a strong field changes a great deal within one such step.',
  }),
  dampingradius: real({
    default: 0,
    min: 0,
    isNew: true,
    help:
      'Beyond this distance from the origin, every damping rate of the gauge and the constraints falls off as 1/R. ' +
      'A coarse base grid then does not limit those rates. With 0, they are the same everywhere.',
  }),
  savetimestep: logical({ default: false, help: 'Write the time step to a file as a function of time.' }),
  integrator: choice(['icn', 'rk4'], {
    default: 'icn',
    help:
      'How a time step is taken. icn is iterative Crank-Nicolson, of second order. ' +
      'rk4 is classical Runge-Kutta, of fourth order.',
  }),
  icniter: integer({
    default: 3,
    min: 2,
    max: 1000,
    because:
      'a single pass is the forward Euler method, which is unstable for waves, and more than 3 do not raise the order',
    needs: [is('integrator', 'icn')],
    help:
      'How many times each Crank-Nicolson step evaluates the equations. ' +
      'With fewer than 3, it is unstable without dissipation.',
  }),
};

export const stopping = {
  tfinal: real({
    default: 0,
    min: 0,
    isNew: true,
    help: 'End the run with the first step that reaches this time. With 0, the run ends after Nt steps.',
  }),
  stopwhen: list({
    default: [],
    choices: [],
    isNew: true,
    help: 'End the run early when one of these things has happened.',
  }),
  watchevery: integer({
    default: 0,
    min: 0,
    isNew: true,
    help:
      'Sample the peak curvature, the peak density and the values at the origin after this many steps of each ' +
      'level. With 0, a run that has tfinal, stopwhen or levels on demand samples every 4 steps, and any other ' +
      'run does not sample.',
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
    help:
      'Strength of the Kreiss-Oliger dissipation in each time step, which smooths away grid noise. ' +
      'It acts on the extrinsic curvature, Delta and Theta.',
  }),
  shiftadvect: logical({
    default: true,
    help:
      'Use upwind differences, which lean in the direction of the shift, for the advection terms. ' +
      'If false, they are centred.',
  }),
  boundtype: choice(['none', 'static', 'flat', 'radiative'], {
    default: 'radiative',
    synonym: 'boundary',
    help:
      'The condition at the outer boundary. radiative lets spherical waves out (the Sommerfeld condition). ' +
      'static freezes the values there. flat copies the time derivative from the next point inside. ' +
      'none applies the evolution equations, with one-sided differences.',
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
    help:
      'Where the determinant of the conformal metric stays constant: along the normals to the slices (eulerian), ' +
      'or at fixed coordinates (lagrangian).',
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
    help:
      'Dimensionless weight of Theta in the damping terms. Keep it from -1 to 0. ' +
      'Below -1 those terms amplify short waves, and above 0 they amplify long ones.',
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
    help: 'Evolve the azimuthal metric component H. If false, H is computed from the determinant of the conformal metric.',
  }),
  evolveKTH: logical({
    default: false,
    needs: [dynamic],
    help:
      'Evolve KTH, the azimuthal component of the trace-free extrinsic curvature. ' +
      'If false, KTH is computed so that the trace is zero.',
  }),
  nolambda: logical({
    default: true,
    needs: [dynamic],
    help: 'Compute lambda = (A - H)/r^2 and Alambda = (KTA - KTH)/r^2 from these definitions instead of evolving them.',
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
  unused: 'ollinaxis derives each term on the axis in only one form',
  help: 'In OllinAxis-BiB, this mixes two equivalent forms of a term that is regularised on the axis.',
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
