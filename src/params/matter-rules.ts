import type { Findings } from './findings.js';
import { hasEffect } from './relevance.js';
import type { Params } from './table.js';

const matterOfData: Partial<Record<Params['idata'], string>> = {
  scalarpulse: 'scalar',
  complexpulse: 'complex',
  BHscalarpulse: 'scalar',
  BHcomplexpulse: 'complex',
  bosonstar: 'complex',
  rotboson: 'complex',
};

function checkBosonStar(params: Params, findings: Findings): void {
  if (
    findings.isSound('complexpotential', 'complex_mass') &&
    (params.complexpotential === 'none' || params.complex_mass === 0)
  ) {
    const culprit = params.complexpotential === 'none' ? 'complexpotential' : 'complex_mass';
    findings.error(
      culprit,
      'only a massive field is bound by its gravity. Set complexpotential = phi2 or phi4, and complex_mass.',
    );
  }
  if (params.boson_phi0 <= 0 && findings.isSound('boson_phi0')) {
    findings.error(
      'boson_phi0',
      'boson_phi0 picks the star, and must be positive. The heaviest without self-interaction has 0.0765.',
    );
  }
}

export function checkMatter(params: Params, findings: Findings): void {
  const needed = matterOfData[params.idata];
  if (needed && !params.mattertype.includes(needed)) {
    if (findings.isSound('mattertype'))
      findings.error(
        'idata',
        `idata = ${params.idata} is made of the ${needed} field. Add it: mattertype = ${needed}.`,
      );
  } else if (params.idata === 'bosonstar') checkBosonStar(params, findings);

  const isEccentric = needed === 'scalar' && params.scalarpulse_type === 'Baumgarte' && params.scalar_profile === '';
  if (isEccentric && params.scalar_sz0 >= 1) {
    findings.error(
      'scalar_sz0',
      "in Baumgarte's pulse scalar_sz0 is the squared eccentricity, and from 1 on the field does not fall off along z. Make it less than 1.",
    );
  }
  if (params.scalar_sz0 <= 0 && !isEccentric && hasEffect('scalar_sz0', params)) {
    findings.error('scalar_sz0', `scalar_sz0 must be greater than 0, not ${params.scalar_sz0}.`);
  }
  if (params.ELL_solver === 'none' && hasEffect('ELL_solver', params)) {
    findings.error(
      'ELL_solver',
      'these data or this slicing have an elliptic equation to solve. Remove ELL_solver = none.',
    );
  }
}
