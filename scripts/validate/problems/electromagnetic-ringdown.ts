/** The l = 1 electromagnetic mode of Schwarzschild, on the largest sphere. */
import { withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = { frequency: 'Frequency of the l = 1 mode, M Re ω', damping: 'Its damping, −M Im ω' };

export const problem: Problem = {
  name: 'electromagnetic-ringdown',
  coarser: 0.75,
  checks: [withinPercent(quantities.frequency, 0.248263, 1), withinPercent(quantities.damping, 0.092488, 1)],
  measure(runner) {
    const { record, path } = runner.run();
    if (record.status !== 'finished') throw new Error(record.error);
    const flags = ['--column', '3', '--mass', `${runner.params.BH1mass}`, '--json'];
    const { fits } = JSON.parse(runner.command('ringdown', ['ringdown', path('phi2_10_im.tl'), ...flags]));
    const [{ frequency, damping }] = fits[0].modes;
    return { [quantities.frequency]: frequency, [quantities.damping]: damping };
  },
};
