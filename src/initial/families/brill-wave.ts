/**
 * Brill waves: vacuum data at a moment of time symmetry, whose conformal metric is e^(2q) (dr² + dz²) + r² dφ².
 * The seed q is free, and the constraint gives ψ. Brill, Ann. Phys. 7, 466 (1959).
 */
import type { SliceData } from '../../model/initial-data.js';
import { plainModule } from '../../model/module.js';
import type { ParamsWith } from '../../model/module.js';
import { named } from '../../model/named-array.js';
import { choice, formula, integer, real } from '../../params/entry.js';
import { formulaOf } from '../../params/formulas/parse.js';
import type { InputProblems } from '../../params/input-problems.js';
import { brief } from '../../params/wording.js';
import type { System } from '../../spacetime/system.js';
import { coefficient } from '../../spacetime/variable.js';
import { symmetricFrom } from '../../symbolic/axisymmetry.js';
import {
  add,
  div,
  exp,
  logAbs,
  mul,
  neg,
  one,
  pow,
  r,
  radius,
  runtimeConstant,
  square,
  sub,
  z,
  zero,
} from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar } from '../../symbolic/notation.js';
import { BH1mass, onePuncture, puncturePsi } from '../black-holes.js';
import { solvedData } from '../family.js';
import type { Advice } from '../../model/advice.js';

const title = 'Brill waves';

const seedParameters = {
  brill_q: formula({
    form: 'seed',
    replaces: ['brilltype', 'brill_a0', 'brill_sr0', 'brill_sz0', 'brill_eta0', 'brill_sigma', 'brill_n'],

    isNew: true,
    help: 'Your own formula for the seed function q of a Brill wave. It replaces the built-in one.',
  }),
  brill_a0: real({ default: 0, help: 'Amplitude of the seed function q.' }),
};

const waveParameters = {
  ...seedParameters,
  brilltype: choice(['Holz'], {
    default: 'Holz',
    help: 'The form of the seed function q, which sets the shape of a Brill wave.',
  }),
  brill_sr0: real({ default: 1, above: 0, help: 'Width of the seed function q along r.' }),
  brill_sz0: real({ default: 1, above: 0, help: 'Width of the seed function q along z.' }),
};

const holeParameters = {
  ...seedParameters,
  BH1mass,
  brill_eta0: real({
    default: 0,
    min: 0,

    isNew: true,
    help:
      'Where the seed function q peaks, in the radial coordinate eta = ln(2R/BH1mass). ' +
      'The throat of the black hole is at eta = 0.',
  }),
  brill_sigma: real({
    default: 1,
    above: 0,
    isNew: true,
    help: 'Width of the seed function q, in the radial coordinate eta = ln(2R/BH1mass).',
  }),
  brill_n: integer({
    default: 2,
    min: 2,
    max: 16,

    isNew: true,
    help: 'Power of sin(theta) in the seed function q. It must be even.',
  }),
};
type HoleParams = ParamsWith<typeof holeParameters>;

/** Holz's seed: q / a = r² exp(-r² / σ_r² - z² / σ_z²). */
function holzShape(): Expr {
  const exponent = scalar`- ${square(div(r, runtimeConstant('brill_sr0')))} - ${square(div(z, runtimeConstant('brill_sz0')))}`;
  return scalar`${r} ${r} ${exp(exponent)}`;
}

/**
 * q / a = sinⁿθ (exp(-(η + η0)² / σ²) + exp(-(η - η0)² / σ²)), with η = ln(2R / M). It is even in η, and so the same on
 * both sides of the hole's throat. De Oliveira and Rodrigues, Phys. Rev. D 86, 064007 (2012), eq. 14.
 */
