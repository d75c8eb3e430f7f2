/** constraints.tl. */
import { expect, test } from 'vitest';
import { Folder } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { square } from '../support/scenarios.js';
import { finder, hole, judged, namedIn, onePlusLog, star } from './support.js';

async function run(settings: Settings) {
  const folder = new Folder();
  const { code, stderr } = await folder.run({ ...settings, directory: 'out', outvars2D: '""' }, ['--workers=1']);
  expect(code, stderr).toBe(0);
  return { rows: folder.series('out/constraints.tl'), ...namedIn(folder.record().health!) };
}

const wave = { ...onePlusLog, idata: 'BrillWave', brill_a0: 1 };

test.each([
  ['a wave on four levels at order two', 2, { ...wave, order: 'two' }],
  ['the same at order four', 4, wave],
])('both columns converge for %s', async (_, order, data) => {
  // The outer boundary breaks the constraints by an amount that no finer grid lessens, so it is far away.
  const last = async (points: number) =>
    (await run({ ...square(30, points), ...data, Nl0: 3, dtfac: 0.25, tfinal: 1.09375 })).rows.at(-1)!;
  const [coarse, fine] = [await last(48), await last(96)];
  expect(coarse[0]).toBe(fine[0]);
  for (const column of [1, 2]) expect(Math.log2(coarse[column] / fine[column]) / order).toBeCloseTo(1, 0.5);
});

test.each([
  ['a puncture', { idata: 'kerr', angmom: true, BH1spin: 0.5 }],
  ['a puncture whose horizon is found', { idata: 'kerr', angmom: true, BH1spin: 0.5, ...finder }],
  ['a filled hole that moves', { idata: 'KerrSchild', eqsym: false, BH1Z: 1, BH1velocity: 0.3 }],
])('they converge outside %s', async (_, data) => {
  const figure = async (points: number) => {
    const height = 'eqsym' in data ? { Nztotal: 2 * points - 3 } : {};
    return (await judged({ ...square(12, points), ...data, ...height, Nl0: 2, Nt: 0 })).figure.constraints;
  };
  const [coarse, fine] = [await figure(32), await figure(64)];
  expect(coarse).toBeLessThan(2e-3);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(3.3);
});

test('flat space reads only rounding, and a wave that has left reads little', async () => {
  const flat = await run({ ...square(4, 12), Nt: 24 });
  expect(flat.rows.map((row) => Math.max(row[1], row[2]) < 1e-4)).toEqual([true, true]);
  const { rows, failed } = await run({ ...square(6, 30), ...wave, tfinal: 20 });
  expect([failed, Math.max(...rows.at(-1)!.slice(1)) < 0.05]).toEqual([[], true]);
});

const scaledRuns: Record<string, (scale: number) => Settings> = {
  'a spinning hole': (scale) => ({
    ...{ ...square(16 * scale, 16), ...hole, idata: 'kerr', angmom: true, Nl0: 3, Nt: 6 },
    ...{ BH1mass: scale, BH1spin: 0.6 * scale, drivereta: 0.8 / scale },
  }),
  'a star': (scale) => ({
    ...{ ...square(24 * scale, 24), ...onePlusLog, ...star, boson_phi0: 0.05, complex_mass: 1 / scale },
    ...{ Nt: 72, mass_ADM_Vol: true },
  }),
  'a wave': (scale) => ({
    ...{ ...square(8 * scale, 24), ...wave, brill_a0: 1 / scale ** 2, brill_sr0: scale, brill_sz0: scale },
    ...{ Nt: 80, wave_extract: true, wavextract_method: 'weyl', rad1: 5 * scale },
  }),
};

test.each(Object.keys(scaledRuns))('no figure of %s depends on the unit of length', async (name) => {
  const { figure } = await judged(scaledRuns[name](1));
  expect(Object.values(figure).filter((each) => each > 0).length).toBeGreaterThan(2);
  for (const scale of [1000, 0.001]) {
    const scaled = (await judged(scaledRuns[name](scale))).figure;
    expect(Object.keys(scaled)).toEqual(Object.keys(figure));
    for (const [check, value] of Object.entries(figure))
      expect(Math.abs(scaled[check] - value), `${check} at ${scale}`).toBeLessThanOrEqual(1e-3 * value);
  }
});
