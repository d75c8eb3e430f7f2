import { describe, expect, test } from 'vitest';
import { nested, searching, twoHoles } from '../support/horizons.js';

const kerrArea = (a: number) => 8 * Math.PI * (1 + Math.sqrt(1 - a * a));

function expectBoth(figures: number[], exact: number, tolerance: number) {
  expect(figures).toHaveLength(2);
  for (const figure of figures) expect(Math.abs(figure / exact - 1)).toBeLessThan(tolerance);
}

describe('exact holes', () => {
  test.each([
    ['Kerr, a = 0.9', { ...nested(6, 1 / 128), idata: 'kerr', BH1spin: 0.9 }],
    [
      'Kerr, a = -0.6, with its own determinant',
      { ...nested(4, 1 / 64), idata: 'kerr', BH1spin: -0.6, factorhdet: false },
    ],
    [
      'Kerr-Schild, a = 0.9, v = 0.8',
      { ...nested(3, 1 / 32, false), idata: 'KerrSchild', BH1spin: 0.9, BH1velocity: 0.8 },
    ],
    [
      'Kerr-Schild away from the origin',
      { ...nested(3, 1 / 16, false), idata: 'KerrSchild', BH1spin: 0.5, BH1Z: 3, BH1velocity: -0.3 },
    ],
  ])('%s', async (_, settings) => {
    const { found } = await searching({ ...settings, angmom: true });
    expectBoth(found('area'), kerrArea(settings.BH1spin), 1e-5);
    expectBoth(found('J'), settings.BH1spin, 1e-5);
    expectBoth(found('mass'), 1, 1e-5);
  });

  test('flat space has none, and says why', async () => {
    const { found, lines } = await searching({ ...nested(2, 1 / 8), ahverbose: true });
    expect(found('area')).toEqual([0, 0]);
    expect(lines).toContain(' Apparent horizon not found at t = 0 (shoot): every sphere about the centre expands.');
  });
});

// Thornburg, Class. Quantum Grav. 21, 743 (2004), Table 2.
describe('the last common horizon', () => {
  test.each([true, false])('of Brill-Lindquist data is at z0 = 0.76619745, eqsym = %s', async (eqsym) => {
    const at = async (z0: number) => (await searching({ ...nested(3, 1 / 32, eqsym), ...twoHoles(z0) })).found('area');
    expectBoth(await at(0.76619), 196.407951, 1e-5);
    expect(await at(0.76621)).toEqual([0, 0]);
  });

  test('of Misner data is at mu = 1.365071172', async () => {
    const at = async (misner_mu: number) =>
      (await searching({ ...nested(3, 1 / 32), idata: 'Misner', misner_mu })).found('area');
    expectBoth(await at(1.36506), 409.549358, 1e-4);
    expect(await at(1.36508)).toEqual([0, 0]);
  });
});

describe('Holz waves', () => {
  const masses = async (brill_a0: number) =>
    (await searching({ ...nested(6, 1 / 32), idata: 'BrillWave', brill_a0 })).found('mass');

  test('give the outer surface at a = 12', async () => expectBoth(await masses(12), 4.658, 1e-4));

  test('first have a horizon at a = 11.82', async () => {
    expect(await masses(11.81)).toEqual([0, 0]);
    const [shot, spectral] = await masses(11.83);
    expect(shot).toBeGreaterThan(4.4);
    expect(spectral).toBeCloseTo(shot, 5);
  });
});

describe('two unequal holes', () => {
  const holes = (z0: number) => ({
    ...nested(4, 1 / 32, false),
    ...twoHoles(z0),
    BH2mass: 0.6,
    N_ah: 3,
    z_ah1: z0,
    z_ah2: -z0,
  });

  test('far apart have the masses m (1 + m′/2d), and no common horizon', async () => {
    const { found } = await searching(holes(1.2));
    expectBoth(found('mass', 1), 1 + 0.6 / 4.8, 1e-5);
    expectBoth(found('mass', 2), 0.6 * (1 + 1 / 4.8), 1e-5);
    expect(found('mass', 0)).toEqual([0, 0]);
  });

  test('close together keep their own horizons inside a common one, below the ADM mass', async () => {
    const { found, lines } = await searching(holes(0.4));
    const [common, first, second] = [0, 1, 2].map((index) => found('area', index));
    for (const areas of [common, first, second]) expectBoth(areas, areas[0], 1e-6);
    expectBoth(found('mass', 1), 1 + 0.6 / 1.6, 1e-3);
    expect(1.6 - found('mass', 0)[0]).toBeGreaterThan(0);
    expect(1.6 - found('mass', 0)[0]).toBeLessThan(0.005);
    expect(lines.filter((line) => line.includes('Common horizon found'))).toHaveLength(1);
  });
});

test.each([
  { ahzinit: 0.9 },
  { ahzinit: 3 },
  { aheccentric: 0.6 },
  { ahshootfirst: true, ahmaxiter: 1 },
  { ahNmodes: 200 },
])('the outer surface is found with %o', async (settings) => {
  const { found } = await searching({ ...nested(3, 1 / 32), ...twoHoles(0.6), ...settings });
  expectBoth(found('area'), 199.574685, 1e-6);
});
