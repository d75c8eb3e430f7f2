import { describe, expect, test } from 'vitest';
import { stableLimits } from '../../src/stability/risks.js';
import { bump, puncture, square } from '../support/scenarios.js';
import { largest, rms, seededRandom, setUpWith, simulate } from '../support/simulate.js';
import type { Settings, TestBackend } from '../support/simulate.js';
import { builtIn } from '../../src/modules.js';
import type { Params } from '../support/table.js';

const limitsOf = (params: Params) => stableLimits(params, builtIn.gauge(params));

const driven = { ...puncture, ilapse: 'one' };

async function noisyFlatSpace(settings: Settings, backend?: TestBackend) {
  const run = await simulate({ ...square(6, 24), ...settings }, ['KTB', 'ham'], backend);
  const random = seededRandom(1);
  run.perturb(() => 1e-8 * (2 * random() - 1));
  return run;
}

test.each<Settings>([
  {},
  { order: 'two', integrator: 'icn', dtfac: 0.25 },
  { ...driven, order: 'eight' },
  { ...driven, formulation: 'z4c', kappa1: 0.1 },
  { ...driven, angmom: true, eqsym: false, Nztotal: 40 },
  { ...driven, nolambda: false, bssnflavor: 'eulerian', shift: 'Gammadriver1' },
])('noise of 1e-8 on flat space does not grow exponentially with %o', async (settings) => {
  const run = await noisyFlatSpace(settings, 'mixed');
  const sizes = [100, 200].map((time) => {
    run.evolveTo(time);
    return [rms(run.read('KTB')), rms(run.read('ham'))];
  });
  // Gauges with an auxiliary variable turn its noise into a drift of the coordinates, which is at most quadratic.
  for (const n of [0, 1]) expect(sizes[1][n]).toBeLessThan(4.5 * sizes[0][n]);
  expect(sizes[1][0]).toBeLessThan(1e-5);
});

test.each<Settings>([
  {},
  { order: 'two', integrator: 'icn' },
  { order: 'eight', gauge_f: 4 },
  { shift: 'Gammadriver2', drivercsi: 3, dz0: 0.1 },
  { shift: 'Gammadriver0' },
])('the limit on dtfac is sharp with %o', async (settings) => {
  const { waves, diffusion } = limitsOf(setUpWith({ ...square(6, 24), ...settings }).params);
  async function march(dtfac: number) {
    const run = await noisyFlatSpace({ ...settings, dtfac });
    for (let step = 0; step < 400; step++) run.simulation.advance();
    return rms(run.read('KTB'));
  }
  expect(await march(0.98 * Math.min(waves, diffusion))).toBeLessThan(1e-5);
  await expect(march(1.1 * Math.min(waves, diffusion))).rejects.toThrow(/Likely cause: dtfac/);
});

test.each<[Settings, RegExp]>([
  [{ dtfac: 0.5 }, /dtfac = 0.5 is past the stable limit of icn at order two.*Use dtfac = 0.4\d/],
  [{ shift: 'Gammadriver0', dr0: 0.1, dz0: 0.1 }, /Gammadriver0 is parabolic/],
  [{ geodiss: 0.5 }, /geodiss = 0.5 overshoots/],
  [{ formulation: 'z4c', shift: 'Gammadriver2', Nl0: 1 }, /keeps pace with light/],
  [{ formulation: 'ccz4', shift: 'Gammadriver2', Nl0: 1 }, /where ccz4 is only weakly hyperbolic/],
  [{ formulation: 'ccz4', idata: 'schwarzschild', BH1mass: 2, kappa1: 0.1, dr0: 1 }, /drift.*Use kappa1 = 0.5,/],
  [{ icniter: 2 }, /icniter = 2 amplifies/],
  [{ eta: 0.4 }, /hyperbolic only for eta > 0.5/],
  [{ shift: 'Gammadriver2', drivereta: 9 }, /drivereta = 9 damps faster.*Use 7.9 or less/],
  [{ noDelta_z: true }, /noDelta_z leaves/],
  [{ boundtype: 'none' }, /no data/],
])('%o gets a warning', (settings, warning) => {
  const warnings = (given: Settings) =>
    setUpWith({ dtfac: 0.25, ...given }).warnings.filter((line) => line.includes('warning'));
  expect(warnings({})).toEqual([]);
  expect(warnings(settings)).toEqual([expect.stringMatching(warning)]);
});

