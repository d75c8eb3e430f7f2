/** A pulse of the complex field at rest, alone or around a puncture. The constraint gives ψ. */
import { BH1mass, onePuncture, puncturePsi } from '../../initial/black-holes.js';
import { solvedData } from '../../initial/family.js';
import { pulseNames, pulseOf, pulseParameters, shell, torus } from '../../initial/pulse.js';
import type { SliceData } from '../../model/initial-data.js';
import type { ParamsWith } from '../../model/module.js';
import { either, is } from '../../params/condition.js';
import { choice, formula } from '../../params/entry.js';
import { formulaOf } from '../../params/formulas/parse.js';
import { scalarVariable } from '../../spacetime/variable.js';
import type { Expr } from '../../symbolic/node.js';
import { checkPotentialAtPuncture } from '../hole-with-pulse.js';
import { complexScalar } from './equations.js';

/** A boson star lists the parameters of the real part too, and uses them if it is perturbed. */
const needs = [either([is('idata', 'complexpulse', 'BHcomplexpulse'), is('bosongauss', true)])];

export const pulseShape = {
  complexpulse_type: choice(['shell', 'torus'], {
    default: 'shell',
    needs,
    help: 'Shape of the initial pulse in the complex field.',
  }),
  complexR_profile: formula({
    form: 'profile',
    replaces: pulseNames('complexR'),
    needs,
    isNew: true,
    help: 'Your own formula for the real part of the pulse. It replaces the Gaussian.',
  }),
  ...pulseParameters('complexR', 'the real part', needs),
};

const parameters = {
  ...pulseShape,
  complexI_profile: formula({
    form: 'profile',
    replaces: pulseNames('complexI'),
    isNew: true,
    help: 'Your own formula for the imaginary part of the pulse. It replaces the Gaussian.',
  }),
  ...pulseParameters('complexI', 'the imaginary part'),
};
type Params = ParamsWith<typeof parameters>;

export function complexProfile(params: Params, part: 'R' | 'I'): Expr {
  const pulse = pulseOf(params, `complex${part}`);
  return (
    formulaOf(params, `complex${part}_profile`) ??
    (params.complexpulse_type === 'shell' ? shell(pulse) : torus(pulse, params.eqsym))
  );
}

const data = (params: Params): Pick<SliceData, 'matter'> => ({
  matter: [
    [scalarVariable('complex_phiR'), complexProfile(params, 'R')],
    [scalarVariable('complex_phiI'), complexProfile(params, 'I')],
  ],
});

const shared = { title: complexScalar.title, requires: [complexScalar.name], data };

export const complexPulse = solvedData({
  ...shared,
  name: 'complexpulse',
  summary: 'A pulse of the complex scalar field, at rest.',
  parameters,
});

export const holeWithComplexPulse = solvedData({
  ...shared,
  name: 'BHcomplexpulse',
  summary: 'The pulse of complexpulse, with a puncture at the origin.',
  parameters: { ...parameters, BH1mass },
  holes: onePuncture,
  background: () => puncturePsi,
  checkSetup: (params, problems, run) => checkPotentialAtPuncture(params, problems, run, data(params)),
});
