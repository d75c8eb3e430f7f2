import { centralAmplitude, leastReach, weakStarWithAmplitude } from '../matter/complex/weak-star.js';
import type { InputProblems } from './input-problems.js';
import { hasEffect } from './relevance.js';
import type { Params } from './table.js';
import { brief } from './wording.js';

const matterOfData: Partial<Record<Params['idata'], string>> = {
  scalarpulse: 'scalar',
  complexpulse: 'complex',
  BHscalarpulse: 'scalar',
  BHcomplexpulse: 'complex',
  ReissnerNordstrom: 'electric',
  electricpulse: 'electric',
  BHelectricpulse: 'electric',
  bosonstar: 'complex',
  rotboson: 'complex',
};

function checkBosonStar(params: Params, problems: InputProblems): void {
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
    const heaviest = params.idata === 'rotboson' ? '0.044 complex_mass, at boson_L = 1' : '0.0765';
    problems.error(
      'boson_phi0',
      `boson_phi0 picks the star, and must be positive. The heaviest without self-interaction has ${heaviest}.`,
    );
  }
}

/** A strong star is wider than Newton's theory has it, so this misses some. The solver checks again. */
function checkRoomForStar(params: Params, problems: InputProblems): void {
  const isShrunk = params.complexpotential === 'phi4' && params.complex_lambda < 0;
  if (isShrunk || !problems.isValid('boson_L', 'boson_phi0', 'complexpotential', 'complex_mass', 'dr0', 'dz0')) return;
  const [l, m] = [params.boson_L, Math.abs(params.complex_mass)];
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

function checkRotatingStar(params: Params, problems: InputProblems): void {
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

export const isVacuum = ({ mattertype }: Params): boolean => mattertype.every((name) => name === 'vacuum');

export function checkWindingMethod({ boson_L, complexmethod }: Params, problems: InputProblems): void {
  if (boson_L === 0 || complexmethod !== 'first') return;
  problems.error(
    'complexmethod',
    'a field with boson_L > 0 is evolved only at second order in space. Set complexmethod = second.',
  );
}

export function checkMatter(params: Params, problems: InputProblems): void {
  const needed = matterOfData[params.idata];
  if (needed && !params.mattertype.includes(needed)) {
    if (problems.isValid('mattertype'))
      problems.error(
        'idata',
        `idata = ${params.idata} is made of the ${needed} field. Add it: mattertype = ${needed}.`,
      );
  } else if (params.idata === 'bosonstar' || params.idata === 'rotboson') {
    checkBosonStar(params, problems);
    if (params.idata === 'rotboson') checkRotatingStar(params, problems);
  }
  // An idle boson_L has been reset, unless a formula mentions it.
  if (params.boson_L > 0 && params.idata !== 'rotboson' && params.idata !== 'checkpoint') {
    problems.error(
      'boson_L',
      `the field of idata = ${params.idata} cannot wind. Write the number in the formula, and remove boson_L.`,
    );
  } else if (params.idata === 'rotboson') checkWindingMethod(params, problems);

  const isEccentric = needed === 'scalar' && params.scalarpulse_type === 'Baumgarte' && params.scalar_profile === '';
  if (isEccentric && params.scalar_sz0 >= 1) {
    problems.error(
      'scalar_sz0',
      "in Baumgarte's pulse scalar_sz0 is the squared eccentricity, and from 1 on the field does not fall off along z. Make it less than 1.",
    );
  }
  if (params.scalar_sz0 <= 0 && !isEccentric && hasEffect('scalar_sz0', params)) {
    problems.error('scalar_sz0', `scalar_sz0 must be greater than 0, not ${params.scalar_sz0}.`);
  }
  if (params.ELL_solver === 'none' && hasEffect('ELL_solver', params)) {
    problems.error(
      'ELL_solver',
      'these data or this slicing have an elliptic equation to solve. Remove ELL_solver = none.',
    );
  }
}
