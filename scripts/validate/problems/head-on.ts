/** Two equal holes merge. The remnant rings as Schwarzschild does, and the energy adds up. */
import { reported, within, withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  frequency: 'Frequency of the ringing, M ω',
  damping: 'Its damping',
  budget: 'ADM mass, less the final mass and the radiated energy',
  energy: 'Radiated energy',
  boosted: 'Boosted holes: radiated energy, over the ADM mass less the final mass',
};

/** Each has momentum 0.3, which is two thirds of its mass. */
const boostedHoles = [
  'idata=BowenYork',
  'BH1mass=0.35',
  'BH2mass=0.35',
  'BH1Z=6',
  'BH2Z=-6',
  'BH1momentum=-0.3',
  'BH2momentum=0.3',
  'zbox1=6',
  'z_ah1=6',
  'Nl1=7',
  'mass_ADM_Vol=.true.',
];

export const problem: Problem = {
  name: 'head-on',
  coarser: 0.75,
  checks: [
    withinPercent(quantities.frequency, 0.373672, 0.1),
    withinPercent(quantities.damping, 0.088962, 2),
    within(quantities.budget, 0, 7e-5),
    reported(quantities.energy),
    withinPercent(quantities.boosted, 1, 2),
  ],
  secondsAllowed: 300,
  measure(runner) {
    const { record, path } = runner.finishedRun();
    const { ah_mass_SP0: mass, energy_psi4_infinity: energy } = record.results;
    const { frequency, damping } = runner.ringdown(path('psi4_20.tl'), mass);
    const boosted = runner.finishedRun('boosted', boostedHoles).record.results;
    return {
      [quantities.frequency]: frequency,
      [quantities.damping]: damping,
      [quantities.budget]: runner.params.BH1mass + runner.params.BH2mass - mass - energy,
      [quantities.energy]: energy,
      [quantities.boosted]: boosted.energy_psi4_infinity / (boosted.mass_ADM_Vol - boosted.ah_mass_SP0),
    };
  },
};
