import { atLeast, either, is, type Condition } from '../condition.js';
import { choice, formula, integer, logical, real } from '../entry.js';

const holesWithPulse = ['BHscalarpulse', 'BHcomplexpulse', 'BHelectricpulse'] as const;
const solvedHoles = [...holesWithPulse, 'BowenYork', 'BHBrillWave'] as const;
const solvedData = [
  'BrillWave',
  'scalarpulse',
  'complexpulse',
  'electricpulse',
  ...solvedHoles,
  'bosonstar',
  'rotboson',
] as const;
const exactHoles = ['schwarzschild', 'kerr', 'KerrSchild', 'BrillLindquist', 'Misner', 'ReissnerNordstrom'] as const;
const brillWave = [is('idata', 'BrillWave')];
const distortedHole = [is('idata', 'BHBrillWave')];
const anyBrillWave = [is('idata', 'BrillWave', 'BHBrillWave')];

export const initialData = {
  idata: choice(['minkowski', ...exactHoles, 'testgw', ...solvedData, 'checkpoint'], {
    default: 'minkowski',
    help:
      'Initial data. schwarzschild is isotropic, kerr is quasi-isotropic, KerrSchild may move along z, ' +
      'BrillLindquist has one or two black holes at rest on the axis, Misner has two, and testgw is a linear Teukolsky wave. ' +
      'BowenYork gives those of BrillLindquist spin and momentum. ReissnerNordstrom is a charged puncture. ' +
      'BHscalarpulse, BHcomplexpulse, BHelectricpulse and BHBrillWave put a puncture at the origin of a pulse or a wave.',
  }),
  factorhdet: logical({
    default: true,
    help: 'Move the determinant of the initial conformal metric into psi, so that it starts at 1.',
  }),
  teukolsky_a0: real({
    default: 0.001,
    needs: [is('idata', 'testgw')],
    help: 'Amplitude of the Teukolsky wave. The constraints hold only to first order in it.',
  }),
  brilltype: choice(['Holz'], { default: 'Holz', needs: brillWave, help: 'Seed function q of the Brill wave.' }),
  brill_q: formula({
    form: 'seed',
    replaces: ['brilltype', 'brill_a0', 'brill_sr0', 'brill_sz0', 'brill_eta0', 'brill_sigma', 'brill_n'],
    needs: anyBrillWave,
    help: 'The seed function q, in place of the built-in one.',
  }),
  brill_a0: real({ default: 0, needs: anyBrillWave, help: 'Amplitude of the seed function q.' }),
  brill_sr0: real({ default: 1, above: 0, needs: brillWave, help: 'Width of the seed function q along r.' }),
  brill_sz0: real({ default: 1, above: 0, needs: brillWave, help: 'Width of the seed function q along z.' }),
  brill_eta0: real({
    default: 0,
    min: 0,
    needs: distortedHole,
    help: 'Centre of the seed function q in eta = ln(2R/BH1mass), which is 0 at the throat.',
  }),
  brill_sigma: real({ default: 1, above: 0, needs: distortedHole, help: 'Width of the seed function q in eta.' }),
  brill_n: integer({
    default: 2,
    min: 2,
    max: 16,
    needs: distortedHole,
    help: 'Power of sin(theta) in the seed function q. It must be even.',
  }),
};

const punctures = is('idata', 'BrillLindquist', 'BowenYork');
const bowenYork = is('idata', 'BowenYork');
const kerrSchild = is('idata', 'KerrSchild');
const secondHole = [punctures, atLeast('N_BH', 2)];
const secondBowenYork = [bowenYork, atLeast('N_BH', 2)];
const positiveMass = { above: 0, because: 'only a positive mass has a horizon' };

