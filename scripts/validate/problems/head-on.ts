/** Two equal holes merge. The remnant rings as Schwarzschild does, and the energy adds up. */
import { reported, within, withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  frequency: 'Frequency of the ringing, M ω',
  damping: 'Its damping',
  budget: 'ADM mass, less the final mass and the radiated energy',
  energy: 'Radiated energy',
};

export const problem: Problem = {
  name: 'head-on',
  coarser: 0.75,
  checks: [
    withinPercent(quantities.frequency, 0.373672, 0.1),
    withinPercent(quantities.damping, 0.088962, 2),
    within(quantities.budget, 0, 7e-5),
    reported(quantities.energy),
  ],
  secondsAllowed: 300,
  measure(runner) {
    const { record, path } = runner.finishedRun();
    const { ah_mass_SP0: mass, energy_psi4_infinity: energy } = record.results;
    const { frequency, damping } = runner.ringdown(path('psi4_20.tl'), mass);
    return {
      [quantities.frequency]: frequency,
      [quantities.damping]: damping,
      [quantities.budget]: runner.params.BH1mass + runner.params.BH2mass - mass - energy,
      [quantities.energy]: energy,
    };
  },
};
