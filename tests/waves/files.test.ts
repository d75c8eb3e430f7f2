import { describe, expect, test } from 'vitest';
import { gridForSphere } from '../../src/diagnostics/waves/wave-fields.js';
import { Folder, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { square } from '../support/scenarios.js';
import { setUpWith } from '../support/simulate.js';

const waves = { wave_extract: true, wavextract_method: 'both', wavextract_every: 2, rad1: 1, rad2: 2, rad3: 2.5 };
const wave = { ...tiny, ...waves, Nrtotal: 16, idata: 'testgw', teukolsky_a0: 1e-4 };

async function run(folder: Folder, settings: Settings, flags: string[] = []) {
  const { code, stderr } = await folder.run(settings, flags);
  expect(code, stderr).toBe(0);
}

test('each column is the radius that the heading names', async () => {
  const folder = new Folder();
  await run(folder, wave);
  await run(folder, { ...wave, rad1: 2.5, rad2: 0, rad3: 2, directory: 'other' });
  const names = folder.list('out').filter((name) => /psi4|moncrief/.test(name));
  const stems = (method: string) => [2, 4, 6].flatMap((l) => [`${method}_${l}0`, `strain_${method}_${l}0`]);
  expect(names).toEqual(
    ['psi4', 'moncrief'].flatMap((method) => [...stems(method), `energy_${method}`].map((stem) => `${stem}.tl`)).sort(),
  );
  for (const name of names) {
    expect(folder.read(`out/${name}`)).toMatch(
      /^extraction radii= {6}1\.0{8}E\+00 {6}2\.0{8}E\+00 {6}2\.50{7}E\+00\n(( [ -]\d\.\d{8}E[+-]\d\d){4}\n){3}$/,
    );
    const rows = folder.series(`out/${name}`);
    expect(new Set(rows[2]).size, name).toBe(4);
    expect(folder.series(`other/${name}`), name).toEqual(
      rows.map(([time, , second, third]) => [time, third, 0, second]),
    );
  }
});

test('a resumed run on three workers writes the bytes of an unbroken run on one', async () => {
  const folder = new Folder();
  const settings = {
    ...{ ...tiny, ...waves, eqsym: false, Nrtotal: 16, Nztotal: 30, Nl0: 1, Nt: 16, checkpoint: true },
    ...{ angmom: true, idata: 'kerr', BH1spin: 0.6, lapse_z0: 0.4 },
  };
  await run(folder, { ...settings, directory: 'whole' }, ['--workers', '1']);
  await run(folder, { ...settings, Nt: 7 }, ['--workers', '2']);
  const moved = await folder.run({ ...settings, rad2: 3 }, ['--resume']);
  expect(moved.stderr).toMatch(/run.par:\d+: rad2 is 3, and 2 in the wave files/);
  expect(await folder.runAlone(settings, ['--resume', '--workers', '3'])).toMatchObject({ code: 0 });
  expect(folder.data()).toEqual(folder.data('whole'));
  for (const stem of ['psi4_30', 'psi4_30_im', 'moncrief_30_odd', 'strain_moncrief_50_im', 'momentum_psi4'])
    expect(Math.abs(folder.series(`out/${stem}.tl`)[8][1]), stem).toBeGreaterThan(0);
  const { results } = folder.record();
  expect(results).toEqual(folder.record('whole').results);
  expect(results.momentum_psi4 / folder.series('out/momentum_psi4.tl')[8][3]).toBeCloseTo(1, 7);
});

test('wavextract_every sets the rows and nothing else, and 0 gives one for each step of the level', async () => {
  const folder = new Folder();
  const settings = { ...wave, Nrtotal: 24, Nztotal: 24, Nl0: 2, rad2: 0, rad3: 2, Nt: 5, checkpoint: true };
  await run(folder, { ...settings, directory: 'sparse' }, ['--workers', '1']);
  await run(folder, { ...settings, wavextract_every: 0, Nt: 3 }, ['--workers', '2']);
  await run(folder, { ...settings, wavextract_every: 0 }, ['--resume', '--workers', '2']);
  const rows = folder.series('out/energy_psi4.tl');
  // The larger sphere is on level 1.
  expect(rows.map(([time]) => time)).toEqual(Array.from({ length: 11 }, (_, n) => n / 32));
  expect(folder.series('sparse/energy_psi4.tl')).toEqual([rows[0], rows[4], rows[8]]);
  expect(folder.record().results).toEqual(folder.record('sparse').results);
});

test('a sphere is read from the finest grid that holds all of it', () => {
  const { grids } = setUpWith({ ...square(16, 64), Nl0: 2, Nb: 1, Nl1: 3, zbox1: 5, Nrbox1: 20, Nzbox1: 20 });
  const chosen = [3, 3.95, 5, 12].map((radius) => grids[gridForSphere(grids, radius)]);
  expect(chosen.map(({ box, level }) => [box, level])).toEqual([2, 1, 1, 0].map((level) => [0, level]));
});

describe('before the run', () => {
  const grid = { ...square(4, 16), Nztotal: 12 };

  test('a sphere or a Cartesian grid that does not fit is refused', () => {
    expect(() => setUpWith({ ...grid, ...waves, rad3: 2.875 })).not.toThrow();
    expect(() => setUpWith({ ...grid, ...waves, rad3: 3 })).toThrow(/test.par:\d+: rad3 = 3: .* at most 2.875/);
    expect(() => setUpWith({ ...grid, ...waves, eqsym: false })).toThrow(/rad2 = 2: the sphere leaves the grid/);
    expect(() => setUpWith({ ...grid, convert_to_3D: true, Nxx: 12, Nyy: 16, Nzz: 12 })).toThrow(
      /reaches r = 5, .* 3.875. Lower Nxx.*\n.*reaches z = 3, .* Lower Nzz/,
    );
  });

  test.each([
    [{ wavextract_method: 'none' }, /Set wavextract_method/],
    [{ rad1: 0, rad2: 0, rad3: 0 }, /Set rad1/],
    [{ rad1: 0.3 }, /does not resolve/],
  ])('%o gets a warning', (settings, warning) => {
    expect(setUpWith({ ...grid, ...waves, ...settings }).warnings.join()).toMatch(warning);
  });
});

test.each([
  { eqsym: true, sgrid: false, BH1Z: 0, heights: [0, 0.25, 0.5] },
  { eqsym: false, sgrid: true, BH1Z: 0.4, heights: [-0.625, -0.375, -0.125, 0.125, 0.375, 0.625] },
])('psi.3D has x, y, z and psi, with eqsym = $eqsym', async ({ heights, ...settings }) => {
  const folder = new Folder();
  const cartesian = { convert_to_3D: true, dxx: 1.5, dyy: 2, Nxx: 2, Nyy: 1, Nzz: 2 };
  const hole = { idata: 'BrillLindquist', Nrtotal: 32, Nztotal: 40, Nl0: 1 };
  await run(folder, { ...tiny, ...hole, ...cartesian, ...settings }, ['--workers', '2']);
  const lines = folder.read('out/psi.3D').trimEnd().split('\n');
  const rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const offset = settings.sgrid ? 0.5 : 0;
  expect(lines[0]).toHaveLength(4 * 23);
  expect(rows.map((row) => row.slice(0, 3))).toEqual(
    heights.flatMap((z) => [0, 1].flatMap((j) => [0, 1, 2].map((i) => [1.5 * (i + offset), 2 * (j + offset), z]))),
  );
  for (const [x, y, z, psi] of rows.filter(([x, y]) => x + y > 0))
    expect(psi).toBeCloseTo(1 + 0.5 / Math.hypot(x, y, z - settings.BH1Z), 5);
});
