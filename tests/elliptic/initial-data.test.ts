import { describe, expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';
import { square } from '../support/scenarios.js';
import { between, largest, rms, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const wide = { ...square(128, 80), Nl0: 6, mass_ADM_Vol: true };
const star = {
  ...square(64, 64),
  Nl0: 3,
  idata: 'bosonstar',
  mattertype: 'complex',
  complexpotential: 'phi2',
  complex_mass: 1,
  mass_ADM_Vol: true,
};
const resultsOf = async (settings: Settings) => (await simulate(settings, ['psi'])).results;
const expectClose = (value: number, expected: number, tolerance: number) =>
  expect(Math.abs(value / expected - 1)).toBeLessThan(tolerance);

// The figures come from independent spectral and one-dimensional calculations, which agree with de Oliveira and
// Rodrigues (2012) and Hilditch et al. (2016) to their published digits.
describe('masses', () => {
  test.each([
    [1, 0.0339295],
    [5, 0.6991211],
    [10, 2.913196],
    [12, 4.6693453],
  ])('of the Holz wave with a = %d', async (brill_a0, mass) => {
    expectClose((await resultsOf({ ...wide, idata: 'BrillWave', brill_a0 })).mass_ADM_Vol, mass, 1e-5);
  });

  test.each([
    [1, 0.0499],
    [5, 0.89363],
  ])('of the Eppley wave with a = %d', async (brill_a0, mass) => {
    expectClose(
      (await resultsOf({ ...wide, idata: 'BrillWave', brill_a0, brill_q: '"brill_a0*r^2/(1+rr^5)"' })).mass_ADM_Vol,
      mass,
      2e-4,
    );
  });

  test.each([-5, 20])('of the nearly singular a = %d agree with the fall-off of psi', async (brill_a0) => {
    const { results, read } = await simulate({ ...wide, idata: 'BrillWave', brill_a0 }, ['psi']);
    const { r, z, value } = read('psi').at(-1)!;
    expectClose(results.mass_ADM_Vol, 2 * Math.hypot(r, z) * (value - 1), 1e-3);
  });

  test('of a scalar pulse, which the other two integrals bracket', async () => {
    const pulse = {
      idata: 'scalarpulse',
      mattertype: 'scalar',
      scalar_a0: 0.303326061,
      mass_ADM_Vol2: true,
      mass_ADM_Vol3: true,
    };
    const { results, read } = await simulate({ ...wide, ...pulse }, ['psi']);
    expectClose(results.mass_ADM_Vol, 0.307116, 1e-5);
    expectClose(read('psi', 'b0l6')[0].value, 1.164406, 1e-4);
    expect(results.mass_ADM_Vol - results.mass_ADM_Vol2).toSatisfy((gap: number) => gap > 0 && gap < 2e-3);
    expect(results.mass_ADM_Vol3 - results.mass_ADM_Vol).toSatisfy((gap: number) => gap > 0 && gap < 1e-3);
  });

  test('of a spinning hole, with its curvature, its puncture, and its tail beyond a small grid', async () => {
    const kerr = { idata: 'kerr', angmom: true, BH1spin: 0.8, mass_ADM_Vol: true };
    expectClose((await resultsOf({ ...wide, ...kerr })).mass_ADM_Vol, 1, 1e-5);
    expectClose((await resultsOf({ ...square(16, 128), ...kerr })).mass_ADM_Vol, 1, 1e-3);
  });

  test('of a moving slice stay zero while a gauge pulse is on the grid', async () => {
    const folder = new Folder();
    await folder.run({ ...tiny, ...square(12, 96), Nt: 48, Noutput0D: 48, mass_ADM_Vol: true });
    const [, mass, ...others] = folder.series('out/mass_ADM.tl')[1];
    expect(Math.abs(mass)).toBeLessThan(1e-5);
    expect(Math.abs(others[0])).toBeGreaterThan(1e-3);
  });
});

describe('boson stars', () => {
  test.each([
    [0.05, 0.89524, 0.61032],
    [0.0765, 0.853, 0.633],
  ])('with amplitude %d have their frequency and mass', async (boson_phi0, omega, mass) => {
    const results = await resultsOf({ ...star, boson_phi0 });
    expectClose(results.omega, omega, 1e-5);
    for (const name of ['mass_ADM_Vol', 'mass_TK']) expectClose(results[name], mass, 2e-5);
    expect(results.binding_energy).toBe(results.mass_TK - results.complex_NB);
  });

  test.each<Settings>([
    { ...square(32, 32), boson_phi0: 0.15 },
    { ...square(64, 32), boson_phi0: 0.03, complexpotential: 'phi4', complex_lambda: 300 },
  ])('obey dM = ω dN at %o', async (settings) => {
    const [a, b] = [
      await resultsOf({ ...star, ...settings }),
      await resultsOf({ ...star, ...settings, boson_phi0: 1.01 * Number(settings.boson_phi0) }),
    ];
    expectClose((b.mass_TK - a.mass_TK) / (b.complex_NB - a.complex_NB), (a.omega + b.omega) / 2, 1e-3);
  });

  test('scale with the mass of the field, and take the harmonic convention', async () => {
    const settings = {
      ...star,
      ...square(32, 64),
      complex_mass: 2,
      boson_factor: 'harmonic',
      boson_phi0: 0.05 * Math.sqrt(4 * Math.PI),
    };
    expectClose((await resultsOf(settings)).omega, 2 * 0.89524, 1e-5);
  });

  test('meet the constraints again after bosongauss', async () => {
    const run = await simulate(
      { ...star, boson_phi0: 0.05, bosongauss: true, complexR_a0: 0.004, complexR_sr0: 2, complexR_sz0: 2 },
      ['ham', 'rho', 'complex_phiR'],
    );
    expectClose(run.read('complex_phiR', 'b0l3')[0].value, 0.054, 1e-3);
    expect(largest(run.read('ham', 'b0l3'))).toBeLessThan(1e-4 * 16 * Math.PI * largest(run.read('rho', 'b0l3')));
  });
});

describe('maximal slicing', () => {
  test('keeps K small, and the constraints of a Brill wave converge', async () => {
    const norms = [];
    for (const points of [40, 60]) {
      const run = await simulate(
        { ...square(8, points), idata: 'BrillWave', brill_a0: 1, slicing: 'maximal', dtfac: 0.25 },
        ['ham', 'mom_z', 'trK', 'KTB'],
      );
      run.evolveTo(1);
      norms.push(['ham', 'mom_z', 'trK', 'KTB'].map((name) => rms(run.read(name).filter(between(0, 4)))));
    }
    for (const n of [0, 1]) expect(Math.log(norms[0][n] / norms[1][n]) / Math.log(1.5)).toBeGreaterThan(3.5);
    expect(norms[1][2]).toBeLessThan(1e-3 * norms[1][3]);
  });

  test("takes Schwarzschild's throat to 3M/2", async () => {
    const run = await simulate({ ...square(8, 48), idata: 'schwarzschild', slicing: 'maximal' }, ['H_PHYS']);
    run.evolveTo(20);
    const throat = Math.min(
      ...run
        .read('H_PHYS')
        .slice(2, 48)
        .map(({ r, z, value }) => Math.hypot(r, z) * Math.sqrt(value)),
    );
    expectClose(throat, 1.5, 0.005);
  });

  test("ilapse = maximal finds a boson star's own lapse, and maximalevery comes back to a maximal one", async () => {
    const own = await simulate({ ...star, boson_phi0: 0.05 }, ['alpha']);
    const solved = await simulate({ ...star, boson_phi0: 0.05, ilapse: 'maximal' }, ['alpha']);
    expectClose(solved.read('alpha', 'b0l3')[0].value, own.read('alpha', 'b0l3')[0].value, 1e-4);

    const run = await simulate(
      {
        ...square(6, 32),
        idata: 'BrillWave',
        brill_a0: 1,
        slicing: 'static',
        maximalevery: 3,
        dtfac: 0.25,
        geodiss: 0,
      },
      ['strK'],
    );
    const sizes = [1, 2, 3].map(() => (run.simulation.advance(), largest(run.read('strK').filter(between(0, 3)))));
    expect(sizes.map((size) => size < 1e-6)).toEqual([false, false, true]);
  });
});

describe('from the command line', () => {
  const brill = {
    ...tiny,
    Nrtotal: 24,
    Nztotal: 24,
    lapsepert: 'none',
    ilapse: 'one',
    idata: 'BrillWave',
    brill_a0: 2,
    mass_ADM_Vol: true,
  };

  test('the mass goes to the screen, to mass_ADM.tl and to run.json, and all is the same for any number of workers', async () => {
    const folder = new Folder();
    const settings = { ...brill, Nl0: 1, slicing: 'maximal' };
    const { stdout } = await folder.run(settings, ['--workers', '1']);
    const mass = folder.record().results.mass_ADM_Vol;
    expect(stdout).toMatch(/Solving for the conformal factor: residual/);
    expectClose(Number(/Total integrated ADM mass = (.*)/.exec(stdout)![1]), mass, 1e-6);
    expectClose(folder.series('out/mass_ADM.tl')[0][1], mass, 1e-8);
    await folder.run({ ...settings, directory: 'three', Nt: 2, checkpoint: true }, ['--workers', '3']);
    await folder.run({ ...settings, directory: 'three' }, ['--workers', '2', '--resume']);
    expect(folder.data('three')).toEqual(folder.data());
    expect(folder.record('three').results).toEqual(folder.record().results);
  });

  test.each<[Settings, RegExp]>([
    [{ brill_a0: -8 }, /no positive solution: psi falls to -.* residual/],
    [{ WE_maxiter: 2 }, /residual is .* after 2 cycles.*Raise WE_maxiter/],
    [{ ELL_solver: 'sor', ELL_maxiter: 2 }, /Raise ELL_maxiter/],
    [{ ELL_solver: 'none' }, /Remove ELL_solver = none/],
    [{ idata: 'scalarpulse' }, /mattertype = scalar/],
    [
      { idata: 'scalarpulse', mattertype: 'scalar', scalar_a0: 0.5, scalarpotential: 'phi2', scalar_mass: 3 },
      /No solution.*residual.*lower the amplitude/,
    ],
    [{ idata: 'bosonstar', mattertype: 'complex', boson_phi0: 0.05 }, /only a massive field/],
    [
      { idata: 'bosonstar', mattertype: 'complex', complexpotential: 'phi2', complex_mass: 1, boson_phi0: 0.005 },
      /reaches well beyond it/,
    ],
  ])('%o is refused, and nothing is evolved', async (change, message) => {
    const folder = new Folder();
    expect(await folder.run({ ...brill, ...change })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
    expect(folder.has('out/alpha_b0l0.2D')).toBe(false);
  });

  test('each name of the solver honours its tolerance', async () => {
    const residual = async (change: Settings) =>
      Number(
        /residual (\S+)/.exec(
          (await simulate({ ...brill, ...change }, ['psi'])).lines.findLast((line) => line.startsWith('Solving'))!,
        )![1],
      );
    expect(await residual({ WE_epsilon: 1e-3 })).toSatisfy((value: number) => value < 1e-3 && value > 1e-8);
    expect(await residual({ ELL_solver: 'sor', ELL_epsilon: 1e-12, WE_epsilon: 1e-3 })).toBeLessThan(1e-12);
  });
});
