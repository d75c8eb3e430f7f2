/** The heaviest rotating boson stars, and a lighter one that must stay as it is. */
import { parabolaTop } from '../parabola.js';
import { within, withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';
import type { Run, Runner } from '../runner.js';

const quantities = {
  mass: 'Greatest mass, l = 1',
  spin: 'Greatest J, l = 1',
  spinPerBoson: 'J / lN - 1 there',
  masses: 'ADM over Komar mass there, less 1',
  secondMass: 'Greatest mass, l = 2',
  secondSpin: 'Greatest J, l = 2',
  size: "Drift of the field's size in ten periods",
  lapse: 'Drift of the lapse',
  number: 'Drift of N',
  phase: 'Error of the real part, against cos ωt',
};

type Results = Run['record']['results'];

/** Three stars, evenly spaced in the logarithm of the amplitude. */
const starsAround = (runner: Runner, l: number, amplitude: number, ratio: number, more: string[] = []): Results[] =>
  [-1, 0, 1].map((n) => {
    const settings = [`boson_L=${l}`, `boson_phi0=${amplitude * ratio ** n}`, 'Nt=0', ...more];
    return runner.run(`l${l}-${n + 2}`, settings).record.results;
  });

/** The top of the parabola through three values, if the middle one is the greatest. */
function peakOf(stars: readonly Results[], name: string): number {
  const [before, middle, after] = stars.map((results) => results[name]);
  const isBracketed = middle > Math.max(before, after);
  return isBracketed ? parabolaTop(before, middle, after) : NaN;
}

/** The largest departure from `expected` of any point in any frame, over the largest first value. */
function departure(rows: number[][], expected: (frame: number) => number = () => 1): number {
  const count = rows.findIndex(([place], n) => n > 0 && place === rows[0][0]);
  const errors = rows.map(([, value], n) => Math.abs(value - rows[n % count][1] * expected(Math.floor(n / count))));
  return Math.max(...errors) / Math.max(...rows.slice(0, count).map(([, value]) => value));
}

function drifts(runner: Runner): Record<string, number> {
  const { record, rows } = runner.run();
  const { omega } = record.results;
  if (record.status !== 'finished' || record.time * omega < 20 * Math.PI) throw new Error('It ran under ten periods.');
  const { Nl0, Noutput1D, dtfac, dr0 } = runner.params;
  const equator = (name: string): number[][] => rows(`${name}_b0l${Nl0}.rl`);
  return {
    [quantities.size]: departure(equator('complex_phi_norm')),
    [quantities.lapse]: departure(equator('alpha')),
    [quantities.number]: departure(rows('complex_NB.tl').map(([, number]) => [0, number])),
    [quantities.phase]: departure(equator('complex_phiR'), (n) => Math.cos(omega * n * Noutput1D * dtfac * dr0)),
  };
}

export const problem: Problem = {
  name: 'rotating-star',
  coarser: 3 / 4,
  checks: [
    withinPercent(quantities.mass, 1.3155, 0.05),
    withinPercent(quantities.spin, 1.382, 0.1),
    within(quantities.spinPerBoson, 0, 1e-4),
    within(quantities.masses, 0, 1e-4),
    withinPercent(quantities.secondMass, 2.2159, 0.05),
    withinPercent(quantities.secondSpin, 4.81, 0.1),
    ...[quantities.size, quantities.lapse, quantities.number].map((quantity) => within(quantity, 0, 1e-4)),
    within(quantities.phase, 0, 3e-4),
  ],
  measure(runner) {
    const first = starsAround(runner, 1, 0.044, 1.1);
    const finer = [`dr0=${runner.params.dr0 / 2}`, `dz0=${runner.params.dz0 / 2}`];
    const second = starsAround(runner, 2, 0.044, 1.2, finer);
    const { angular_momentum, complex_NB, mass_ADM_Vol, mass_TK } = first[1];
    return {
      [quantities.mass]: peakOf(first, 'mass_ADM_Vol'),
      [quantities.spin]: peakOf(first, 'angular_momentum'),
      [quantities.spinPerBoson]: angular_momentum / complex_NB - 1,
      [quantities.masses]: mass_ADM_Vol / mass_TK - 1,
      [quantities.secondMass]: peakOf(second, 'mass_ADM_Vol'),
      [quantities.secondSpin]: peakOf(second, 'angular_momentum'),
      ...drifts(runner),
    };
  },
};
