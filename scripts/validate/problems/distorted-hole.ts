/** A hole in a Brill wave. The references are from a spectral solution outside the throat, which has no puncture. */
import { within } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  mass: 'ADM mass (against a spectral solution)',
  horizon: 'Horizon mass (the same)',
};

export const problem: Problem = {
  name: 'distorted-hole',
  coarser: 0.75,
  checks: [within(quantities.mass, 0.869659, 1e-5), within(quantities.horizon, 0.789007, 1e-5)],
  measure(runner) {
    const { mass_ADM_Vol, ah_mass_SP } = runner.run().record.results;
    return {
      [quantities.mass]: mass_ADM_Vol,
      [quantities.horizon]: ah_mass_SP,
    };
  },
};
