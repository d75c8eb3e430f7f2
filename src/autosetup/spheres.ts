/** Whether waves are measured, how, and where. */
import { isVacuum } from '../params/core/selectors.js';
import type { Choices } from './choices.js';
import { durationOf } from './duration.js';
import { clearShare } from './needs.js';
import type { Problem } from './problem.js';
import { round } from './rounding.js';

/** Outside the source, and several wavelengths out. Short waves need not go as far, and would cost more. */
function usualRadii({ mass, radius, pulse }: Problem): number[] {
  const inner = Math.max((pulse ? 12 : 20) * mass, 1.5 * radius, radius + 10 * (pulse?.length ?? 0));
  const gap = pulse ? Math.max(4 * mass, 5 * pulse.length) : 10 * mass;
  return [0, 1, 2].map((n) => inner + n * gap);
}

/** The radii that the grids must serve. There are none without `wave_extract`. */
export function chooseExtraction(choices: Choices, problem: Problem): number[] {
  const { params } = choices;
  const given = [params.rad1, params.rad2, params.rad3].filter((each) => each > 0);
  const radii = given.length > 0 ? given : usualRadii(problem);
  // A run that stops early ends before the waves have left.
  const isShort = params.tfinal > 0 && params.tfinal < 0.9 * durationOf(params, problem, radii).time;
  if (given.length > 0) choices.choose('The file sets a sphere.', { wave_extract: true });
  else if (problem.radiates && params.stopwhen.length === 0 && !isShort)
    choices.choose('The data give off waves.', { wave_extract: true });
  return params.wave_extract ? radii : [];
}

/** Unless the file asks for them, faint ones are left out, since they are hard to tell from noise. */
function hasGravitationalWaves(choices: Choices, { pulse, holes }: Problem): boolean {
  if (choices.params.spacetime !== 'dynamic') return false;
  if (!pulse || pulse.waveMass > 0 || holes.length > 1) return true;
  // Fitted to an electromagnetic dipole, which sends 7% of its energy into gravity, and a flattened scalar pulse.
  const share = (0.2 * pulse.unevenness * pulse.mass) / pulse.length;
  return choices.isGiven('wave_extract') ? pulse.unevenness > 1e-10 : share > 0.004;
}

/** Once the grid is known. If the file has made it small, the spheres shrink to fit. */
export function chooseSpheres(choices: Choices, problem: Problem, radii: readonly number[]): void {
  const { params } = choices;
  if (radii.length === 0) return;
  if (!isVacuum(params) && !hasGravitationalWaves(choices, problem))
    choices.choose('The matter carries away all the energy, or next to all.', { wavextract_method: 'none' });
  choices.choose('Gravitational waves are read from the curvature.', { wavextract_method: 'weyl' });
  choices.choose('The wave files have a row for every step at the spheres.', { wavextract_every: 0 });
  if (params.rad1 + params.rad2 + params.rad3 > 0) return;
  const edge = Math.min(params.Nrtotal * params.dr0, (params.Nztotal * params.dz0) / (params.eqsym ? 1 : 2));
  const [rad1, rad2, rad3] = radii.map((radius) =>
    round(radius * Math.min(1, (clearShare * edge) / Math.max(...radii))),
  );
  choices.choose('The spheres lie outside the source, and far enough out for its waves.', { rad1, rad2, rad3 });
}
