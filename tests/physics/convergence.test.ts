import { describe, expect, test } from 'vitest';
import { bump, puncture, square } from '../support/scenarios.js';
import { between, difference, largest, rms, simulate } from '../support/simulate.js';
import type { Settings, TestBackend } from '../support/simulate.js';

interface Study {
  size: number;
  points: number;
  time: number;
  inner: number;
  outer: number;
  /** dtfac at each of the two resolutions. */
  dtfac?: [number, number];
  backend?: TestBackend;
}

/** The order at which each constraint falls when the spacing falls by a third, away from the edge and any puncture. */
async function observedOrders(
  settings: Settings,
  names: string[],
  { size, points, time, inner, outer, dtfac = [0.5, 0.5], backend }: Study,
) {
  const norms = [];
  for (const [n, count] of [points, 1.5 * points].entries()) {
    const run = await simulate({ ...square(size, count), dtfac: dtfac[n], ...settings }, names, backend);
    run.evolveTo(time);
    norms.push(names.map((name) => rms(run.read(name).filter(between(inner, outer)))));
  }
  return names.map((name, n) => [name, Math.log(norms[0][n] / norms[1][n]) / Math.log(1.5)] as const);
}

const expectOrder = (orders: (readonly [string, number])[], expected: number) => {
  for (const [name, order] of orders) {
    expect(order, name).toBeGreaterThan(expected - 0.5);
    expect(order, name).toBeLessThan(expected + 1.2);
  }
};

const formulations: [string, Settings][] = [
  ['Lagrangian BSSN', {}],
  ['Eulerian BSSN', { bssnflavor: 'eulerian' }],
  ['Z4c', { formulation: 'z4c', kappa1: 0.1 }],
  ['CCZ4', { formulation: 'ccz4', kappa1: 0.1 }],
];
const orders = [
  ['two', 2],
  ['four', 4],
  ['six', 6],
  ['eight', 8],
] as const;
const plain = ['ham', 'mom_r', 'mom_z', 'CDelta_r', 'CDelta_z'];
const rotating = [...plain, 'mom_p', 'CDelta_p'];
const gauge = { ...puncture, ...bump };

/** RK4 is of fourth order, so beyond that the step must fall faster than the spacing. */
const steps = (order: number): [number, number] => (order <= 4 ? [0.4, 0.4] : [0.2, 0.1]);

describe.each(formulations)('%s', (_, formulation) => {
  test.each(orders)('converges at order %s on a gauge pulse', async (order, expected) => {
    const study = { size: 4.5, points: 36, time: 0.5, inner: 0, outer: 3, dtfac: steps(expected) };
    expectOrder(await observedOrders({ ...gauge, ...formulation, order }, plain, study), expected);
  });

  test.each(orders)('converges at order %s around a spinning hole', async (order, expected) => {
    const settings = { ...puncture, ...formulation, order, idata: 'kerr', angmom: true, BH1spin: 0.6 };
    const study = { size: 5, points: 40, time: 0.25, inner: 2.4, outer: 3.6, dtfac: steps(expected) };
    expectOrder(await observedOrders(settings, rotating, study), expected);
  });
});

test.each([true, false])('Kerr at a = 0.9 converges as a moving puncture, factorhdet = %s', async (factorhdet) => {
  const settings = { ...puncture, idata: 'kerr', angmom: true, BH1spin: 0.9, factorhdet };
  const study: Study = { size: 8, points: 96, time: 2, inner: 3, outer: 5, backend: 'mixed' };
  expectOrder(await observedOrders(settings, rotating, study), 4);
});

test.each<Settings>([
  { chimethod: false, nolambda: false, evolveKTH: true },
  { chipower: 4, evolveH: false, eta: 1.5 },
  { shift: 'Gammadrivershock1', driveradv: true, slicing: 'shockavoid2', eqsym: false, Nztotal: 150, lapse_z0: 0.4 },
])('the constraints converge with %o', async (switches) => {
  expectOrder(
    await observedOrders({ ...gauge, ...switches }, plain, { size: 6, points: 48, time: 1, inner: 0, outer: 3 }),
    4,
  );
});

test.each([
  ['icn', 2],
  ['rk4', 4],
] as const)('%s is of order %i in time', async (integrator, order) => {
  const lapses = [];
  for (const dtfac of [0.2, 0.1, 0.05]) {
    const run = await simulate({ ...square(6, 24), ...gauge, integrator, dtfac, geodiss: 0 }, ['alpha']);
    run.evolveTo(1);
    lapses.push(run.read('alpha'));
  }
  expect(Math.log2(rms(difference(lapses[0], lapses[1])) / rms(difference(lapses[1], lapses[2])))).toBeCloseTo(
    order,
    0,
  );
});

test.each([1, 2])('a small lapse pulse is the spherical wave of speed √f, for f = %i', async (gauge_f) => {
  const [a, time] = [1e-6, 2];
  const run = await simulate({ ...square(8, 64), ilapse: 'torus', lapsepert: 'gauss', lapse_a0: a, gauge_f }, [
    'alpha',
  ]);
  run.evolveTo(time);
  const g = (x: number) => x * Math.exp(-x * x);
  const errors = run.read('alpha').map(({ r, z, value }) => {
    const [R, travelled] = [Math.hypot(r, z), Math.sqrt(gauge_f) * time];
    return { r, z, value: (value - 1) / a - (g(R - travelled) + g(R + travelled)) / (2 * R) };
  });
  expect(largest(errors)).toBeLessThan(5e-4);
});

test('the constraint is as smooth next to the axis as away from it when there is a shift', async () => {
  const run = await simulate({ ...square(8, 64), ...puncture, idata: 'schwarzschild' }, ['ham']);
  run.evolveTo(2.5);
  const [first, second] = run.read('ham').filter(({ z }) => z === 1.5625);
  expect(Math.abs(first.value / second.value - 1)).toBeLessThan(0.2);
});

test('with a shift the constraints keep fourth order in the first column', async () => {
  const names = ['ham', 'mom_r'];
  const sizes = [];
  for (const points of [64, 128]) {
    const run = await simulate({ ...square(4, points), ...gauge }, names);
    run.evolveTo(0.5);
    const firstColumn = ({ r, z }: { r: number; z: number }) => r < 4 / points && z < 2;
    sizes.push(names.map((name) => largest(run.read(name).filter(firstColumn))));
  }
  names.forEach((name, n) => expect(Math.log2(sizes[0][n] / sizes[1][n]), name).toBeGreaterThan(3.8));
});
