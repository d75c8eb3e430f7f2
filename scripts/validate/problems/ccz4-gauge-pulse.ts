/** The three formulations differ only where the constraints fail, so their solutions must meet as the grid is refined. */
import { refinedBy } from '../../../src/study/resolutions.js';
import { reported, within } from '../problem.js';
import type { Problem } from '../problem.js';
import type { Run } from '../runner.js';

const order = 'Order at which `trK` of CCZ4 approaches that of BSSN';
const formulations = ['BSSN', 'Z4c', 'CCZ4'];
/** The pulse passes through the origin at t = 5. */
const samples = [
  ['RMS of `ham`', 'ham_b0l0_nm2.tl', 5],
  ['RMS of `ham`', 'ham_b0l0_nm2.tl', 15],
  ['Central `ham`', 'ham_b0l0_origin.tl', 15],
  ['RMS of `mom_r`', 'mom_r_b0l0_nm2.tl', 15],
  ['RMS of `CDelta_r`', 'CDelta_r_b0l0_nm2.tl', 15],
] as const;
const norms = samples.flatMap(([label, file, time]) =>
  formulations.map((name) => ({ file, time, name, quantity: `${label} at t = ${time}, ${name}` })),
);

/** The root mean square along the equator, over all the output times. */
function gapBetween(...runs: [Run, Run]): number {
  const [first, second] = runs.map(({ rows }) => rows('trK_b0l0.rl'));
  return Math.sqrt(first.reduce((sum, [, value], n) => sum + (value - second[n][1]) ** 2, 0) / first.length);
}

export const problem: Problem = {
  name: 'ccz4-gauge-pulse',
  coarser: 0.8,
  checks: [within(order, 4, 0.3), ...norms.map(({ quantity }) => reported(quantity))],
  measure(runner) {
    const evolved = (name: string, factor = 1): Run =>
      runner.finishedRun(`${name}-${factor}`, [
        `formulation=${name.toLowerCase()}`,
        ...refinedBy(runner.params, factor),
      ]);
    const runs = Object.fromEntries(formulations.map((name) => [name, evolved(name)]));
    const coarseGap = gapBetween(evolved('BSSN', 0.5), evolved('CCZ4', 0.5));
    const figures: Record<string, number> = { [order]: Math.log2(coarseGap / gapBetween(runs.BSSN, runs.CCZ4)) };
    for (const { file, time, name, quantity } of norms)
      figures[quantity] = runs[name].rows(file).find(([t]) => Math.abs(t - time) < 1e-6)?.[1] ?? NaN;
    return figures;
  },
};
