/**
 * Electric fields at a moment of time symmetry, with B = 0 and a flat conformal metric. The field is E^i = ψ⁻⁶ Ẽ^i. It
 * meets the Gauss constraint for any ψ, if Ẽ^i has no divergence in flat space.
 */
import type { SliceData } from '../../model/initial-data.js';
import type { ParamsWith } from '../../model/module.js';
import type { InputProblems } from '../../params/input-problems.js';
import { BH1mass, onePuncture } from '../../initial/black-holes.js';
import { exactData, solvedData } from '../../initial/family.js';
import { choice, formula, markedNew, real } from '../../params/entry.js';
import { electricField, maxwell } from './equations.js';
import { formulaOf } from '../../params/formulas/parse.js';
import { coefficient } from '../../spacetime/variable.js';
import { curl, outward, vectorFrom } from '../../symbolic/axisymmetry.js';
import { add, div, mul, one, pow, radius, sqrt, runtimeConstant, z, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { tensor } from '../../symbolic/notation.js';
import { flatMetric } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';
import { isCentred, pulseNames, pulseOf, pulseParameters, shell, torus } from '../../initial/pulse.js';
import type { HoleOutline } from '../../model/advice.js';

const pulseShape = {
  electricpulse_type: choice(['M1', 'E1', 'M2', 'E2'], {
    default: 'M1',
    isNew: true,
    help:
      'Multipole of the pulse. M is magnetic and E is electric, 1 is a dipole and 2 a quadrupole. ' +
      'An M1 pulse starts with only an azimuthal electric field.',
  }),
  electric_profile: formula({
    form: 'profile',
    replaces: pulseNames('electric'),
    isNew: true,
    help: 'Your own formula for the profile of the electromagnetic pulse. It replaces the Gaussian.',
  }),
  ...markedNew(pulseParameters('electric', 'the electromagnetic pulse')),
};
type PulseParams = ParamsWith<typeof pulseShape>;

const chargedHole = {
  BH1mass,
  BH1charge: real({
    default: 0,
    isNew: true,
    help: 'Electric charge of the black hole, in Gaussian units. It must lie between -BH1mass and BH1mass.',
  }),
};
type HoleParams = ParamsWith<typeof chargedHole>;

const withField = (conformalField: Tensor, psi: Expr): Partial<SliceData> => ({
  matter: [[electricField, tensor('i')`${pow(psi, -6)} ${conformalField}^i`]],
});

/**
 * Ẽ^i of a pulse with the profile f. It is -8 f ∂_φ for M1 and -8 z f ∂_φ for M2, and the curls of these for E1 and E2.
 * The factor -8 makes `electric_a0` the amplitude A of the dipole in the literature.
 */
function wave(params: PulseParams): Tensor {
  const pulse = pulseOf(params, 'electric');
  const profile = formulaOf(params, 'electric_profile') ?? (isCentred(pulse) ? torus(pulse, false) : shell(pulse));
  const [kind, degree] = params.electricpulse_type;
  const toroidal = vectorFrom({ r: zero, z: zero, p: mul(-8, profile, degree === '2' ? z : one) });
  return kind === 'M' ? toroidal : curl(tensor('i')`${flatMetric}_ij ${toroidal}^j`);
}

/** Ẽ^i = Q n^i / R². */
const coulomb = (params: HoleParams): Tensor =>
  tensor('i')`${coefficient(params, 'BH1charge')} ${pow(radius, -2)} ${outward}^i`;

/** ψ² = (1 + M / 2R)² - (Q / 2R)². */
function chargedPuncture(params: HoleParams): Expr {
  const factor = (sign: number): Expr =>
    add(1, div(add(runtimeConstant('BH1mass'), mul(sign, coefficient(params, 'BH1charge'))), mul(2, radius)));
  return sqrt(mul(factor(1), factor(-1)));
}

function checkCharge({ BH1charge, BH1mass }: HoleParams, problems: InputProblems): void {
  if (Math.abs(BH1charge) < BH1mass || !problems.isValid('BH1mass', 'BH1charge')) return;
  problems.error(
    'BH1charge',
    `BH1charge = ${BH1charge} must be smaller in size than BH1mass = ${BH1mass}: the horizon shrinks to the ` +
      'puncture at |Q| = M, and beyond that the singularity is naked. The units are Gaussian.',
  );
}

/**
 * A pulse alone has one of E and B along φ and the other in the (r, z) plane, so E × B has no part along φ. A charge
 * adds an E in that plane. With the B of a magnetic pulse, that gives angular momentum.
 */
function checkPulseSymmetry(params: PulseParams, isCharged: boolean, problems: InputProblems): void {
  const { electricpulse_type: type, eqsym, angmom } = params;
  if (!problems.isValid('electricpulse_type', 'eqsym', 'angmom')) return;
  if (eqsym && (type === 'E1' || type === 'M2')) {
    problems.error(
      'electricpulse_type',
      `an ${type} pulse changes sign in the equatorial mirror, so it breaks eqsym. Use M1 or E2, or set eqsym = .false.`,
    );
  }
  if (isCharged && type.startsWith('M') && !angmom) {
    problems.error(
      'BH1charge',
      `the magnetic field of an ${type} pulse and the field of a charge together carry angular momentum. ` +
        'Set angmom = .true., or use electricpulse_type = E1 or E2.',
    );
  }
}

function chargedHoles({ BH1mass: mass, BH1charge }: HoleParams): HoleOutline[] {
  return [{ mass, z: 0, radius: Math.sqrt(mass ** 2 - BH1charge ** 2) / 2 }];
}

const rotation = {
  reason: 'The magnetic field of the pulse and the field of the charge together carry angular momentum.',
  values: { angmom: true },
};

const shared = { title: maxwell.title, requires: [maxwell.name] };

export const reissnerNordstrom = exactData({
  ...shared,
  name: 'ReissnerNordstrom',
  summary: 'A charged black hole at rest, in isotropic coordinates.',
  parameters: chargedHole,
  holes: onePuncture,
  advice: (params) => ({ hasPulse: false, holes: chargedHoles(params) }),
  check: checkCharge,
  data(params) {
    const psi = chargedPuncture(params);
    return { psi, ...withField(coulomb(params), psi) };
  },
});

export const electricPulse = solvedData({
  ...shared,
  name: 'electricpulse',
  summary: 'An electromagnetic pulse, whose magnetic field is 0 at first.',
  parameters: pulseShape,
  check: (params, problems) => checkPulseSymmetry(params, false, problems),
  data: (params, psi) => withField(wave(params), psi),
});

export const holeWithElectricPulse = solvedData({
  ...shared,
  name: 'BHelectricpulse',
  summary: 'The pulse of electricpulse, with a puncture at the origin, which may be charged.',
  parameters: { ...pulseShape, ...chargedHole },
  holes: onePuncture,
  advice: (params) => ({
    holes: chargedHoles(params),
    choices: params.BH1charge !== 0 && params.electricpulse_type.startsWith('M') ? [rotation] : [],
  }),
  check(params, problems) {
    checkCharge(params, problems);
    checkPulseSymmetry(params, params.BH1charge !== 0, problems);
  },
  background: chargedPuncture,
  data: (params, psi) => withField(tensor('i')`${coulomb(params)}^i + ${wave(params)}^i`, psi),
});
