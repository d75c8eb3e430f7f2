/** A complex scalar field: two real components, with a potential in |φ|². */
import { either, is } from '../../params/condition.js';
import { choice, formula, integer, real } from '../../params/entry.js';
import { gaussian, gaussianNames } from '../../model/gaussian.js';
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

const complex = is('mattertype', 'complex');
const complexPulse = is('idata', 'complexpulse', 'BHcomplexpulse');
const realPulse = either([complexPulse, is('bosongauss', true)]);

const rates = ratesOf('complex', {
  name: 'the complex field',
  isFirstOrder: ({ complexmethod }) => complexmethod === 'first',
  initialValues: ['complexR_a0', 'complexI_a0', 'complexR_profile', 'complexI_profile'],
});

export const complexScalar = matterModel({
  name: 'complex',
  title: 'Complex scalar field',
  parameters: {
    complexpotential: choice(['none', 'phi2', 'phi4'], { default: 'none', needs: [complex], help: potentialHelp }),
    complex_mass: real({
      default: 0,
      needs: [complex, is('complexpotential', 'phi2', 'phi4')],
      rate: rates.mass,
      help: 'Mass of the complex field, in 1/length.',
    }),
    complex_lambda: real({
      default: 0,
      needs: [complex, is('complexpotential', 'phi4')],
      rate: rates.selfCoupling,
      help: 'Quartic self-coupling of the complex field.',
    }),
    boson_L: integer({
      default: 0,
      min: 0,
      max: 4,
      because: 'a negative one gives only the mirror image, and the solver does not find the thin rings of larger ones',
      needs: [complex, is('idata', 'rotboson', 'checkpoint')],
      help: 'The winding number l of a rotating boson star, whose field depends on the angle as exp(-i l phi).',
    }),
    complexmethod: choice(['first', 'second'], { default: 'second', needs: [complex], help: methodHelp }),
    complexdiss: real({
      default: 0.01,
      min: 0,
      needs: [complex],
      rate: rates.dissipation,
      help: 'Kreiss-Oliger dissipation on the complex field.',
    }),
    complexpulse_type: choice(['shell', 'torus'], {
      default: 'shell',
      needs: [realPulse],
      help: 'Shape of the initial pulse in the complex field.',
    }),
    complexR_profile: formula({
      form: 'profile',
      replaces: gaussianNames('complexR'),
      needs: [realPulse],
      help: 'The real part of the pulse, in place of the Gaussian.',
    }),
    complexI_profile: formula({
      form: 'profile',
      replaces: gaussianNames('complexI'),
      needs: [complexPulse],
      help: 'The imaginary part, in place of the Gaussian.',
    }),
    ...gaussian('complexR', 'the real part', [realPulse]),
    ...gaussian('complexI', 'the imaginary part', [complexPulse]),
  },
  defining: ['complexpotential', 'complex_mass', 'complex_lambda', 'boson_L'],

  fields(params, spacetime) {
    const components = ['R', 'I'].map((part) => ({
      phi: `complex_phi${part}`,
      pi: `complex_pi${part}`,
      xi: `complex_xi${part}`,
    }));
    const [[phiR, piR], [phiI, piI]] = components.map(({ phi, pi }) => [valueNamed(phi), valueNamed(pi)]);
    const norm2 = scalar`${phiR} ${phiR} + ${phiI} ${phiI}`;
    const [mass, lambda] = [coefficient(params, 'complex_mass'), coefficient(params, 'complex_lambda')];
    const V = polynomialPotential(params.complexpotential, mass, lambda, norm2);
    const winding = windingOf(params.boson_L);
    const stored = inStoredFields(winding);
    const settings = {
      winding,
      isFirstOrder: params.complexmethod === 'first',
      dissipation: coefficient(params, 'complexdiss'),
    };
    // The Noether current of the phase.
    const density = stored(scalar`${phiR} ${piI} - ${phiI} ${piR}`);
    const [R, I] = [phiR, phiI].map(stored);
    const flux = tensor(
      'i',
    )`${spacetime.inverse}^ij (${I} ${woundGradient(winding, R)}_j - ${R} ${woundGradient(winding, I)}_j)`;
    return {
      ...kleinGordon(components, V, settings, spacetime),
      arrays: {
        ...{
          complex_V: stored(V),
          complex_VPR: stored(derivativeBy(phiR)(V)),
          complex_VPI: stored(derivativeBy(phiI)(V)),
        },
        ...{ complex_phi_norm: sqrt(stored(norm2)), complex_Bdens: density },
        ...{ complex_Bflux_r: vectorPart(flux, 'r'), complex_Bflux_z: vectorPart(flux, 'z') },
      },
      charges: { complex_NB: density },
    };
  },
});
