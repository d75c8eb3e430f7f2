import { beforeAll, describe, expect, test } from 'vitest';
import { bump, puncture, square } from '../support/scenarios.js';
import { between, difference, largest, setUpWith, simulate } from '../support/simulate.js';
import type { Point, Settings } from '../support/simulate.js';

const base = { ...square(6, 32), ...puncture, ...bump };

async function after(time: number, settings: Settings, ...names: string[]) {
  const run = await simulate({ ...base, ...settings }, names);
  run.evolveTo(time);
  return names.map((name) => run.read(name));
}
const inside = (points: Point[]) => largest(points.filter(between(0, 3.5)));
const evolvedWith = (settings: Settings) => setUpWith({ ...base, ...settings }).layout.evolved.map(({ name }) => name);

describe('a switch of the formulation', () => {
  let standard: Point[];
  beforeAll(async () => {
    [standard] = await after(0.75, {}, 'B_PHYS');
  });

  test.each<Settings>([
    { chimethod: false },
    { chipower: 4 },
    { eta: 1.5 },
    { evolveH: false },
    { evolveKTH: true },
    { nolambda: false },
    { noDelta_r: true },
    { noDelta_z: true },
    { shiftadvect: false },
    { formulation: 'z4c' },
    { geodiss: 0.05 },
    { integrator: 'icn', dtfac: 0.25 },
    { order: 'six' },
  ])('%o changes the truncation error and not the solution', async (change) => {
    const [changed] = await after(0.75, change, 'B_PHYS');
    expect(inside(difference(standard, changed))).toBeGreaterThan(1e-9);
    expect(inside(difference(standard, changed))).toBeLessThan(2e-3);
  });

  test.each<[Settings, string[], string[]]>([
    [{ chimethod: false }, ['phi'], ['chi']],
    [{ evolveH: false }, ['A-H'], ['A', 'H']],
    [{ evolveKTH: true }, ['KTA', 'KTH'], ['KTA-KTH']],
    [{ nolambda: false }, ['lambda', 'Alambda'], ['A', 'KTA-KTH']],
    [{ noDelta_z: true }, [], ['Delta_z']],
    [{ angmom: true, noDelta_p: true }, ['C1', 'C2', 'KTC1', 'KTC2', 'beta_p', 'dtbeta_p'], []],
    [{ formulation: 'z4c' }, ['z4theta'], []],
    [{ slicing: 'static' }, [], ['alpha']],
    [{ shift: 'zero' }, [], ['beta_r', 'beta_z', 'dtbeta_r', 'dtbeta_z']],
  ])('%o evolves %o and not %o', (change, gained, lost) => {
    const [standard, changed] = [evolvedWith({}), evolvedWith(change)];
    expect(changed.filter((name) => !standard.includes(name))).toEqual(gained);
    expect(standard.filter((name) => !changed.includes(name))).toEqual(lost);
  });

  test.each<Settings>([{}, { evolveH: false }, { evolveKTH: true, nolambda: false }])(
    '%o keeps det γ̃ and tr Ã',
    async (change) => {
      const [A, B, H, C, KA, KB, KH, KC] = await after(0.75, change, 'A', 'B', 'H', 'C', 'KTA', 'KTB', 'KTH', 'KTC');
      A.forEach(({ r, value: a }, n) => {
        const minor = a * B[n].value - (r * C[n].value) ** 2;
        const inPlane = B[n].value * KA[n].value + a * KB[n].value - 2 * r * r * C[n].value * KC[n].value;
        expect(minor * H[n].value).toBeCloseTo(1, 13);
        expect(inPlane / minor + KH[n].value / H[n].value).toBeCloseTo(0, 13);
      });
    },
  );

  test('the Eulerian flavour lets the determinant evolve', async () => {
    const [det] = await after(0.75, { bssnflavor: 'eulerian' }, 'hdet');
    expect(Math.abs(det[0].value - 1)).toBeGreaterThan(0.01);
  });

  test('factorhdet moves the determinant into psi, and leaves the physical slice', async () => {
    const kerr = { idata: 'kerr', angmom: true, BH1spin: 0.9 };
    const [factored, plain] = [
      await after(0, kerr, 'H', 'H_PHYS', 'KC1'),
      await after(0, { ...kerr, factorhdet: false }, 'H', 'H_PHYS', 'KC1'),
    ];
    expect(largest(difference(factored[0], plain[0]))).toBeGreaterThan(0.1);
    for (const n of [1, 2]) expect(largest(difference(factored[n], plain[n]))).toBeLessThan(1e-12 * largest(plain[n]));
  });

  test('a background stays as it is', async () => {
    const [start, end] = [
      await after(0, {}, 'alpha', 'trK'),
      await after(0.75, { spacetime: 'background' }, 'alpha', 'trK'),
    ];
    expect(end).toEqual(start);
  });

  test.each(['Delta_r', 'Delta_z', 'Delta_p', 'z4theta'])(
    'kappa1 and kappa2 damp a violation in %s at their rate',
    async (name) => {
      const z4c = { ...square(6, 32), formulation: 'z4c', angmom: true, kappa1: 0.5, kappa2: 0.4, geodiss: 0 };
      const run = await simulate(z4c, [`s${name}`]);
      const shape = (r: number, z: number) => ({ Delta_r: r, Delta_z: z })[name] ?? 1;
      run.perturb((field, r, z) => (field === name ? 1e-8 * shape(r, z) : 0));
      const { r, z, value } = run.read(`s${name}`)[100];
      expect(value / (1e-8 * shape(r, z))).toBeCloseTo(name === 'z4theta' ? -0.5 * 2.4 : -1, 5);
    },
  );
});

