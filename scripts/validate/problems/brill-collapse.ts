/** A Brill wave collapses, in three gauges. */
import { within, withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  adm: 'ADM mass',
  log: 'Horizon mass at t = 32, with 1+log slicing and no shift',
  shock: 'The same with shock-avoiding slicing',
  driver: 'The same with 1+log slicing and a Gamma driver',
};

export const problem: Problem = {
  name: 'brill-collapse',
  coarser: 0.75,
  checks: [
    within(quantities.adm, 1.77, 0.005),
    withinPercent(quantities.log, 1.7, 1),
    withinPercent(quantities.shock, 1.7, 1),
    withinPercent(quantities.driver, 1.7, 1),
  ],
  measure(runner) {
    const { results } = runner.finishedRun().record;
    const driver = ['shift=Gammadriver1', 'drivereta=10', 'drivercsi=0.2', 'driveradv=.true.', 'driverD0=.true.'];
    // This one breaks down on the coarser grid.
    const driven = runner.run('driver', driver).record;
    return {
      [quantities.adm]: results.mass_ADM_Vol,
      [quantities.log]: results.ah_mass_SP,
      [quantities.shock]: runner.finishedRun('shockavoid', ['slicing=shockavoid']).record.results.ah_mass_SP,
      [quantities.driver]: driven.status === 'finished' ? driven.results.ah_mass_SP : NaN,
    };
  },
};
