import { either, is } from '../condition.js';
import { choice, integer, list, logical, real } from '../entry.js';
import { gaussian } from './gaussian.js';

export const matter = {
  mattertype: list({
    default: ['vacuum'],
    choices: ['vacuum', 'scalar', 'complex'],
    help: 'Matter fields, whose stress-energy tensors add: a real scalar field, a complex one, or both.',
  }),
};

const potentialHelp = 'Potential of the field: none (massless), phi2 (a mass term) or phi4 (self-interaction as well).';
const methodHelp = 'Write the wave equation at first order in space, evolving the gradient, or at second order.';

const scalar = is('mattertype', 'scalar');
const scalarPulse = [is('idata', 'scalarpulse')];

export const scalarField = {
  scalarpotential: choice(['none', 'phi2', 'phi4'], { default: 'none', needs: [scalar], help: potentialHelp }),
  scalar_mass: real({
    default: 0,
    needs: [scalar, is('scalarpotential', 'phi2', 'phi4')],
    help: 'Mass of the real field, in 1/length.',
  }),
  scalar_lambda: real({
    default: 0,
    needs: [scalar, is('scalarpotential', 'phi4')],
    help: 'Quartic self-coupling of the real field.',
  }),
  scalarmethod: choice(['first', 'second'], { default: 'second', needs: [scalar], help: methodHelp }),
  scalardiss: real({ default: 0.01, min: 0, needs: [scalar], help: 'Kreiss-Oliger dissipation on the real field.' }),
  scalarpulse_type: choice(['shell', 'torus', 'Baumgarte'], {
    default: 'shell',
    needs: scalarPulse,
    help: 'Shape of the initial pulse in the real field.',
  }),
  ...gaussian('scalar', 'the real field', scalarPulse),
};

const complex = is('mattertype', 'complex');
const complexPulse = is('idata', 'complexpulse');
const star = [is('idata', 'bosonstar', 'rotboson')];

export const complexField = {
  complexpotential: choice(['none', 'phi2', 'phi4'], { default: 'none', needs: [complex], help: potentialHelp }),
  complex_mass: real({
    default: 0,
    needs: [complex, is('complexpotential', 'phi2', 'phi4')],
    help: 'Mass of the complex field, in 1/length.',
  }),
  complex_lambda: real({
    default: 0,
    needs: [complex, is('complexpotential', 'phi4')],
    help: 'Quartic self-coupling of the complex field.',
  }),
  complexmethod: choice(['first', 'second'], { default: 'second', needs: [complex], help: methodHelp }),
  complexdiss: real({
    default: 0.01,
    min: 0,
    needs: [complex],
    help: 'Kreiss-Oliger dissipation on the complex field.',
  }),
  complexpulse_type: choice(['shell', 'torus'], {
    default: 'shell',
    needs: [complexPulse],
    help: 'Shape of the initial pulse in the complex field.',
  }),
  ...gaussian('complexR', 'the real part', [either([complexPulse, is('bosongauss', true)])]),
  ...gaussian('complexI', 'the imaginary part', [complexPulse]),
};

export const bosonStars = {
  boson_phi0: real({ default: 0, needs: star, help: 'Central amplitude of the field, which picks the star.' }),
  boson_factor: choice(['physical', 'harmonic'], {
    default: 'physical',
    needs: star,
    help: 'Whether boson_phi0 is the field itself (physical) or its coefficient of a unit spherical harmonic.',
  }),
  boson_omega: real({ default: 0, needs: star, help: 'Angular frequency at which the phase of the field turns.' }),
  boson_L: integer({
    default: 0,
    needs: [is('idata', 'rotboson')],
    help: 'Azimuthal winding number of a rotating star.',
  }),
  bosongauss: logical({ default: false, needs: star, help: 'Perturb the star with the complexR Gaussian.' }),
};