describe('slicing', () => {
  // With no shift, each family has a first integral in the volume element ψ⁶.
  test.each<[string, (alpha: number) => number]>([
    ['harmonic', (alpha) => Math.log(alpha) / 1.5],
    ['1+log', (alpha) => alpha / 1.5],
    ['shockavoid', (alpha) => Math.log(alpha ** 2 + 0.5) / 2],
  ])('%s keeps its relation to the volume', async (slicing, integral) => {
    const settings = { slicing, gauge_f: 1.5, shift: 'none' };
    const [[start], [alpha, phi]] = [await after(0, settings, 'alpha'), await after(0.75, settings, 'alpha', 'phi')];
    expect(Math.abs(phi[0].value)).toBeGreaterThan(0.01);
    alpha.forEach(({ value }, n) =>
      expect(integral(value) - integral(start[n].value)).toBeCloseTo(6 * phi[n].value, 4),
    );
  });

  test.each(['harmonic', '1+log', 'shockavoid'])('%s, first and second order, with damping', async (slicing) => {
    const settings = { slicing, gauge_eta: 0.7, shift: 'none' };
    const [alpha, K, f, rate] = await after(0.375, settings, 'alpha', 'trK', 'falpha', 'salpha');
    expect(rate[0].value).toBeCloseTo(-f[0].value * K[0].value - 0.7 * Math.log(alpha[0].value), 12);
    const [f2, dtK, speed, first, second] = await after(
      0.375,
      { ...settings, slicing: `${slicing}2` },
      'falpha',
      'strK',
      'dtalpha',
      'salpha',
      'sdtalpha',
    );
    expect(first[0].value).toBe(speed[0].value);
    expect(second[0].value).toBeCloseTo(-f2[0].value * dtK[0].value - 0.7 * speed[0].value, 12);
  });
});

describe('shift', () => {
  const names = [
    'beta_r',
    'beta_z',
    'dtbeta_z',
    'Delta_z',
    'Delta0_z',
    'fdriver',
    'DIV_beta',
    'sbeta_z',
    'sdtbeta_z',
    'sDelta_z',
    'sfdriver',
  ];
  const slopes = ['beta_z', 'dtbeta_z', 'Delta_z', 'Delta0_z', 'fdriver'].flatMap((name) => [
    `DAr_${name}`,
    `DAz_${name}`,
  ]);
  const [xi, eta] = [0.6, 1];

  async function atOnePoint(settings: Settings, time = 0.375) {
    const arrays = await after(time, { drivercsi: xi, idata: 'testgw', ...settings }, ...names, ...slopes);
    return Object.fromEntries([...names, ...slopes].map((name, n) => [name, arrays[n][3 * 32 + 2].value]));
  }

  test.each(['1', '2', 'shock1', 'shock2'].flatMap((driver) => [false, true].map((on) => [driver, on] as const)))(
    'Gammadriver%s follows its equation, with driveradv and driverD0 %s',
    async (driver, on) => {
      const v = await atOnePoint({ shift: `Gammadriver${driver}`, driveradv: on, driverD0: on });
      const d0 = (name: string) => v[`s${name}`] - (on ? v.beta_r * v[`DAr_${name}`] + v.beta_z * v[`DAz_${name}`] : 0);
      const Delta = v.Delta_z - (on ? v.Delta0_z : 0);
      expect(Math.abs(v.beta_z)).toBeGreaterThan(1e-4);
      expect(d0('fdriver')).toBeCloseTo(driver.includes('shock') ? (-2 / 3) * v.fdriver * v.DIV_beta : 0, 12);
      expect(d0('beta_z')).toBeCloseTo(driver.endsWith('1') ? xi * v.fdriver * Delta - eta * v.beta_z : v.dtbeta_z, 12);
      const driving = xi * (v.fdriver * d0('Delta_z') + d0('fdriver') * Delta) - eta * v.dtbeta_z;
      expect(d0('dtbeta_z')).toBeCloseTo(driver.endsWith('1') ? 0 : driving, 12);
    },
  );

  test('Gammadriver0 keeps β - ξ Δ', async () => {
    const v = await atOnePoint({ shift: 'Gammadriver0', dtfac: 0.04 });
    expect(Math.abs(v.beta_z)).toBeGreaterThan(1e-4);
    expect(v.beta_z).toBeCloseTo(xi * (v.Delta_z - v.Delta0_z), 12);
  });

  test('dtbeta starts at ξ Δ, or at zero under driverD0', async () => {
    const [plain, subtracted] = [await atOnePoint({}, 0), await atOnePoint({ driverD0: true }, 0)];
    expect(Math.abs(plain.Delta_z)).toBeGreaterThan(1e-4);
    expect([plain.dtbeta_z, subtracted.dtbeta_z, subtracted.Delta0_z]).toEqual([xi * plain.Delta_z, 0, plain.Delta_z]);
  });

  test('shiftafter holds the shift until its time', async () => {
    expect((await atOnePoint({ shiftafter: 0.375 }, 0.375)).beta_z).toBe(0);
    expect((await atOnePoint({ shiftafter: 0.375 }, 0.4)).beta_z).not.toBe(0);
  });
});

