import { expect, test } from 'vitest';
import { advectedPuncture, puncture, square } from '../support/scenarios.js';
import { largest, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

test('a spinning puncture settles, and keeps its mass and spin', async () => {
  const hole = { idata: 'kerr', angmom: true, BH1spin: 0.6, driveradv: true, dtfac: 0.4 };
  const run = await simulate(
    { ...square(20, 20), ...puncture, ...hole, Nl0: 4, ahfind: true, ahmethod: 'spectral' },
    ['C1'],
    'mixed',
  );
  const sizes = [40, 60].map((time) => (run.evolveTo(time), largest(run.read('C1', 'b0l4'))));
  run.simulation.record();
  expect(sizes[1] / sizes[0]).toBeCloseTo(1, 1);
  expect(run.reporter.results.ah_mass_SP).toBeCloseTo(1, 2);
  expect(run.reporter.results.ah_J_SP).toBeCloseTo(0.6, 2);
});

/** The errors in J and in the mass at t = 32 of a hole with M = 1 and J = 0.6, at a spacing of M/16. */
async function drift(settings: Settings) {
  const hole = { idata: 'kerr', angmom: true, BH1spin: 0.6, dtfac: 0.4, ahfind: true, ahmethod: 'spectral' };
  const run = await simulate(
    { ...square(24, 24), ...advectedPuncture, ...hole, Nl0: 4, ...settings },
    ['KTC1'],
    'mixed',
  );
  run.evolveTo(32);
  run.simulation.record();
  const { ah_J_SP, ah_mass_SP } = run.reporter.results;
  return { spin: Math.abs(ah_J_SP / 0.6 - 1), mass: Math.abs(ah_mass_SP - 1), read: run.read };
}

test.each(['four', 'six', 'eight'])('strong dissipation leaves the spin alone at order %s', async (order) => {
  const { spin, mass } = await drift({ order, geodiss: 0.1 });
  expect(spin).toBeLessThan(5e-3);
  expect(mass).toBeLessThan(5e-4);
});

test('at the default dissipation a higher order loses no more spin', async () => {
  const four = await drift({ order: 'four' });
  expect(four.spin).toBeLessThan(1e-3);
  for (const order of ['six', 'eight']) expect((await drift({ order })).spin, order).toBeLessThan(four.spin);
});

test('without a mirror, small levels hold the spin, and pass on no more of KTC1 than each can have', async () => {
  const { spin, read } = await drift({ eqsym: false, Nrtotal: 16, Nztotal: 30 });
  expect(spin).toBeLessThan(2e-3);
  // The Cartesian component r² KTC1 stays below 1. A level that took a finer one's KTC1 would have tens.
  for (const grid of ['b0l0', 'b0l2', 'b0l4'])
    expect(largest(read('KTC1', grid).map((point) => ({ ...point, value: point.r ** 2 * point.value })))).toBeLessThan(
      1,
    );
});

test('short waves in C1 die down where the edge of a box meets the axis', async () => {
  const hole = { idata: 'kerr', angmom: true, BH1spin: 0.6, dtfac: 0.4 };
  const run = await simulate({ ...square(10, 20), ...advectedPuncture, ...hole, Nl0: 3 }, ['C1'], 'mixed');
  const [early, late] = [40, 120].map((time) => {
    run.evolveTo(time);
    const axis = run.read('C1', 'b0l2').filter(({ r }) => r < 0.1);
    const v = axis.slice(-8).map(({ value }) => value);
    return Math.max(...[2, 3, 4, 5].map((n) => Math.abs(v[n - 2] - 4 * v[n - 1] + 6 * v[n] - 4 * v[n + 1] + v[n + 2])));
  });
  expect(late).toBeLessThan(early);
});
