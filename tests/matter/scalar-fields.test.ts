import { expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';
import { puncture, square } from '../support/scenarios.js';
import { between, difference, largest, rms, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const real = {
  mattertype: 'scalar',
  idata: 'scalarpulse',
  scalar_a0: 0.15,
  scalar_sr0: 1.3,
  scalarpotential: 'phi4',
  scalar_mass: 0.7,
  scalar_lambda: 5,
};
const complex = {
  ...{
    mattertype: 'complex',
    idata: 'complexpulse',
    complexpulse_type: 'torus',
    complexpotential: 'phi4',
    complex_mass: 1,
    complex_lambda: 5,
  },
  ...{ complexR_a0: 0.1, complexR_sr0: 1.3, complexI_a0: -0.06, complexI_sz0: 1.4 },
};
const order = (coarse: number, fine: number) => Math.log(coarse / fine) / Math.log(1.5);

async function atTime(time: number, settings: Settings, ...names: string[]) {
  const run = await simulate(settings, names);
  run.evolveTo(time);
  return names.map((name) => run.read(name).filter(between(0, 4)));
}

test.each(['first', 'second'])(
  'a weak pulse is the spherical wave, and leaves, by the %s-order method',
  async (scalarmethod) => {
    const settings = {
      ...square(8, 64),
      mattertype: 'scalar',
      idata: 'scalarpulse',
      scalar_a0: 1e-6,
      scalarmethod,
      spacetime: 'background',
    };
    const [[phi], [later]] = [await atTime(2, settings, 'scalar_phi'), await atTime(20, settings, 'scalar_pi')];
    const g = (x: number) => x * Math.exp(-x * x);
    const errors = phi.map(({ r, z, value }) => ({
      r,
      z,
      value: 1e6 * value - (g(Math.hypot(r, z) - 2) + g(Math.hypot(r, z) + 2)) / (2 * Math.hypot(r, z)),
    }));
    expect(largest(errors)).toBeLessThan(1e-3);
    expect(1e6 * largest(later)).toBeLessThan(3e-3);
  },
);

test.each<Settings>([
  real,
  { ...real, scalarmethod: 'first', chipower: 4, bssnflavor: 'eulerian' },
  { ...real, scalar_V: '"0.5*(1 - cos(3*phi))"', scalar_a0: 0.05, formulation: 'z4c', chimethod: false },
  complex,
  { ...complex, complexmethod: 'first', mattertype: 'scalar,complex', angmom: true, Nl0: 1 },
])('the constraints converge with %o', async (matter) => {
  const norms = async (points: number) =>
    (await atTime(1.5, { ...square(8, points), ...puncture, ...matter }, 'ham', 'mom_r', 'mom_z')).map(rms);
  const [coarse, fine] = [await norms(48), await norms(72)];
  coarse.forEach((norm, n) => expect(order(norm, fine[n])).toBeGreaterThan(3.5));
});

test('the two methods converge to one complex field', async () => {
  async function gaps(points: number) {
    const fields = (complexmethod: string) =>
      atTime(1.5, { ...square(8, points), ...puncture, ...complex, complexmethod }, 'complex_phiR', 'complex_phiI');
    const [first, second] = [await fields('first'), await fields('second')];
    return first.map((field, n) => rms(difference(field, second[n])));
  }
  const [coarse, fine] = [await gaps(48), await gaps(72)];
  coarse.forEach((gap, n) => expect(order(gap, fine[n])).toBeGreaterThan(3.5));
});

test.each(['first', 'second'])(
  'on a spinning background, the %s-order method conserves the charge current',
  async (complexmethod) => {
    const kerr = {
      idata: 'kerr',
      angmom: true,
      BH1spin: 0.7,
      ilapse: 'quiso_kerr',
      shift: 'static',
      ishift: 'quiso_kerr',
      spacetime: 'background',
    };
    const run = await simulate({ ...square(10, 100), ...kerr, mattertype: 'complex', complexmethod }, [
      'complex_Bdens',
      'psi',
      'J_p',
      'complex_phiR',
    ]);
    const ring = (r: number, z: number) => Math.exp(-((r - 4) ** 2) - z * z);
    const shapes: Record<string, (r: number, z: number) => number> = {
      complex_phiR: () => 1,
      complex_piI: () => 1,
      complex_xiR_r: (r) => -2 * (r - 4),
      complex_xiR_z: (_, z) => -2 * z,
    };
    run.perturb((name, r, z) => (shapes[name]?.(r, z) ?? 0) * ring(r, z));
    const psi = run.read('psi');
    const charge = () =>
      run.read('complex_Bdens').reduce((sum, { r, value }, n) => sum + r * value * psi[n].value ** 6, 0);
    const before = charge();
    run.evolveTo(2);
    expect(largest(run.read('complex_phiR'))).toBeLessThan(0.8);
    expect(charge() / before).toBeCloseTo(1, 3);
  },
);

test('the shapes of the pulse, and formulas in their place', async () => {
  const start = async (settings: Settings, name = 'scalar_phi') =>
    (await atTime(0, { ...square(6, 16), ...real, ...settings }, name))[0];
  const cases: [Settings, string][] = [
    [{}, '0.15*exp(-r^2/1.69 - z^2)'],
    [{ scalarpulse_type: 'Baumgarte', scalar_sz0: 0.5 }, '0.15*exp(-r^2 - 0.5*z^2)'],
    [{ scalar_r0: 2, scalar_z0: 2, scalar_sr0: 1, scalar_a0: 0.01 }, '0.01*(exp(-(rr-2)^2) + exp(-(rr+2)^2))'],
  ];
  for (const [settings, text] of cases)
    expect(largest(difference(await start(settings), await start({ scalar_profile: `"${text}"` })))).toBeLessThan(
      1e-15,
    );
  for (const { r, z, value } of await start({ lapse_profile: '"1 - 0.5/(1 + rr^2)"' }, 'alpha'))
    expect(value).toBeCloseTo(1 - 0.5 / (1 + r * r + z * z), 14);
});

test('a boson star keeps its amplitude and its number for twenty periods, across a restart', async () => {
  const folder = new Folder();
  const star = {
    idata: 'bosonstar',
    mattertype: 'complex',
    complexpotential: 'phi2',
    complex_mass: 1,
    boson_phi0: 0.02,
    checkpoint: true,
  };
  const settings = {
    ...square(48, 48),
    ...star,
    slicing: '1+log',
    gauge_f: 2,
    dtfac: 0.125,
    directory: 'out',
    outvars0D: 'complex_phi_norm',
    Noutput1D: 9999,
    Noutput2D: 9999,
  };
  await folder.run({ ...settings, Nt: 500 });
  expect(await folder.run({ ...settings, Nt: 1060, complex_mass: 2 }, ['--resume'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('cannot change the matter'),
  });
  await folder.run({ ...settings, Nt: 1060 }, ['--resume']);
  expect(folder.record().time * folder.record().results.omega).toBeGreaterThan(20 * 2 * Math.PI);
  for (const file of ['complex_phi_norm_b0l0_origin.tl', 'complex_NB.tl']) {
    const values = folder.series(`out/${file}`).map(([, value]) => value);
    expect((Math.max(...values) - Math.min(...values)) / values[0], file).toBeLessThan(1e-3);
  }
});

test('matter arrays need their matter', async () => {
  expect((await new Folder().run({ ...tiny, outvars0D: 'scalar_phi' })).stderr).toContain(
    'only with mattertype = scalar',
  );
});