export const blackHoles = {
  N_BH: integer({ default: 1, min: 1, max: 2, needs: [punctures], help: 'How many black holes there are.' }),
  BH1mass: real({
    default: 1,
    ...positiveMass,
    needs: [is('idata', 'schwarzschild', 'kerr', 'KerrSchild', 'BrillLindquist', 'ReissnerNordstrom', ...solvedHoles)],
    help: 'Mass of the first black hole; the bare mass in Brill-Lindquist and Bowen-York data, and beside a pulse or a wave.',
  }),
  BH1spin: real({
    default: 0,
    needs: [is('idata', 'kerr', 'KerrSchild', 'BowenYork')],
    help:
      'In kerr and KerrSchild data, a = J/M, a length smaller in size than BH1mass. ' +
      'In BowenYork data, the angular momentum J itself, of any size.',
  }),
  BH1momentum: real({ default: 0, needs: [bowenYork], help: 'Momentum of the first puncture along z.' }),
  BH1charge: real({
    default: 0,
    needs: [is('idata', 'ReissnerNordstrom', 'BHelectricpulse')],
    help: 'Electric charge of the black hole, in Gaussian units, smaller in size than BH1mass.',
  }),
  BH1Z: real({
    default: 0,
    needs: [is('idata', 'BrillLindquist', 'BowenYork', 'KerrSchild')],
    help: 'Height z of the first black hole.',
  }),
  BH1velocity: real({
    default: 0,
    needs: [kerrSchild],
    help: 'Velocity of the black hole along z, smaller in size than 1.',
  }),
  BH1fill: real({
    default: 0.6,
    above: 0,
    because: 'the fill takes the place of the singularity',
    needs: [kerrSchild],
    help: "Radius of the smooth fill inside the black hole, as a fraction of the horizon's. Outside it the data are exact.",
  }),
  BH2mass: real({ default: 1, ...positiveMass, needs: secondHole, help: 'Bare mass of the second black hole.' }),
  BH2spin: real({ default: 0, needs: secondBowenYork, help: 'Angular momentum J of the second puncture.' }),
  BH2momentum: real({ default: 0, needs: secondBowenYork, help: 'Momentum of the second puncture along z.' }),
  BH2Z: real({ default: 0, needs: secondHole, help: 'Height z of the second puncture.' }),
  duplicate_bhs: logical({
    default: false,
    needs: [punctures, is('eqsym', true)],
    help: 'Add the mirror image of each black hole across the equator.',
  }),
  misner_mu: real({
    default: 2,
    min: 0.1,
    max: 20,
    because: 'below that range the series needs thousands of images, and above it no grid resolves the throats',
    needs: [is('idata', 'Misner')],
    help: "Misner's separation parameter. The throats are centred at z = ±coth(mu), with radius 1/sinh(mu).",
  }),
};

const solving = either(
  [is('idata', ...solvedData), is('slicing', 'maximal'), is('ilapse', 'maximal'), atLeast('maximalevery', 1)],
  'initial data or a slicing with an elliptic equation to solve',
);
const named = (solver: string): Condition[] => [solving, is('ELL_solver', solver)];
const unused = 'the solver is multigrid, which needs no tuning';

export const ellipticSolver = {
  ELL_solver: choice(['none', 'wave', 'sor'], {
    default: 'wave',
    needs: [solving],
    help: 'Both names select the multigrid solver: wave with the WE_ settings, and sor with the ELL_ ones.',
  }),
  ELL_epsilon: real({
    default: 1e-8,
    above: 0,
    needs: named('sor'),
    help: 'RMS residual at which a solve has converged.',
  }),
  ELL_maxiter: integer({ default: 100_000, min: 1, needs: named('sor'), help: 'Cycles after which a solve gives up.' }),
  ELL_verbose: logical({
    default: false,
    needs: [solving],
    help: 'Report on the cycles, and on every solve for the lapse.',
  }),
  ELL_Noutput: integer({ default: 10, min: 0, needs: named('sor'), help: 'Cycles between those reports.' }),
  WE_epsilon: real({ default: 1e-8, above: 0, needs: named('wave'), help: 'As ELL_epsilon.' }),
  WE_maxiter: integer({ default: 100_000, min: 1, needs: named('wave'), help: 'As ELL_maxiter.' }),
  WE_verbose: logical({ default: false, needs: [solving], help: 'As ELL_verbose.' }),
  WE_Noutput: integer({ default: 500, min: 0, needs: named('wave'), help: 'As ELL_Noutput.' }),
  WE_method: choice(['icn', 'rk4'], { default: 'icn', unused, help: 'Integrator of wave relaxation.' }),
  WE_dtfac: real({ default: 0.6, unused, help: 'Courant factor of wave relaxation.' }),
  WE_eta: real({ default: 0, unused, help: 'Friction of wave relaxation.' }),
  WE_diss: real({ default: 0.1, unused, help: 'Dissipation of wave relaxation.' }),
};
