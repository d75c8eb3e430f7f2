/** Refuses a rotating star that the other parameters rule out, or that the grid cannot hold. */
import type { InputProblems } from '../../params/input-problems.js';
import { brief } from '../../params/wording.js';
import { checkStar } from './star.js';
import type { StarParams } from './star.js';
import { centralAmplitude, leastReach, weakStarWithAmplitude } from './weak-star.js';

/** A strong star is wider than Newton's theory has it, so this misses some. The solver checks again. */
function checkRoomForStar(params: StarParams, problems: InputProblems): void {
  const isShrunk = params.complexpotential === 'phi4' && params.complex_lambda < 0;
  if (isShrunk || !problems.isValid('boson_L', 'boson_phi0', 'complexpotential', 'complex_mass', 'dr0', 'dz0')) return;
  const l = params.boson_L;
  const m = Math.abs(params.complex_mass);
  const needed = leastReach(l, m * Math.sqrt(2 * weakStarWithAmplitude(centralAmplitude(params), l, m).binding));
  for (const [name, spacing, reach] of [
    ['Nrtotal', 'dr0', params.Nrtotal * params.dr0],
    ['Nztotal', 'dz0', (params.Nztotal * params.dz0) / (params.eqsym ? 1 : 2)],
  ] as const) {
    if (reach >= needed || !problems.isValid(name)) continue;
    problems.error(
      name,
      `the grid is too small for this star: it reaches ${brief(reach, 3)}, and must reach well beyond ${brief(needed, 2)}. Raise ${name} or ${spacing}, or pick a more compact star with a larger boson_phi0.`,
    );
  }
}

export function checkRotatingStar(params: StarParams, problems: InputProblems): void {
  checkStar(params, problems, '0.044 complex_mass, at boson_L = 1');
  const refusals = [
    ['boson_L', params.boson_L === 0, 'a rotating star has boson_L = 1 or more. The one at rest is idata = bosonstar.'],
    ['angmom', !params.angmom, 'a rotating star has angular momentum. Set angmom = .true.'],
    [
      'shift',
      params.shift === 'none' || params.shift === 'zero',
      `a rotating star drags frames with a shift, which shift = ${params.shift} rules out. Set shift = static, or to a Gamma driver.`,
    ],
    [
      'bosongauss',
      params.bosongauss,
      'a pulse in a rotating star would break the momentum constraint. Remove bosongauss.',
    ],
  ] as const;
  for (const [name, isRefused, reason] of refusals)
    if (isRefused && problems.isValid(name)) problems.error(name, reason);
  checkRoomForStar(params, problems);
}
