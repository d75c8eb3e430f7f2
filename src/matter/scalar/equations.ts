/** A real scalar field. */
import { is } from '../../params/condition.js';
import type { Values } from '../../params/condition.js';
import { choice, formula, real } from '../../params/entry.js';
import { formulaOf, parseFormula } from '../../params/formulas/parse.js';
import { gaussian, gaussianNames } from '../../model/gaussian.js';
import { matterModel } from '../../model/matter-model.js';
import type { Wave } from '../../params/rate.js';
import { coefficient } from '../../spacetime/variable.js';
import { derivativeBy, evaluation } from '../../symbolic/calculus.js';
import { square } from '../../symbolic/expr.js';
import { kleinGordon, methodHelp, polynomialPotential, potentialHelp, ratesOf, valueNamed } from '../klein-gordon.js';

const scalar = is('mattertype', 'scalar');
const scalarPulse = [is('idata', 'scalarpulse', 'BHscalarpulse')];

const wave: Wave = {
  name: 'the real field',
  isFirstOrder: ({ scalarmethod }) => scalarmethod === 'first',
  initialValues: ['scalar_a0', 'scalar_profile'],
};
const rates = ratesOf('scalar', wave);

/** V''(φ) of `scalar_V`. */
function squaredMassOfFormula(values: Values): (phi: number) => number {
  if (values.scalar_V === '') return () => 0;
  const field = valueNamed('scalar_phi');
  const byField = derivativeBy(field);
  const curvature = byField(byField(parseFormula(String(values.scalar_V), values, field)));
  return (phi) => evaluation((leaf) => (leaf.kind === 'uniform' ? Number(values[leaf.name]) : phi))(curvature);
}

export const realScalar = matterModel({
  name: 'scalar',
  title: 'Real scalar field',
  parameters: {
    scalarpotential: choice(['none', 'phi2', 'phi4'], { default: 'none', needs: [scalar], help: potentialHelp }),
    scalar_mass: real({
      default: 0,
      needs: [scalar, is('scalarpotential', 'phi2', 'phi4')],
      rate: rates.mass,
      help: 'Mass of the real field, in 1/length.',
    }),
    scalar_lambda: real({
      default: 0,
      needs: [scalar, is('scalarpotential', 'phi4')],
      rate: rates.selfCoupling,
      help: 'Quartic self-coupling of the real field.',
    }),
    scalar_V: formula({
      form: 'potential',
      replaces: ['scalarpotential', 'scalar_mass', 'scalar_lambda'],
      needs: [scalar],
      rate: { kind: 'mass', waves: [wave], squared: squaredMassOfFormula },
      help: 'The potential as a function of phi, in place of scalarpotential.',
    }),
    scalarmethod: choice(['first', 'second'], { default: 'second', needs: [scalar], help: methodHelp }),
    scalardiss: real({
      default: 0.01,
      min: 0,
      needs: [scalar],
      rate: rates.dissipation,
      help: 'Kreiss-Oliger dissipation on the real field.',
    }),
    scalarpulse_type: choice(['shell', 'torus', 'Baumgarte'], {
      default: 'shell',
      needs: scalarPulse,
      help: 'Shape of the initial pulse in the real field.',
    }),
    scalar_profile: formula({
      form: 'profile',
      replaces: gaussianNames('scalar'),
      needs: scalarPulse,
      help: 'The initial field, in place of the Gaussian.',
    }),
    ...gaussian('scalar', 'the real field', scalarPulse),
    scalar_sz0: real({
      default: 1,
      needs: scalarPulse,
      help: "Width along z of the Gaussian; in Baumgarte's pulse, the squared eccentricity.",
    }),
  },
  defining: ['scalarpotential', 'scalar_mass', 'scalar_lambda', 'scalar_V'],

  fields(params, spacetime) {
    const phi = valueNamed('scalar_phi');
    const [mass, lambda] = [coefficient(params, 'scalar_mass'), coefficient(params, 'scalar_lambda')];
    const V =
      formulaOf(params, 'scalar_V', phi) ?? polynomialPotential(params.scalarpotential, mass, lambda, square(phi));
    const settings = { isFirstOrder: params.scalarmethod === 'first', dissipation: coefficient(params, 'scalardiss') };
    return {
      ...kleinGordon([{ phi: 'scalar_phi', pi: 'scalar_pi', xi: 'scalar_xi' }], V, settings, spacetime),
      arrays: { scalar_V: V, scalar_VP: derivativeBy(phi)(V) },
    };
  },
});