test('adjuststep follows the fastest signal, and so keeps a fast gauge stable', async () => {
  const settings = { ...square(6, 24), ...bump, gauge_f: 9 };
  expect(setUpWith({ ...settings, adjuststep: true }).risks).toEqual([]);
  const run = await simulate({ ...settings, adjuststep: true }, ['alpha']);
  expect(run.simulation.nextStep().dt).toBeCloseTo((0.5 * 0.25) / (3 * largest(run.read('alpha'))), 14);
  run.evolveTo(10);
  await expect(simulate(settings, ['alpha']).then((fixed) => fixed.evolveTo(10))).rejects.toThrow('broke down');
});

test('second-order slicings stay well posed in a fast shift', async () => {
  const shift = {
    shift: 'static',
    ishift: 'torus',
    shiftpert: 'gauss',
    shift_a0: 0.35,
    shift_r0: 1.5,
    shiftadvect: false,
  };
  const run = async (slicing: string) => {
    const { evolveTo, read } = await simulate({ ...square(4, 64), ...bump, ...shift, dtfac: 0.25, slicing }, ['trK']);
    evolveTo(1.5);
    return largest(read('trK'));
  };
  expect((await run('1+log2')) / (await run('1+log'))).toBeCloseTo(1, 0);
});

describe('the outer boundary', () => {
  const pulse = { ...square(4, 24), ...bump, lapse_a0: 0.01 };
  async function curvatureAt(time: number, settings: Settings) {
    const run = await simulate({ ...pulse, ...settings }, ['trK']);
    run.evolveTo(time);
    return run.read('trK');
  }

  test('radiative lets a pulse out, where static keeps it in', async () => {
    expect(rms(await curvatureAt(12, {}))).toBeLessThan(0.02 * rms(await curvatureAt(12, { boundtype: 'static' })));
  });

  test.each([true, false])(
    'static holds the edge, flat copies its neighbour, none does neither; eqsym = %s',
    async (eqsym) => {
      const edgesOf = async (boundtype: string) => {
        const K = (await curvatureAt(3, { boundtype, eqsym })).map(({ value }) => value);
        const pairs = [[24 * 5 + 23, 24 * 5 + 22], [K.length - 20, K.length - 44], ...(eqsym ? [] : [[4, 28]])];
        return pairs.map((pair) => pair.map((n) => K[n]));
      };
      for (const [edge, next] of await edgesOf('static')) expect([edge, next === 0]).toEqual([0, false]);
      for (const [edge, next] of await edgesOf('flat')) expect(edge / next).toBeCloseTo(1, 10);
      for (const [edge, next] of await edgesOf('none'))
        expect(Math.min(Math.abs(edge), Math.abs(edge - next))).toBeGreaterThan(1e-6);
    },
  );
});

describe('to t = 100', () => {
  const measured = ({ r, z }: { r: number; z: number }) => r < 61 / 8 && z < 61 / 8;

  test('a harmonic gauge pulse leaves no more violation than in OllinAxis-BiB', async () => {
    const run = await simulate({ ...square(8, 64), ...bump }, ['ham'], 'mixed');
    run.evolveTo(100);
    // What OllinAxis-BiB gives on the same parameters.
    expect(rms(run.read('ham').filter(measured))).toBeLessThan(2.8386e-4);
  });

  test('a puncture survives, although its shift draws data in through a close boundary', async () => {
    const run = await simulate({ ...square(8, 64), ...puncture, idata: 'schwarzschild' }, ['ham', 'alpha'], 'mixed');
    run.evolveTo(100);
    expect(rms(run.read('ham').filter(measured))).toBeLessThan(0.1);
    expect(run.read('alpha')[0].value).toBeLessThan(0.1);
    expect(run.read('alpha').at(-1)!.value).toBeGreaterThan(0.7);
  });
});
