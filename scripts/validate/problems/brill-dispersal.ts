/** A strong Brill wave leaves flat space behind, so its waves must carry off the whole ADM mass. */
import { parabolaTop } from '../parabola.js';
import { between, reported, withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  left: 'Kretschmann scalar left at the end, over its peak',
  share: 'Radiated energy, over the ADM mass',
  mass: 'ADM mass',
  first: 'Kretschmann scalar at the origin, at first',
  second: 'Its second peak',
};

/** The top of the parabola through the first sample that stands above both of its neighbours. */
function nextPeak(values: readonly number[]): number {
  const n = values.findIndex((value, k) => value > values[k - 1] && value >= values[k + 1]);
  return parabolaTop(values[n - 1], values[n], values[n + 1]);
}

export const problem: Problem = {
  name: 'brill-dispersal',
  coarser: 0.75,
  checks: [
    withinPercent(quantities.share, 1, 0.5),
    between(quantities.left, 0, 2e-6),
    reported(quantities.mass),
    withinPercent(quantities.first, 2300, 1),
    withinPercent(quantities.second, 500, 5),
  ],
  measure(runner) {
    const { record, rows } = runner.finishedRun();
    const { mass_ADM_Vol, energy_psi4_infinity } = record.results;
    const central = rows('kretschmann_central.tl').map(([, value]) => value);
    const last = (file: string): number => Math.abs(rows(file).at(-1)![1]);
    const left = ['max', 'min'].map((end) => last(`kretschmann_b0l${runner.params.Nl0}_${end}.tl`));
    return {
      [quantities.share]: energy_psi4_infinity / mass_ADM_Vol,
      [quantities.left]: Math.max(...left) / central[0],
      [quantities.mass]: mass_ADM_Vol,
      [quantities.first]: central[0],
      [quantities.second]: nextPeak(central),
    };
  },
};
