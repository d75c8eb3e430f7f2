/** A Reissner-Nordström puncture keeps its horizon. */
import { within, withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  radius: 'Areal radius of the horizon, at its worst in 200 M',
  charge: 'Its charge, likewise',
  mass: 'Its mass, likewise',
};

export const problem: Problem = {
  name: 'charged-hole',
  coarser: 5 / 6,
  checks: [
    within(quantities.radius, 1.8, 1e-4),
    withinPercent(quantities.charge, 0.6, 0.01),
    within(quantities.mass, 1, 1e-4),
  ],
  measure(runner) {
    const { furthestFrom } = runner.finishedRun();
    const worst = (figure: string, exact: number): number => furthestFrom(exact, `ah_${figure}_SP.tl`);
    return {
      [quantities.radius]: Math.sqrt(worst('area', 4 * Math.PI * 1.8 ** 2) / (4 * Math.PI)),
      [quantities.charge]: worst('charge', 0.6),
      [quantities.mass]: worst('mass', 1),
    };
  },
};
