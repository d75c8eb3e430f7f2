/** A hole in a Brill wave. The references are from a spectral solution outside the throat, which has no puncture. */
import { between, within } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  mass: 'ADM mass (against a spectral solution)',
  horizon: 'Horizon mass (the same)',
  ratio: 'Horizon mass, over the ADM mass',
};

export const problem: Problem = {
  name: 'distorted-hole',
  coarser: 0.75,
  checks: [
    within(quantities.mass, 0.869659, 1e-5),
    within(quantities.horizon, 0.789007, 1e-5),
    between(quantities.ratio, 0, 1),
  ],
  measure(runner) {
    const { mass_ADM_Vol, ah_mass_SP } = runner.run().record.results;
    return {
      [quantities.mass]: mass_ADM_Vol,
      [quantities.horizon]: ah_mass_SP,
      [quantities.ratio]: ah_mass_SP / mass_ADM_Vol,
    };
  },
};
