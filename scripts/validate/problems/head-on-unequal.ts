/** Unequal holes merge, each in its own box, and the remnant recoils. */
import { refinedBy } from '../../../src/study/resolutions.js';
import { orderOfConvergence } from '../convergence-order.js';
import { between, reported, within } from '../problem.js';
import type { Problem } from '../problem.js';
import type { Run } from '../runner.js';

const quantities = {
  drift: 'Largest relative change in the mass of either hole, to t = 5',
  merger: 'Time at which the common horizon is found',
  budget: 'ADM mass, less the final mass and the radiated energy',
  recoil: 'Recoil along z, in km/s, from R = 40',
  order: 'Its order of convergence',
  spread: 'Its largest change between the spheres, as a share',
};
const coarser = 5 / 6;
const finer = 4 / 3;
const speedOfLight = 299792.458;

const recoilIn = ({ rows, record }: Run, sphere = 3): number =>
  (-speedOfLight * rows('momentum_psi4.tl').at(-1)![sphere]) / record.results.ah_mass_SP0;

export const problem: Problem = {
  name: 'head-on-unequal',
  coarser,
  checks: [
    between(quantities.drift, 0, 1e-4),
    between(quantities.merger, 7, 9),
    within(quantities.budget, 0, 1e-4),
    reported(quantities.recoil),
    between(quantities.order, 3, 6),
    between(quantities.spread, 0, 0.02),
  ],
  measure(runner, coarse) {
    const run = runner.finishedRun();
    const { ah_mass_SP0: mass, energy_psi4_infinity: energy } = run.record.results;
    const changes = [1, 2].flatMap((hole) => {
      const masses = run.rows(`ah_mass_SP${hole}.tl`).filter(([time]) => time <= 5);
      return masses.map(([, value]) => Math.abs(value / masses[0][1] - 1));
    });
    const recoil = recoilIn(run);
    const rough = coarse?.[quantities.recoil] ?? NaN;
    const finest = coarse ? recoilIn(runner.finishedRun('finer', refinedBy(runner.params, finer))) : NaN;
    return {
      [quantities.drift]: Math.max(...changes),
      [quantities.merger]: run.rows('ah_mass_SP0.tl').find(([, value]) => value > 0)?.[0] ?? NaN,
      [quantities.budget]: runner.params.BH1mass + runner.params.BH2mass - mass - energy,
      [quantities.recoil]: recoil,
      [quantities.order]: orderOfConvergence([coarser, 1, finer], [rough, recoil, finest]),
      [quantities.spread]: Math.max(...[1, 2].map((sphere) => Math.abs(recoilIn(run, sphere) / recoil - 1))),
    };
  },
};
