/** Finds a rotating boson star, by continuation from a weak one. */
import type { Search } from '../../model/initial-data.js';
import { starConstants } from './star.js';
import type { StarParams } from './star.js';
import { continued } from '../../elliptic/continuation.js';
import type { EllipticSolver, Outcome } from '../../elliptic/solver.js';
import { Failure } from '../../failure.js';
import { centralAmplitude, leastReach, weakStarWithAmplitude, weakStarWithBinding } from './weak-star.js';
import { distanceToBoundary } from '../../mesh/grid.js';
import { brief } from '../../params/wording.js';

/** The places of `depth` and `shape` among the unknowns of rotating-star.ts. */
export const depthIndex = 1;
export const shapeIndex = 4;

/** The Newtonian guess holds up to about this 1 - ω / m. */
const firstBinding = 0.08;

/** The tolerance for the stars on the way, each of which is only the guess for the next. */
const roughTolerance = 1e-4;

function refuseIfCramped({ strips, unknowns: { eigenvalue: omega } }: EllipticSolver, l: number, m: number): void {
  const reach = distanceToBoundary(strips[0].grid);
  const needed = leastReach(l, Math.sqrt(m ** 2 - omega ** 2));
  if (reach >= needed) return;
  const remedy = Number.isFinite(needed) ? `${Math.ceil(needed)} at the very least` : 'much further';
  throw new Failure(
    'input',
    `The grid is too small for this boson star, whose omega is near ${brief(omega, 3)}. It reaches ${brief(reach, 3)}, and must reach ${remedy}. ` +
      'Raise Nrtotal and Nztotal, or dr0, dz0 and Nl0.',
  );
}

export function searchRotatingStar(params: StarParams, { solver, guess, solve }: Search): Outcome {
  const l = params.boson_L;
  const m = Math.abs(params.complex_mass);
  const target = centralAmplitude(params);
  const lambda = params.complexpotential === 'phi4' ? params.complex_lambda : 0;
  const first = Math.min(target, weakStarWithBinding(firstBinding, l, m).amplitude);
  const { width, mass, binding } = weakStarWithAmplitude(first, l, m);
  const isDirect = first === target && lambda === 0;
  // The self-interaction begins to swell a star where λ |Φ|² / m² reaches 1 - ω / m.
  const swelling = (lambda * (first * width ** l) ** 2 * (l / Math.E) ** l) / (m ** 2 * binding);
  const growth = Math.log1p(Math.abs(swelling));
  /** Solves for a star between the first, at `share` = 0, and the one that is wanted, at 1. */
  function solveAt(share: number): Outcome {
    solver.set(starConstants.amplitude, first * (target / first) ** share);
    if (lambda !== 0) solver.set('complex_lambda', lambda * (Math.expm1(share * growth) / Math.expm1(growth)));
    const outcome = solve(share === 1 ? 0 : roughTolerance);
    const { least, size } = solver.extremes();
    const isGroundState = solver.unknowns.eigenvalue > 0 && least[depthIndex] > 0 && least[shapeIndex] > -1e-3 * size;
    return { ...outcome, hasConverged: outcome.hasConverged && isGroundState };
  }

  // The mean of 1 / R over the star is about 1 / core.
  const core = width * Math.sqrt(l + 0.78);
  guess({ [starConstants.width]: width, [starConstants.core]: core, [starConstants.depth]: mass / core });
  solver.set(starConstants.width, width);
  solver.pinnedValue = 1;
  solver.unknowns.eigenvalue = m * (1 - binding);
  let outcome = solveAt(Number(isDirect));
  if (outcome.hasConverged && !isDirect) {
    // The width goes as the amplitude to the power -1 / (l + 2), and should change by about a tenth at a time.
    const stride = 0.1 / (Math.log(target / first) / (l + 2) + growth / 4);
    outcome = continued(solver, solveAt, stride, 1.3 * stride);
  }
  if (outcome.hasConverged) refuseIfCramped(solver, l, m);
  return outcome;
}
