/** A puncture keeps its mass, and its slice ends on the trumpet of 1+log slicing. */
import { Matrix, solve } from 'ml-matrix';
import { withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = { mass: 'Horizon mass, at its worst to 1000 M', radius: 'Areal radius of the trumpet' };

export const problem: Problem = {
  name: 'trumpet',
  coarser: 0.75,
  checks: [withinPercent(quantities.mass, 1, 0.1), withinPercent(quantities.radius, 1.3124, 0.2)],
  measure(runner) {
    const run = runner.finishedRun();
    const { Nl0, Nrtotal, dz0 } = runner.params;
    const [alpha, psi, H] = ['alpha', 'psi', 'H'].map((name) => run.rows(`${name}_b0l${Nl0}.rl`).slice(-Nrtotal));
    // The cells next to the puncture are not resolved, so the radius is extrapolated to where the lapse vanishes.
    const points = alpha
      .map(([r, lapse], n) => ({
        lapse,
        radius: Math.hypot(r, dz0 / 2 ** (Nl0 + 1)) * psi[n][1] ** 2 * Math.sqrt(H[n][1]),
      }))
      .filter(({ lapse }) => lapse > 0.1 && lapse < 0.35);
    const powers = new Matrix(points.map(({ lapse }) => [1, lapse, lapse ** 2, lapse ** 3]));
    const inverseRadius = solve(powers, Matrix.columnVector(points.map(({ radius }) => 1 / radius))).get(0, 0);
    return { [quantities.mass]: run.furthestFrom(1, 'ah_mass_SP.tl'), [quantities.radius]: 1 / inverseRadius };
  },
};
