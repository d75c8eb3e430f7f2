/** Unequal holes merge, each in its own box, and the remnant recoils. */
import { refinedBy } from '../../../src/study/resolutions.js';
import { between, reported, within } from '../problem.js';
import type { Problem } from '../problem.js';
import type { Run } from '../runner.js';

const quantities = {
  drift: 'Largest relative change in the mass of either hole, to t = 5',
  merger: 'Time at which the common horizon is found',
  budget: 'ADM mass, less the final mass and the radiated energy',
  recoil: 'Recoil along z, in km/s, from R = 40',
  order: 'Its order of convergence',
};
const [middle, coarsest] = [5 / 6, 2 / 3];
const speedOfLight = 299792.458;

const recoilIn = ({ rows, record }: Run): number =>
  (-speedOfLight * rows('momentum_psi4.tl').at(-1)![3]) / record.results.ah_mass_SP0;

/** The power of the spacing that gives this ratio of successive differences. */
function orderFor(ratio: number): number {
  const ratioAt = (order: number): number => (coarsest ** -order - middle ** -order) / (middle ** -order - 1);
  let [low, high] = [0.01, 20];
  if (!(ratio > ratioAt(low) && ratio < ratioAt(high))) return NaN;
  while (high - low > 1e-3) {
    const order = (low + high) / 2;
    [low, high] = ratioAt(order) < ratio ? [order, high] : [low, order];
  }
  return low;
}

export const problem: Problem = {
  name: 'head-on-unequal',
  coarser: middle,
  checks: [
    between(quantities.drift, 0, 0.01),
    between(quantities.merger, 0, 20),
    within(quantities.budget, 0, 2e-4),
    reported(quantities.recoil),
    { quantity: quantities.order, target: '2 or more', passes: (order) => order >= 2 },
  ],
  measure(runner, coarse) {
    const run = runner.finishedRun();
    const { ah_mass_SP0: mass, energy_psi4_infinity: energy } = run.record.results;
    const changes = [1, 2].flatMap((hole) => {
      const masses = run.rows(`ah_mass_SP${hole}.tl`).filter(([time]) => time <= 5);
      return masses.map(([, value]) => Math.abs(value / masses[0][1] - 1));
    });
    const recoil = recoilIn(run);
    const medium = coarse?.[quantities.recoil] ?? NaN;
    const roughest = coarse ? recoilIn(runner.finishedRun('coarsest', refinedBy(runner.params, coarsest))) : NaN;
    return {
      [quantities.drift]: Math.max(...changes),
      [quantities.merger]: run.rows('ah_mass_SP0.tl').find(([, value]) => value > 0)?.[0] ?? NaN,
      [quantities.budget]: runner.params.BH1mass + runner.params.BH2mass - mass - energy,
      [quantities.recoil]: recoil,
      [quantities.order]: orderFor((roughest - medium) / (medium - recoil)),
    };
  },
};
