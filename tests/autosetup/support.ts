import { sourceFromText } from '../../src/params/source.js';
import { setUp } from '../../src/run/setup.js';
import type { Request } from '../../src/run/setup.js';
import { parameterText } from '../support/settings.js';
import type { Settings } from '../support/settings.js';

export const requestFor = (settings: Settings): Request => ({
  source: sourceFromText('a.par', parameterText({ autosetup: 'standard', ...settings })),
  overrides: [],
  workers: 1,
});

/** As `--check` does. */
export const checked = (settings: Settings) => setUp(requestFor(settings));

export const pair = { idata: 'BrillLindquist', N_BH: 2, BH1mass: 0.5, BH2mass: 0.5, BH1Z: 3, BH2Z: -3 };

/** Problems whose every length is in the unit `L`. */
export const scalable = (L: number): Record<string, Settings> => ({
  'a spinning hole': { idata: 'kerr', BH1mass: L, BH1spin: 0.7 * L },
  'unequal holes': { ...pair, BH1mass: 0.8 * L, BH2mass: 0.2 * L, BH1Z: 0.6 * L, BH2Z: -2.4 * L },
  'a charged hole': { idata: 'ReissnerNordstrom', BH1mass: L, BH1charge: 0.6 * L },
  'a Brill wave': { idata: 'BrillWave', brill_a0: 1 / L ** 2, brill_sr0: L, brill_sz0: L },
  'a formula': { idata: 'scalarpulse', scalar_profile: `"0.1*sech((rr/${L})^2)"` },
  'a star': { idata: 'bosonstar', boson_phi0: 0.05, complex_mass: 1 / L },
});
