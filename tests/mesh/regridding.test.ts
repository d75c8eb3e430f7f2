import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gridName, positionOf } from '../../src/mesh/grid.js';
import { gridsOf, parentOf } from '../../src/mesh/layout.js';
import { isNested } from '../../src/mesh/overlap.js';
import { fallingHoles, implosion, square } from '../support/scenarios.js';
import { between, rms, setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

describe('moving boxes', () => {
  test.each([true, false])('stay apart and nested, even in parents that lag, with eqsym %s', (eqsym) => {
    const { params } = setUpWith(fallingHoles);
    const height = fc.double({ min: -15, max: 15, noNaN: true });
    const [depths, levels, lags] = [
      fc.nat(6),
      fc.integer({ min: 1, max: 6 }),
      fc.double({ min: -1, max: 1, noNaN: true }),
    ];
    fc.assert(
      fc.property(height, height, depths, levels, lags, (first, second, depth, level, lag) => {
        const deep = { ...params, eqsym, Nztotal: eqsym ? 20 : 38, Nl1: 5, Nl2: 6 };
        // A hole moves less than a cell in a step.
        const step = (lag * params.dz0) / 2 ** (level - 1);
        const grids = [
          ...gridsOf(deep, { depth, heights: { 1: first + step, 2: second - step } }).filter(
            (grid) => grid.level < level,
          ),
          ...gridsOf(deep, { depth, heights: { 1: first, 2: second } }, level),
        ];
        for (const grid of grids.slice(1)) {
          const parent = grids[parentOf(grids, grid)];
          expect(isNested(grid.r, parent.r, 3, 6) && isNested(grid.z, parent.z, 3, 6), gridName(grid)).toBe(true);
          for (const other of grids.filter((each) => each.level === grid.level && each.z.first > grid.z.first))
            expect(other.z.first).toBeGreaterThan(grid.z.first + grid.z.count);
        }
      }),
      { numRuns: 1000 },
    );
  });

  test('follow the punctures, where psi is largest, and join', async () => {
    const run = await simulate(fallingHoles, ['psi']);
    const finest = () => run.simulation.hierarchy.strips.map(({ grid }) => grid).filter(({ level }) => level === 3);
    expect(finest().map(gridName)).toEqual(['b1l3', 'b2l3']);
    run.evolveTo(7.2);
    expect(finest().map(gridName)).toEqual(['b1l3']);
    const [{ r, z }] = finest();
    const axis = run.read('psi', 'b1l3').filter((point) => point.r === positionOf(r, 0));
    const peaks = axis.filter(({ value }, n) => value > axis[n - 1]?.value && value > axis[n + 1]?.value);
    const { puncture1_z, puncture2_z } = run.reporter.results;
    expect(puncture1_z - puncture2_z).toBeLessThan(3.1 - 4 * z.spacing);
    expect(peaks).toHaveLength(2);
    expect(Math.abs(peaks[0].z - puncture2_z)).toBeLessThan(z.spacing);
    expect(Math.abs(peaks[1].z - puncture1_z)).toBeLessThan(z.spacing);
  });

  test.each<[Settings, RegExp]>([
    [{ shift: 'none' }, /movebox1: a puncture moves only with the shift/],
    [{ rbox1: 1 }, /those lie on the axis. Set rbox1 = 0/],
    [{ Nzbox1: 20 }, /stay nested as they move. Make Nzbox1 at least 28\./],
    [{ Nrbox2: 60 }, /wider than the base grid. Make Nrbox2 at most 38/],
    [{ zbox2: -11 }, /box 2 leaves the base grid along z/],
  ])('refuse %o', (change, message) => expect(() => setUpWith({ ...fallingHoles, ...change })).toThrow(message));
});

/** A box sweeps along the axis through a small lapse pulse, while the second level about the origin comes and goes. */
async function swept(scale: number, time: number) {
  const a = 1e-7;
  const settings = { ...square(8, 32 * scale), eqsym: false, Nztotal: 64 * scale - 3, Nl0: 1 };
  const run = await simulate({ ...settings, ilapse: 'torus', lapsepert: 'gauss', lapse_a0: a }, ['alpha'], 'mixed');
  const { hierarchy } = run.simulation;
  const box = { Nb: 1, Nl1: 2, Nrbox1: 16 * scale, Nzbox1: 32 * scale, movebox1: true };
  const params = { ...hierarchy.layout.params, ...box };
  const sizes: number[] = [];
  for (let now = 0; now < time; now += 0.25) {
    const arrangement = { depth: Math.floor(now) % 2 ? 2 : 1, heights: { 1: 3 * Math.cos(Math.PI * now) } };
    hierarchy.regrid(1, gridsOf(params, arrangement, 1));
    run.evolveTo(now + 0.25);
    sizes.push(hierarchy.strips[0].arena.doubles.length);
  }
  const g = (x: number) => x * Math.exp(-x * x);
  const exact = (R: number) => (g(R - time) + g(R + time)) / (2 * R);
  const points = run.read('alpha').filter(between(0, 5));
  return {
    sizes,
    error: rms(points.map(({ r, z, value }) => ({ r, z, value: (value - 1) / a - exact(Math.hypot(r, z)) }))),
  };
}

test('regridding keeps the fourth order', async () => {
  const [coarse, fine] = [await swept(1, 2.5), await swept(2, 2.5)];
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(3.7);
});

test('regridding uses its memory again', async () => {
  const { sizes } = await swept(1, 8);
  expect(sizes.at(-1)).toBe(sizes[sizes.length / 2]);
});

test('levels come and go on demand, and find the peak that fixed ones do', async () => {
  const run = await simulate(implosion, ['alpha']);
  run.evolveTo(18);
  const { most_levels, peak_density } = run.reporter.results;
  expect(most_levels).toBeGreaterThan(2);
  expect(run.simulation.hierarchy.strips.length - 1).toBeLessThan(most_levels);
  const peakWith = async (Nl0: number) => {
    const fixed = await simulate({ ...implosion, Nl0, Nl0max: 0, watchevery: 4 }, ['alpha']);
    fixed.evolveTo(12);
    return fixed.reporter.results.peak_density;
  };
  const [coarse, fine] = [await peakWith(1), await peakWith(most_levels)];
  expect(Math.abs(peak_density - fine)).toBeLessThan(Math.abs(coarse - fine) / 3);
  expect(peak_density / fine).toBeCloseTo(1, 1);
});

test('a coarse grid may overflow where a finer one replaces it, and nowhere else', async () => {
  async function withSpikeAt(height: number) {
    const run = await simulate({ ...square(10, 40), Nl0: 1 }, ['alpha']);
    run.perturb((field, r, z) => (field === 'trK' && r === 0.125 && z === height ? 1e8 : 0));
    run.evolveTo(0.5);
    return run.read('alpha').every(({ value }) => value === 1);
  }
  expect(await withSpikeAt(0.125)).toBe(true);
  await expect(withSpikeAt(8.125)).rejects.toThrow(/broke down in the step from t = 0/);
});
