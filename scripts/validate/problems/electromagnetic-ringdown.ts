/** The l = 1 electromagnetic mode of Schwarzschild, on the largest sphere. */
import { withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = { frequency: 'Frequency of the l = 1 mode, M Re ω', damping: 'Its damping, −M Im ω' };

export const problem: Problem = {
  name: 'electromagnetic-ringdown',
  coarser: 0.75,
  checks: [withinPercent(quantities.frequency, 0.248263, 0.3), withinPercent(quantities.damping, 0.092488, 0.3)],
  measure(runner) {
    const { path } = runner.finishedRun();
    const { frequency, damping } = runner.ringdown(path('phi2_10_im.tl'), runner.params.BH1mass);
    return { [quantities.frequency]: frequency, [quantities.damping]: damping };
  },
};
