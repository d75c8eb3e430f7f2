/** A spinning puncture keeps its mass and its spin. */
import { withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = { mass: 'Horizon mass, at its worst to 1000 M', spin: 'Angular momentum, likewise' };

export const problem: Problem = {
  name: 'kerr-long',
  coarser: 0.8,
  checks: [withinPercent(quantities.mass, 1, 0.2), withinPercent(quantities.spin, 0.6, 0.2)],
  measure(runner) {
    const { furthestFrom } = runner.finishedRun();
    return { [quantities.mass]: furthestFrom(1, 'ah_mass_SP.tl'), [quantities.spin]: furthestFrom(0.6, 'ah_J_SP.tl') };
  },
};
