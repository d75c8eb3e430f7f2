/** Finds a boson star: from a fitted guess where there is one, and by continuation from there. */
import type { Search } from '../../model/initial-data.js';
import { starConstants } from './star.js';
import type { StarParams } from './star.js';
import { continued } from '../../elliptic/continuation.js';
import type { Outcome } from '../../elliptic/solver.js';
import { centralAmplitude } from './weak-star.js';

/** The guess holds up to about the heaviest star without self-interaction. */
const largestGuessed = 0.07;

/** A Gaussian in a Plummer potential, fitted to the solutions of amplitude φ0. */
export function guessedStar(amplitude: number, fieldMass: number): Record<keyof typeof starConstants, number> {
  const frequency = 1 / (1 + 2.4 * amplitude);
  const mass = (3.88 * Math.sqrt(amplitude)) / (1 + 8.5 * amplitude);
  const depth = -1.95 * Math.log(frequency);
  const binding = (1 + depth / 2) ** 4 * ((frequency * Math.exp(depth)) ** 2 - 1);
  return {
    omega: frequency * fieldMass,
    amplitude,
    depth,
    width: (1.1 * Math.sqrt(6 / binding)) / fieldMass,
    core: (0.85 * mass) / depth / fieldMass,
  };
}

export function searchStar(params: StarParams, { solver, guess, solve }: Search): Outcome {
  const { unknowns } = solver;
  const target = centralAmplitude(params);
  const fieldMass = Math.abs(params.complex_mass);
  const lambda = params.complexpotential === 'phi4' ? params.complex_lambda : 0;
  const first = Math.min(target, largestGuessed);
  /** Solves for a star between the first, at `share` = 0, and the one that is wanted, at 1. */
  function solveAt(share: number): Outcome {
    solver.pinnedValue = first + share * (target - first);
    solver.set('complex_lambda', share * lambda);
    const outcome = solve();
    const { least, size } = solver.extremes();
    // A ground state has 0 < ω < m, a positive lapse, and no node in φ.
    const isGroundState =
      unknowns.eigenvalue > 0 && unknowns.eigenvalue < fieldMass && least[1] > -1 && least[2] > -1e-3 * size;
    return { ...outcome, hasConverged: outcome.hasConverged && isGroundState };
  }

  const guessed = guessedStar(first, fieldMass);
  guess(
    Object.fromEntries(
      Object.entries(guessed).map(([name, value]) => [starConstants[name as keyof typeof guessed], value]),
    ),
  );
  unknowns.eigenvalue = guessed.omega;
  const outcome = solveAt(0);
  if (!outcome.hasConverged || (first === target && lambda === 0)) return outcome;

  // The first step changes the amplitude by at most 0.03, and less if the self-interaction is strong.
  const stride = Math.min(
    0.03 / Math.abs(target - first),
    (5 * fieldMass ** 2) / Math.abs(lambda) / (4 * Math.PI * target) ** 2,
  );
  return continued(solver, solveAt, stride);
}
