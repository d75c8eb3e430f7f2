/** What the spherical and the rotating boson star share: parameters, checks and results. */
import type { InitialGaugeParams } from '../../initial/gauge.js';
import { keepsOwnLapse } from '../../initial/gauge.js';
import type { InitialDataFamily, InitialMeasurements, Solve } from '../../model/initial-data.js';
import type { ParamsWith } from '../../model/module.js';
import { ellipticSolver } from '../../params/core/elliptic.js';
import { choice, logical, real } from '../../params/entry.js';
import type { InputProblems } from '../../params/input-problems.js';
import { brief } from '../../params/wording.js';
import { complexScalar } from './equations.js';
import { pulseShape } from './pulse.js';
import type { complexPulse } from './pulse.js';

const parameters = {
  boson_phi0: real({
    default: 0,
    help:
      'Amplitude of the field at the centre, which selects the star. ' +
      'For a rotating star, it is the amplitude of the field divided by r^l.',
  }),
  boson_factor: choice(['physical', 'harmonic'], {
    default: 'physical',
    help: 'Whether boson_phi0 is the field itself (physical) or its coefficient of a unit spherical harmonic.',
  }),
  boson_omega: real({
    default: 0,
    unused: 'the run computes the frequency from boson_phi0, and prints it',
    help: 'Angular frequency of the field.',
  }),
  bosongauss: logical({
    default: false,
    help: 'Perturb the star with the Gaussian pulse that complexR_a0 and the other complexR parameters describe.',
  }),
  ...pulseShape,
  ...ellipticSolver,
};

export type StarParams = ParamsWith<
  typeof parameters & typeof complexScalar.parameters & typeof complexPulse.parameters
> &
  InitialGaugeParams;

/** The run-time constants of the search: the frequency, and the shape of the first guess. */
export const starConstants = {
  omega: 'star.omega',
  amplitude: 'star.amplitude',
  width: 'star.width',
  depth: 'star.depth',
  core: 'star.core',
};

export const starMessages: Pick<Solve, 'subject' | 'advice'> = {
  subject: 'the boson star',
  advice:
    'A star is a bound state with no nodes. Check that the grid resolves the star and reaches well beyond it; a weak star is wide, and a strong one sharp.',
};

/** `heaviest` is the `boson_phi0` of the heaviest star, as text. */
export function checkStar(params: StarParams, problems: InputProblems, heaviest: string): void {
  if (
    problems.isValid('complexpotential', 'complex_mass') &&
    (params.complexpotential === 'none' || params.complex_mass === 0)
  ) {
    const culprit = params.complexpotential === 'none' ? 'complexpotential' : 'complex_mass';
    problems.error(
      culprit,
      'only a massive field is bound by its gravity. Set complexpotential = phi2 or phi4, and complex_mass.',
    );
  }
  if (params.boson_phi0 <= 0 && problems.isValid('boson_phi0')) {
    problems.error(
      'boson_phi0',
      `boson_phi0 picks the star, and must be positive. The heaviest without self-interaction has ${heaviest}.`,
    );
  }
}

/** A rotating star has J = l N, where N is its boson number. A larger relative error in that brings a warning. */
const mostMismatch = 2e-3;

/** The field falls off as exp(-R √(m² - ω²)). The grid should reach this many such lengths. */
const decayLengthsNeeded = 7;

function report(
  params: StarParams,
  { integrals, solved, reach }: InitialMeasurements,
): ReturnType<Required<InitialDataFamily>['report']> {
  const omega = solved[starConstants.omega];
  const warnings: Record<string, string> = {};
  const mismatch = Math.abs(integrals.angular_momentum / (params.boson_L * integrals.complex_NB) - 1);
  if (mismatch > mostMismatch) {
    warnings['angular momentum'] =
      `the star's angular momentum is ${brief(100 * mismatch, 2)}% off boson_L times its boson number. The grid is too small or too coarse for it.`;
  }
  const needed = decayLengthsNeeded * (params.complex_mass ** 2 - omega ** 2) ** -0.5;
  if (reach < needed)
    warnings.edge = `the edge of the grid distorts the boson star. Let the grid reach ${Math.ceil(needed)} or more.`;
  if (params.bosongauss || !keepsOwnLapse(params)) {
    warnings.mass_TK =
      'mass_TK and binding_energy hold only for a stationary star in its own lapse, which this is not. Use mass_ADM_Vol.';
  }
  const binding_energy = integrals.mass_TK - Math.abs(params.complex_mass) * integrals.complex_NB;
  return { results: { omega, binding_energy }, warnings };
}

/** The part of a family that both stars have. */
export const starFamily = {
  title: 'Boson stars',
  parameters,
  requires: [complexScalar.name],
  results: {
    omega: { label: 'Omega', isPrecise: true, words: { quantity: 'Frequency ω', lengthPower: -1 } },
    mass_TK: { label: 'Tolman-Komar mass (mass_TK)', words: { quantity: 'Komar mass', lengthPower: 1 } },
    ...complexScalar.results,
    angular_momentum: {
      label: 'Angular momentum (angular_momentum)',
      words: { quantity: 'Angular momentum', lengthPower: 2 },
    },
    binding_energy: { label: 'Binding energy (M_TK - m*NB)', words: { quantity: 'Binding energy', lengthPower: 1 } },
  },
  report,
};
