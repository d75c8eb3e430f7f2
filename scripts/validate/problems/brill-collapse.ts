/** A Brill wave collapses, in three gauges. */
import { reported } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  adm: 'ADM mass',
  log: 'Horizon mass at t = 32, with 1+log slicing and no shift',
  shock: 'The same with shock-avoiding slicing',
  driver: 'Time reached with 1+log slicing and a Gamma driver',
};

export const problem: Problem = {
  name: 'brill-collapse',
  coarser: 0.75,
  checks: [
    reported(quantities.adm, '1.77'),
    reported(quantities.log, '1.70 in the end'),
    reported(quantities.shock, '1.70 in the end'),
    reported(quantities.driver, 'fails'),
  ],
  measure(runner) {
    const { results } = runner.finishedRun().record;
    const driver = ['shift=Gammadriver1', 'drivereta=1', 'driveradv=.true.', 'driverD0=.true.'];
    return {
      [quantities.adm]: results.mass_ADM_Vol,
      [quantities.log]: results.ah_mass_SP,
      [quantities.shock]: runner.finishedRun('shockavoid', ['slicing=shockavoid']).record.results.ah_mass_SP,
      [quantities.driver]: runner.run('driver', driver).rows('central_time.tl').at(-1)![0],
    };
  },
};
