import { matterModels } from '../../matter/models.js';
import { is } from '../condition.js';
import { choice, list, logical, real } from '../entry.js';

export const matter = {
  mattertype: list({
    default: ['vacuum'],
    choices: ['vacuum', ...matterModels.map(({ name }) => name)],
    help: 'The kinds of matter, whose stress-energy tensors add.',
  }),
};

const star = [is('idata', 'bosonstar', 'rotboson')];

export const bosonStars = {
  boson_phi0: real({
    default: 0,
    needs: star,
    help: 'Central amplitude of the field, which picks the star. For a rotating star, that of the field over r^l.',
  }),
  boson_factor: choice(['physical', 'harmonic'], {
    default: 'physical',
    needs: star,
    help: 'Whether boson_phi0 is the field itself (physical) or its coefficient of a unit spherical harmonic.',
  }),
  boson_omega: real({
    default: 0,
    unused: 'the frequency follows from boson_phi0, and is reported',
    help: 'Angular frequency of the field.',
  }),
  bosongauss: logical({ default: false, needs: star, help: 'Perturb the star with the complexR Gaussian.' }),
};
