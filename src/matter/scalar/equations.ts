/** A real scalar field: its parameters and its potential. The equations are in ../klein-gordon.ts. */
import { is } from '../../params/condition.js';
import type { Values } from '../../params/condition.js';
import { choice, formula, real } from '../../params/entry.js';
import { formulaOf, parseFormula } from '../../params/formulas/parse.js';
import { matterModel } from '../../model/matter-model.js';
import type { Wave } from '../../params/rate.js';
import { coefficient } from '../../spacetime/variable.js';
import { derivativeBy, evaluation } from '../../symbolic/calculus.js';
import { square } from '../../symbolic/expr.js';
import { kleinGordon, methodHelp, polynomialPotential, potentialHelp, ratesOf, valueNamed } from '../klein-gordon.js';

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
  return (phi) => evaluation((leaf) => (leaf.kind === 'runtimeConstant' ? Number(values[leaf.name]) : phi))(curvature);
}

export const realScalar = matterModel({
  name: 'scalar',
  title: 'Real scalar field',
  summary: 'A real scalar field.',
  echoingArray: 'scalar_phi',
  potentials: ['scalar_V'],
  parameters: {
    scalarpotential: choice(['none', 'phi2', 'phi4'], { default: 'none', help: potentialHelp }),
    scalar_mass: real({
      default: 0,
      needs: [is('scalarpotential', 'phi2', 'phi4')],
      rate: rates.mass,
      help: 'Mass of the real field, in 1/length.',
    }),
    scalar_lambda: real({
      default: 0,
      needs: [is('scalarpotential', 'phi4')],
      rate: rates.selfCoupling,
      help: 'Quartic self-coupling of the real field.',
    }),
    scalar_V: formula({
      form: 'potential',
      replaces: ['scalarpotential', 'scalar_mass', 'scalar_lambda'],
      rate: { kind: 'mass', waves: [wave], squared: squaredMassOfFormula },
      isNew: true,
      help: 'Your own formula for the potential, as a function of the field phi. It replaces scalarpotential.',
    }),
    scalarmethod: choice(['first', 'second'], { default: 'second', restart: 'allowed', help: methodHelp }),
    scalardiss: real({
      default: 0.01,
      min: 0,
      restart: 'allowed',
      rate: rates.dissipation,
      help: 'Kreiss-Oliger dissipation on the real field.',
    }),
  },

  fields(params, spacetime) {
    const phi = valueNamed('scalar_phi');
    const mass = coefficient(params, 'scalar_mass');
    const lambda = coefficient(params, 'scalar_lambda');
    const V =
      formulaOf(params, 'scalar_V', phi) ?? polynomialPotential(params.scalarpotential, mass, lambda, square(phi));
    const settings = { isFirstOrder: params.scalarmethod === 'first', dissipation: coefficient(params, 'scalardiss') };
    return {
      ...kleinGordon([{ phi: 'scalar_phi', pi: 'scalar_pi', xi: 'scalar_xi' }], V, settings, spacetime),
      arrays: { scalar_V: V, scalar_VP: derivativeBy(phi)(V) },
    };
  },
});
