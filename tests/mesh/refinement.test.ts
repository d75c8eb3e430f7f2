import { describe, expect, test } from 'vitest';
import { denseOutputOf } from '../../src/evolve/dense-output.js';
import { gridName, positionOf } from '../../src/mesh/grid.js';
import { defaultParams } from '../support/table.js';
import { bump, puncture, square } from '../support/scenarios.js';
import { between, largest, rms, seededRandom, setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

/** Three boxes that overlap, one of them off the axis and two levels deep. `scale` multiplies the resolution. */
const boxes = (scale: number) => ({
  ...{ ...square(6, 24 * scale), eqsym: false, Nztotal: 44 * scale, Nl0: 1, Nb: 2 },
  ...{ Nl1: 2, rbox1: 2.6, zbox1: 1, Nrbox1: 22 * scale, Nzbox1: 23 * scale },
  ...{ Nl2: 1, zbox2: -2.5, Nrbox2: 16 * scale, Nzbox2: 20 * scale },
});

/** The error of a small lapse pulse against the exact spherical wave, on each grid, away from the outer edge. */
async function pulseErrors(settings: Settings, time: number, reach: number) {
  const a = 1e-7;
  const run = await simulate({ ilapse: 'torus', lapsepert: 'gauss', lapse_a0: a, ...settings }, ['alpha'], 'mixed');
  run.evolveTo(time);
  const g = (x: number) => x * Math.exp(-x * x);
  return run.simulation.hierarchy.states.map(({ strip }) => {
    const points = run.read('alpha', gridName(strip.grid)).filter(between(0, reach));
    const exact = (R: number) => (g(R - time) + g(R + time)) / (2 * R);
    return rms(points.map(({ r, z, value }) => ({ r, z, value: (value - 1) / a - exact(Math.hypot(r, z)) })));
  });
}

describe('convergence', () => {
  const orders = (coarse: number[], fine: number[]) => coarse.map((error, n) => Math.log2(error / fine[n]));

  test('a pulse that crosses two edges, at R = 2.5 and 5, is of fourth order on every level', async () => {
    const [coarse, fine] = [
      await pulseErrors({ ...square(10, 40), Nl0: 2 }, 6, 9),
      await pulseErrors({ ...square(10, 80), Nl0: 2 }, 6, 9),
    ];
    for (const order of orders(coarse, fine)) expect(order).toBeGreaterThan(3.5);
  });

  test('so is one that crosses overlapping boxes', async () => {
    const [coarse, fine] = [await pulseErrors(boxes(1), 2.5, 4.5), await pulseErrors(boxes(2), 2.5, 4.5)];
    expect(coarse).toHaveLength(5);
    for (const order of orders(coarse, fine)) expect(order).toBeGreaterThan(3.5);
  });

  test.each<Settings>([{ integrator: 'icn', order: 'two', dtfac: 0.25 }, { interporder: 'bilinear' }])(
    '%o is of lower order',
    async (change) => {
      const errors = (points: number) => pulseErrors({ ...square(8, points), Nl0: 1, ...change }, 5, 7);
      const [order] = orders(await errors(32), await errors(64));
      expect(order).toBeGreaterThan(change.interporder ? 0.8 : 1.8);
      expect(order).toBeLessThan(2.5);
    },
  );

  test('a strong pulse with a shift converges through two edges', async () => {
    const central = [];
    for (const points of [30, 60, 120]) {
      const run = await simulate({ ...square(10, points), ...puncture, ...bump, Nl0: 2 }, ['mom_z'], 'mixed');
      run.evolveTo(5);
      central.push(rms(run.read('mom_z', 'b0l1').filter(between(0, 4.5))));
    }
    expect(Math.log2(central[0] / central[2]) / 2).toBeGreaterThan(3.5);
  });

  test.each([0.5, 0.2])("an edge has the values of the fine grid's own stages, to fourth order, at H = %d", (H) => {
    const rate = (y: number) => Math.sin(y) + y * y;
    function step(y: number, dt: number) {
      const slopes = [0, 0.5, 0.5, 1].reduce(
        (all: number[], c, n) => [...all, rate(y + c * dt * (all[n - 1] ?? 0))],
        [],
      );
      const sums = [1, 2, 2, 1].reduce((all, weight, n) => [...all, all[n] + (weight * dt * slopes[n]) / 6], [y]);
      return { sums, outputs: [y + (dt * slopes[0]) / 2, y + (dt * slopes[1]) / 2, y + dt * slopes[2], sums[4]] };
    }
    const { weights: timeWeights } = denseOutputOf({ ...defaultParams, integrator: 'rk4' });
    function errors(dt: number) {
      const [{ sums }, first] = [step(0.4, dt), step(0.4, dt / 2)];
      return [step(0.4, H * dt), step(first.sums[4], H * dt)].flatMap(({ outputs }, half) =>
        outputs.map((y, stage) =>
          Math.abs(y - timeWeights(half / 2, H, stage).reduce((total, weight, n) => total + weight * sums[n], 0)),
        ),
      );
    }
    errors(0.01).forEach((error, n) => expect(error).toBeLessThan(errors(0.02)[n] / 14 + 1e-15));
  });
});

test.each<Settings>([
  { ...square(6, 24), Nl0: 2 },
  { ...square(6, 24), Nl0: 1, order: 'two', integrator: 'icn', dtfac: 0.25 },
  { ...square(6, 24), ...puncture, Nl0: 2, formulation: 'z4c', drivercsi: 1.1 },
  { ...boxes(1), ...puncture, shift: 'Gammadriver1' },
])('noise dies away across edges: case %#', async (settings) => {
  const run = await simulate(settings, ['KTB'], 'mixed');
  const random = seededRandom(1);
  run.perturb(() => 1e-8 * (2 * random() - 1));
  run.evolveTo(25);
  const early = rms(run.read('KTB', 'b0l1'));
  run.evolveTo(75);
  expect(rms(run.read('KTB', 'b0l1'))).toBeLessThan(early);
});

test('a coarse level takes on the accuracy of the one above it', async () => {
  const [[alone], [refined]] = [
    await pulseErrors(square(8, 32), 1, 2),
    await pulseErrors({ ...square(8, 32), Nl0: 1 }, 1, 2),
  ];
  expect(refined).toBeLessThan(alone / 10);
});

test('twelve levels keep flat space flat', async () => {
  const run = await simulate({ ...square(6, 10), Nl0: 11 }, ['trK']);
  run.simulation.advance();
  expect(largest(run.read('trK', 'b0l11'))).toBeLessThan(1e-12);
});

describe('layout', () => {
  const base = { dr0: 0.25, dz0: 0.25, Nrtotal: 32, Nztotal: 62, order: 'four', dtfac: 0.25 };
  const box = { Nb: 1, Nl1: 1, rbox1: 2.5, zbox1: -2.5, Nrbox1: 20, Nzbox1: 20 };

  test('boxes are placed as OllinAxis-BiB places them', () => {
    const { grids } = setUpWith({ ...base, ...box, Nb: 2, Nl2: 1, zbox2: 1.5, Nrbox2: 24, Nzbox2: 40 });
    // The first real points and the counts in its files for the same parameters.
    expect(
      grids.map((grid) => [gridName(grid), positionOf(grid.r, 0), grid.r.count, positionOf(grid.z, 0), grid.z.count]),
    ).toEqual([
      ['b0l0', 0.125, 32, -8, 65],
      ['b1l1', 1.1875, 23, -3.875, 23],
      ['b2l1', 0.0625, 24, -1.125, 43],
    ]);
  });

  test.each<[Settings, RegExp]>([
    [{ ...box, rbox1: 7 }, /box 1 spans r = 5.6875 to 8.4375.* It would fit with Nrbox1 = \d+, or with rbox1 = 6/],
    [{ ...box, rbox1: 1 }, /box 1 spans r = .* rbox1 = 1\./],
    [{ ...box, zbox1: -7.5 }, /box 1 spans z = .* zbox1 = -6/],
    [{ ...box, rbox1: 0, Nrbox1: 200 }, /box 1 spans r = .* Nrbox1 = \d+/],
    [{ ...box, Nzbox1: 1 }, /box 1 has too few points along z.* Nzbox1 at least \d+/],
    [{ ...box, Nl1: 2, Nrbox1: 8 }, /box 1 has too few points along r.* Nrbox1 at least \d+/],
    [{ Nl0: 2, Nztotal: 8 }, /box 0 have too few points along z.* Use \d+ or more/],
  ])('%o is refused, with remedies that work', async (change, expected) => {
    const message = await Promise.resolve()
      .then(() => setUpWith({ ...base, ...change }))
      .catch((error) => error.message);
    expect(message).toMatch(expected);
    const remedies = message.includes('Use')
      ? [['', 'Nztotal', /Use (\d+)/.exec(message)![1]]]
      : [...message.matchAll(/(N?[rz]box1) (?:=|at least) (-?\d+(?:\.\d+)?)/g)];
    for (const [, name, value] of remedies) {
      const run = await simulate({ ...base, ...bump, ...change, [name]: value }, ['trK']);
      run.evolveTo(0.25);
      expect(largest(run.read('trK'))).toBeLessThan(1);
    }
  });

  test('a box below the equator is refused under eqsym', () => {
    expect(() => setUpWith({ ...base, ...box, eqsym: true })).toThrow(/only z >= 0 is evolved/);
  });
});
