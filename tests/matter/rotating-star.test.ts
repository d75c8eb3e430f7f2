import { expect, test } from 'vitest';
import type { Setup } from '../../src/run/setup.js';
import { Folder } from '../support/command.js';
import { square } from '../support/scenarios.js';
import { between, difference, largest, rms, setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const star = {
  ...{ idata: 'rotboson', mattertype: 'complex', complexpotential: 'phi2', complex_mass: 1 },
  ...{ boson_L: 1, boson_phi0: 0.02, angmom: true, shift: 'static', slicing: '1+log', gauge_f: 2 },
};
const order = (coarse: number, fine: number) => Math.log(coarse / fine) / Math.log(1.5);

/** Keeps the winding field, and takes away the star and the field's mass. */
function emptied(setup: Setup): Setup {
  const params = { ...setup.params, idata: 'minkowski', complex_mass: 0 } as const;
  return { ...setup, params, system: { ...setup.system, params }, layout: { ...setup.layout, params } };
}

/** (∂_R / R)^l of the spherical wave that starts as exp(-R²), which times (x - iy)^l is a wave too. */
function exactQuotient(l: number, R: number, t: number): number {
  const g = (x: number) => x * Math.exp(-x * x);
  const dg = (x: number) => (1 - 2 * x * x) * Math.exp(-x * x);
  const ddg = (x: number) => (4 * x * x - 6) * g(x);
  const [f, df, ddf] = [g, dg, ddg].map((each) => (each(R - t) + each(R + t)) / 2);
  return l === 1 ? df / R ** 2 - f / R ** 3 : ddf / R ** 3 - (3 * df) / R ** 4 + (3 * f) / R ** 5;
}

test.each([1, 2])('a wave with l = %i converges to the exact one, and leaves, at the default dtfac', async (l) => {
  async function errorWith(points: number) {
    const settings = { ...square(6, points), ...star, boson_L: l, boson_phi0: 100, spacetime: 'background' };
    const run = await simulate(settings, ['complex_phiI', 'complex_piI'], 'wasm', emptied);
    run.perturb((name, r, z) => (name === 'complex_phiI/r^l' ? exactQuotient(l, Math.hypot(r, z), 0) : 0));
    run.evolveTo(1.5);
    const errors = run
      .read('complex_phiI')
      .filter(between(0, 4))
      .map(({ r, z, value }) => ({ r, z, value: value / r ** l - exactQuotient(l, Math.hypot(r, z), 1.5) }));
    const peak = largest(run.read('complex_piI'));
    run.evolveTo(40);
    expect(largest(run.read('complex_piI')) / peak).toBeLessThan(1e-3);
    return largest(errors);
  }
  expect(order(await errorWith(32), await errorWith(48))).toBeGreaterThan(3.6);
});

test('a star converges to a stationary solution with J = l N and one mass', async () => {
  const constraints = ['ham', 'mom_r', 'mom_z', 'mom_p'];
  async function errorsWith(points: number) {
    const run = await simulate({ ...square(32, points), ...star, Nl0: 1 }, [...constraints, 'complex_phi_norm']);
    const read = (name: string) => run.read(name, 'b0l1').filter(between(0, 10));
    const before = read('complex_phi_norm');
    run.evolveTo(4);
    const { angular_momentum, complex_NB } = run.results;
    const drift = difference(read('complex_phi_norm'), before);
    return { ...run, errors: [...constraints.map(read), drift].map(rms), mismatch: angular_momentum / complex_NB - 1 };
  }
  const [coarse, fine] = [await errorsWith(24), await errorsWith(36)];
  coarse.errors.forEach((error, n) => expect(order(error, fine.errors[n])).toBeGreaterThan(3.3));
  expect(Math.abs(fine.mismatch)).toBeLessThan(1e-4);
  expect(fine.results.mass_ADM_Vol / fine.results.mass_TK).toBeCloseTo(1, 3);
});

test('the heaviest star has the published mass, and a restart keeps its winding', async () => {
  const folder = new Folder();
  const grid = { ...square(20, 40), Nt: 1, outvars1D: 'Drr_complex_phiR' };
  await folder.run({ ...grid, ...star, boson_phi0: 0.044, directory: 'out' });
  const { results } = folder.record();
  expect(results.mass_ADM_Vol).toBeCloseTo(1.3155, 2);
  const restart = { ...grid, ...star, idata: 'checkpoint', checkpointfile: 'out/checkpoint_t=0.0000', directory: 'on' };
  expect(() => setUpWith({ ...restart, checkpointfile: folder.path(restart.checkpointfile), boson_L: 0 })).toThrow(
    /boson_L is 0, and 1 in .*cannot change the matter/,
  );
  await folder.run(restart);
  expect(folder.read('on/complex_NB.tl')).toBe(folder.read('out/complex_NB.tl'));
});

test('a star that turns out too large for its grid is refused', async () => {
  await expect(simulate({ ...square(10, 16), ...star }, ['alpha'])).rejects.toThrow(/too small.*must reach 13/);
});

test.each<[Settings, string]>([
  [{ angmom: false }, 'Set angmom'],
  [{ shift: 'none' }, 'Set shift = static'],
  [{ complex_mass: 0 }, 'only a massive field'],
  [{ boson_L: 0 }, 'boson_L = 1 or more'],
  [{ boson_L: -1 }, 'mirror image'],
  [{ boson_phi0: 0 }, 'must be positive'],
  [{ boson_phi0: 1e-4 }, 'the grid is too small for this star'],
  [{ complexmethod: 'first' }, 'Set complexmethod = second'],
  [{ idata: 'complexpulse', complexR_profile: '"boson_L*exp(-rr^2)"' }, 'cannot wind'],
  [{ bosongauss: true }, 'momentum constraint'],
])('%o is refused', (change, reason) => {
  expect(() => setUpWith({ ...square(32, 32), ...star, ...change })).toThrow(reason);
});

test('boson_L does not wind the field of other data', () => {
  const { system, warnings } = setUpWith({ ...square(32, 32), ...star, idata: 'bosonstar' });
  expect(warnings.join()).toContain('boson_L has no effect');
  expect(system.evolved.map(({ name }) => name)).toContain('complex_phiR');
});