function throatShape({ brill_n }: HoleParams): Expr {
  const eta = logAbs(div(mul(2, radius), runtimeConstant('BH1mass')));
  const centre = runtimeConstant('brill_eta0');
  const gaussian = (x: Expr): Expr => exp(neg(square(div(x, runtimeConstant('brill_sigma')))));
  return mul(pow(div(r, radius), brill_n), add(gaussian(add(eta, centre)), gaussian(sub(eta, centre))));
}

const seedOf = (params: ParamsWith<typeof seedParameters>, shape: Expr): Expr =>
  formulaOf(params, 'brill_q') ?? mul(coefficient(params, 'brill_a0'), shape);

function dataWith(q: Expr): Partial<SliceData> {
  const A = exp(mul(2, q));
  return { metric: symmetricFrom({ A, B: A, H: one, C: zero, C1: zero, C2: zero }) };
}

/** Where the wave has its image inside the throat. */
const imageRadius = ({ BH1mass, brill_eta0 }: HoleParams): number => (BH1mass / 2) * Math.exp(-brill_eta0);

/** The largest spacing that resolves that image. */
const spacingAtImage = (params: HoleParams): number =>
  imageRadius(params) * Math.min(Math.exp(-2 * params.brill_sigma), params.brill_sigma / 4);

function distortedHoleAdvice(params: HoleParams): Advice {
  const { BH1mass: mass, brill_a0, brill_q } = params;
  // The coarsest grade has over 7 cells in a hole's radius.
  const radius = brill_a0 === 0 ? mass / 2 : Math.min(mass / 2, 7 * spacingAtImage(params));
  return { holes: [{ mass, z: 0, radius }], hasPulse: brill_q !== '', radiates: true };
}

function checkDistortedHole(params: HoleParams, problems: InputProblems): void {
  const { brill_n, dr0, dz0 } = params;
  if (params.brill_q !== '') return;
  if (brill_n % 2 !== 0) {
    problems.error(
      'brill_n',
      `brill_n = ${brill_n} must be even, or the metric is not smooth on the axis. Use ${brill_n - 1} or ${brill_n + 1}.`,
    );
  }
  if (params.brill_a0 === 0 || !problems.isValid('brill_eta0', 'brill_sigma', 'BH1mass', 'dr0', 'dz0', 'Nl0')) return;
  const image = imageRadius(params);
  const needed = spacingAtImage(params);
  const levels = Math.ceil(Math.log2(Math.max(dr0, dz0) / needed));
  const isInBox = params.Nb > 0 && params.rbox1 === 0 && params.zbox1 === 0;
  if (Math.max(params.Nl0, isInBox ? params.Nl1 : 0) >= levels) return;
  problems.warning(
    'idata',
    `the wave has an image inside the throat, at R = ${brief(image, 2)}. Without a spacing of ${brief(needed, 2)} ` +
      `or less there, the data outside are wrong too. Use Nl0 = ${levels} or more.`,
  );
}

export const brillWave = solvedData({
  name: 'BrillWave',
  title,
  summary: 'A strong gravitational wave in vacuum, at rest.',
  parameters: waveParameters,
  data: (params) => dataWith(seedOf(params, holzShape())),
});

export const distortedHole = solvedData({
  name: 'BHBrillWave',
  title,
  summary: 'A puncture at the origin, distorted by a Brill wave.',
  parameters: holeParameters,
  holes: onePuncture,
  advice: distortedHoleAdvice,
  check: checkDistortedHole,
  background: () => puncturePsi,
  data: (params) => dataWith(seedOf(params, throatShape(params))),
});

/** The array `brillq`. As in OllinAxis-BiB every run has it, and with other data it is 0. */
export const brillSeedArray = plainModule({
  title,
  parameters: {},
  arrays({ params }: System<HoleParams>) {
    const shape = (): Expr => (params.idata === distortedHole.name ? throatShape(params) : holzShape());
    const hasWave = params.idata === brillWave.name || params.idata === distortedHole.name;
    return [named('brillq', () => (hasWave ? seedOf(params, shape()) : zero))];
  },
});
