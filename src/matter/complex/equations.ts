/** A complex scalar field: two real components, with a potential in |φ|². The equations are in ../klein-gordon.ts. */
import { holds, is } from '../../params/condition.js';
import type { Values } from '../../params/condition.js';
import type { InputProblems } from '../../params/input-problems.js';
import { choice, integer, real } from '../../params/entry.js';
import { matterModel } from '../../model/matter-model.js';
import { coefficient } from '../../spacetime/variable.js';
import { derivativeBy } from '../../symbolic/calculus.js';
import { vectorPart } from '../../symbolic/axisymmetry.js';
import { sqrt } from '../../symbolic/expr.js';
import { scalar, tensor } from '../../symbolic/notation.js';
import {
  inStoredFields,
  kleinGordon,
  methodHelp,
  polynomialPotential,
  potentialHelp,
  ratesOf,
  valueNamed,
} from '../klein-gordon.js';
import { windingOf, woundGradient } from '../winding.js';

const rates = ratesOf('complex', {
  name: 'the complex field',
  isFirstOrder: ({ complexmethod }) => complexmethod === 'first',
  initialValues: ['complexR_a0', 'complexI_a0', 'complexR_profile', 'complexI_profile'],
});

const mayWind = is('idata', 'rotboson', 'checkpoint');

function checkWindingMethod({ boson_L, complexmethod }: Values, problems: InputProblems): void {
  if (boson_L === 0 || complexmethod !== 'first') return;
  problems.error(
    'complexmethod',
    'a field with boson_L > 0 is evolved only at second order in space. Set complexmethod = second.',
  );
}

export const complexScalar = matterModel({
  name: 'complex',
  title: 'Complex scalar field',
  summary: 'A complex scalar field.',
  echoingArray: 'complex_phiR',
  potentials: ['complex_V'],
  parameters: {
    complexpotential: choice(['none', 'phi2', 'phi4'], { default: 'none', help: potentialHelp }),
    complex_mass: real({
      default: 0,
      needs: [is('complexpotential', 'phi2', 'phi4')],
      rate: rates.mass,
      help: 'Mass of the complex field, in 1/length.',
    }),
    complex_lambda: real({
      default: 0,
      needs: [is('complexpotential', 'phi4')],
      rate: rates.selfCoupling,
      help: 'Quartic self-coupling of the complex field.',
    }),
    boson_L: integer({
      default: 0,
      min: 0,
      max: 4,
      because:
        'a negative l gives only the mirror image of a star, and with a larger l the star is a ring too thin for ' +
        'the solver to find',
      needs: [mayWind],
      laterName: 'complex_l',
      isResetWhenIdle: true,
      help: 'The winding number l of a rotating boson star, whose field depends on the angle as exp(-i l phi).',
    }),
    complexmethod: choice(['first', 'second'], { default: 'second', restart: 'allowed', help: methodHelp }),
    complexdiss: real({
      default: 0.01,
      min: 0,
      restart: 'allowed',
      rate: rates.dissipation,
      help: 'Kreiss-Oliger dissipation on the complex field.',
    }),
  },
  results: {
    complex_NB: {
      label: 'Total boson number (complex_NB)',
      words: { quantity: 'Boson number', lengthPower: 2 },
      plot: { title: 'Boson number', symbol: 'N' },
    },
  },

  check(params, problems) {
    // Where boson_L has no effect it has been set to 0, unless a formula mentions it.
    if (params.boson_L > 0 && !holds(mayWind, params)) {
      const problem = `the field of idata = ${params.idata} cannot wind`;
      problems.error('boson_L', `${problem}. Write the number in the formula, and remove boson_L.`);
    } else if (params.idata !== 'checkpoint') checkWindingMethod(params, problems);
  },

  // A field that winds is stored under another name. So a checkpoint with this one has l = 0, whatever its boson_L.
  impliedBy: (savedFields): Values => (savedFields.includes('complex_phiR') ? { boson_L: 0 } : {}),

  restartFrom(params, saved, problems, path) {
    if (params.idata !== 'checkpoint' || params.boson_L === 0) return;
    if (saved.boson_L > 0) return checkWindingMethod(params, problems);
    problems.note('boson_L', `boson_L has no effect, since ${path} holds no rotating star.`);
    params.boson_L = 0;
  },

  fields(params, spacetime) {
    const components = ['R', 'I'].map((part) => ({
      phi: `complex_phi${part}`,
      pi: `complex_pi${part}`,
      xi: `complex_xi${part}`,
    }));
    const [phiR, phiI] = components.map(({ phi }) => valueNamed(phi));
    const [piR, piI] = components.map(({ pi }) => valueNamed(pi));
    const norm2 = scalar`${phiR} ${phiR} + ${phiI} ${phiI}`;
    const mass = coefficient(params, 'complex_mass');
    const lambda = coefficient(params, 'complex_lambda');
    const V = polynomialPotential(params.complexpotential, mass, lambda, norm2);
    const winding = windingOf(params.boson_L);
    const stored = inStoredFields(winding);
    const settings = {
      winding,
      isFirstOrder: params.complexmethod === 'first',
      dissipation: coefficient(params, 'complexdiss'),
    };
    // The phase of φ has a conserved Noether current. Its density is φ_R Π_I - φ_I Π_R.
    const density = stored(scalar`${phiR} ${piI} - ${phiI} ${piR}`);
    const [R, I] = [phiR, phiI].map(stored);
    // Its flux is γ^ij (φ_I ∂_j φ_R - φ_R ∂_j φ_I).
    const flux = tensor('i')`
      ${spacetime.inverse}^ij (${I} ${woundGradient(winding, R)}_j - ${R} ${woundGradient(winding, I)}_j)`;
    return {
      ...kleinGordon(components, V, settings, spacetime),
      arrays: {
        complex_V: stored(V),
        complex_VPR: stored(derivativeBy(phiR)(V)),
        complex_VPI: stored(derivativeBy(phiI)(V)),
        complex_phi_norm: sqrt(stored(norm2)),
        complex_Bdens: density,
        complex_Bflux_r: vectorPart(flux, 'r'),
        complex_Bflux_z: vectorPart(flux, 'z'),
      },
      charges: { complex_NB: density },
    };
  },
});