describe('initial gauge', () => {
  const gauss = (x: number, width: number) => Math.exp(-((x / width) ** 2));
  const pulse = (prefix: string, r0: number, z0: number) =>
    Object.fromEntries(
      Object.entries({ a0: 0.1, sr0: 1.5, sz0: 1.5, r0, z0 }).map(([name, value]) => [`${prefix}_${name}`, value]),
    );
  const hole = { idata: 'schwarzschild', lapsepert: 'none' };
  const shifted = { shift: 'static', shiftpert: 'gauss' };

  test.each<[Settings, string, (r: number, z: number, R: number) => number]>([
    [{ ...hole, ilapse: 'one' }, 'alpha', () => 1],
    [{ ...hole, ilapse: 'psiminus2' }, 'alpha', (r, z, R) => (1 + 0.5 / R) ** -2],
    [{ ...hole, ilapse: 'psiminus4' }, 'alpha', (r, z, R) => (1 + 0.5 / R) ** -4],
    [{ ilapse: 'shell', ...pulse('lapse', 0, 0) }, 'alpha', (r, z, R) => 1 + 0.1 * gauss(R, 1.5)],
    [
      { ilapse: 'shell', ...pulse('lapse', 2, 2) },
      'alpha',
      (r, z, R) => 1 + 0.1 * (gauss(R - 2, 1.5) + gauss(R + 2, 1.5)),
    ],
    [{ ...pulse('lapse', 0, 1), eqsym: false }, 'alpha', (r, z) => 1 + 0.2 * gauss(r, 1.5) * gauss(z - 1, 1.5)],
    [pulse('lapse', 2, 0), 'alpha', (r, z) => 1 + 0.2 * (gauss(r - 2, 1.5) + gauss(r + 2, 1.5)) * gauss(z, 1.5)],
    [
      { idata: 'schwarzschild', ilapse: 'psiminus2', lapsegauss: true, ...pulse('lapse', 0, 0) },
      'alpha',
      (r, z, R) => (1 + 0.5 / R) ** -2 + 0.1 * gauss(R, 1.5),
    ],
    [
      { ...shifted, ishift: 'shell', ...pulse('shift', 2, 2) },
      'beta_z',
      (r, z, R) => ((0.1 * z) / R) * (gauss(R - 2, 1.5) - gauss(R + 2, 1.5)),
    ],
    [
      { ...shifted, ishift: 'torus', ...pulse('shift', 0, 0) },
      'beta_r',
      (r, z, R) => ((0.1 * r) / 1.5) * gauss(R, 1.5),
    ],
    [
      { ...shifted, ishift: 'torus', ...pulse('shift', 2, 0) },
      'beta_r',
      (r, z) => 0.2 * (gauss(r - 2, 1.5) - gauss(r + 2, 1.5)) * gauss(z, 1.5),
    ],
  ])('%o', async (settings, name, expected) => {
    const [points] = await after(0, settings, name);
    for (const { r, z, value } of points) expect(value).toBeCloseTo(expected(r, z, Math.hypot(r, z)), 13);
  });
});
