/** A pulse of the real field at rest, alone or around a puncture. The constraint gives ψ. */
import { BH1mass, onePuncture, puncturePsi } from '../../initial/black-holes.js';
import { solvedData } from '../../initial/family.js';
import { isCentred, pulseNames, pulseOf, pulseParameters, shell, torus } from '../../initial/pulse.js';
import type { SliceData } from '../../model/initial-data.js';
import type { ParamsWith } from '../../model/module.js';
import { choice, formula, real } from '../../params/entry.js';
import { formulaOf } from '../../params/formulas/parse.js';
import type { InputProblems } from '../../params/input-problems.js';
import { scalarVariable } from '../../spacetime/variable.js';
import { exp, r, runtimeConstant, z } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar } from '../../symbolic/notation.js';
import { checkPotentialAtPuncture } from '../hole-with-pulse.js';
import { realScalar } from './equations.js';

const parameters = {
  scalarpulse_type: choice(['shell', 'torus', 'Baumgarte'], {
    default: 'shell',
    help: 'Shape of the initial pulse in the real field.',
  }),
  scalar_profile: formula({
    form: 'profile',
    replaces: pulseNames('scalar'),
    isNew: true,
    help: 'Your own formula for the initial field. It replaces the Gaussian.',
  }),
  ...pulseParameters('scalar', 'the real field'),
  scalar_sz0: real({
    default: 1,
    help: 'Width along z of the Gaussian. With scalarpulse_type = Baumgarte, it is the square of the eccentricity instead.',
  }),
};
type Params = ParamsWith<typeof parameters>;

function profileOf(params: Params): Expr {
  const pulse = pulseOf(params, 'scalar');
  const given = formulaOf(params, 'scalar_profile');
  if (given) return given;
  // In Baumgarte's family φ = a exp(-r² - (1 - ε²) z²), and scalar_sz0 is the squared eccentricity ε².
  if (params.scalarpulse_type === 'Baumgarte')
    return scalar`${pulse.amplitude} ${exp(scalar`- ${r} ${r} - (1 - ${runtimeConstant('scalar_sz0')}) ${z} ${z}`)}`;
  return params.scalarpulse_type === 'shell' && !isCentred(pulse) ? shell(pulse) : torus(pulse, params.eqsym);
}

const data = (params: Params): Pick<SliceData, 'matter'> => ({
  matter: [[scalarVariable('scalar_phi'), profileOf(params)]],
});

function check({ scalarpulse_type, scalar_profile, scalar_sz0 }: Params, problems: InputProblems): void {
  if (scalar_profile !== '') return;
  if (scalarpulse_type === 'Baumgarte' && scalar_sz0 >= 1) {
    problems.error(
      'scalar_sz0',
      "in Baumgarte's pulse scalar_sz0 is the squared eccentricity, and from 1 on the field does not fall off along z. Make it less than 1.",
    );
  }
  if (scalarpulse_type !== 'Baumgarte' && scalar_sz0 <= 0)
    problems.error('scalar_sz0', `scalar_sz0 must be greater than 0, not ${scalar_sz0}.`);
}

const shared = { title: realScalar.title, requires: [realScalar.name], check, data };

export const scalarPulse = solvedData({
  ...shared,
  name: 'scalarpulse',
  summary: 'A pulse of the real scalar field, at rest.',
  parameters,
});

export const holeWithScalarPulse = solvedData({
  ...shared,
  name: 'BHscalarpulse',
  summary: 'The pulse of scalarpulse, with a puncture at the origin.',
  parameters: { ...parameters, BH1mass },
  holes: onePuncture,
  background: () => puncturePsi,
  checkSetup: (params, problems, run) => checkPotentialAtPuncture(params, problems, run, data(params)),
});
