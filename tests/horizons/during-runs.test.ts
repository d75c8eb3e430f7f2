import { expect, test } from 'vitest';
import { Folder } from '../support/command.js';
import { nested, searching, twoHoles } from '../support/horizons.js';
import { puncture, square } from '../support/scenarios.js';
import { setUpWith } from '../support/simulate.js';

const rows = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));

test('both methods see a common horizon at the same search, and it is announced once', async () => {
  const run = await searching(
    {
      ...nested(3, 1 / 16),
      ...twoHoles(0.8),
      ...puncture,
      N_ah: 2,
      z_ah1: 0.8,
      ahmove: true,
    },
    'mixed',
  );
  const history = [run.found('mass', 0)];
  while (run.simulation.clock.time < 2.5) {
    run.simulation.advance();
    run.simulation.record();
    history.push(run.found('mass', 0));
  }
  expect(history[0]).toEqual([0, 0]);
  expect(history.at(-1)![0]).toBeCloseTo(1.98, 1);
  for (const [shot, spectral] of history) expect(spectral).toBeCloseTo(shot, 4);
  expect(run.lines.filter((line) => line.includes('Common horizon found'))).toHaveLength(1);
  expect(run.warnings).toEqual([]);
});

test('a tracked surface gives way to one that forms outside it', async () => {
  const run = await searching({ ...square(8, 128), idata: 'schwarzschild' });
  expect(run.found('mass')[1]).toBeCloseTo(1, 4);
  // K > 0 in a shell traps the spheres there.
  run.perturb((field, r, z) => (field === 'trK' ? 1.5 * Math.exp(-4 * (Math.hypot(r, z) - 3) ** 2) : 0));
  run.simulation.record();
  const expansion = (R: number) => (2 * (1 - 0.5 / R)) / (R * (1 + 0.5 / R) ** 3) - Math.exp(-4 * (R - 3) ** 2);
  let R = 3;
  while (expansion(R) < 0) R += 1e-6;
  for (const mass of run.found('mass')) expect(mass).toBeCloseTo((R * (1 + 0.5 / R) ** 2) / 2, 4);
});

test('the centre follows a moving hole', async () => {
  const folder = new Folder();
  await folder.run({
    ...{
      ...square(6, 48),
      eqsym: false,
      Nztotal: 96,
      dtfac: 0.25,
      directory: 'out',
      Nt: 32,
      idata: 'KerrSchild',
      BH1velocity: 0.5,
    },
    ...{ ilapse: 'KerrSchild', ishift: 'KerrSchild', slicing: '1+log', gauge_f: 2, shift: 'Gammadriver2' },
    ...{ ahfind: true, ahmethod: 'both', ahmove: true, ahfind_every: 32 },
  });
  const centres = [...folder.read('out/ah_radius_SP.tl').matchAll(/"Center = (.*)/g)].map((match) => Number(match[1]));
  expect(centres[1] - centres[0]).toBeGreaterThan(0.2);
  for (const tag of ['SH', 'SP']) expect(rows(folder.read(`out/ah_mass_${tag}.tl`))[1][1]).toBeCloseTo(1, 2);
});

const pair = {
  ...{ ...square(4, 32), eqsym: false, Nztotal: 64, Nl0: 1, dtfac: 0.25, ...twoHoles(0.6), BH2mass: 0.9, ...puncture },
  ...{
    ahfind: true,
    ahmethod: 'both',
    N_ah: 3,
    z_ah1: 0.6,
    z_ah2: -0.6,
    ahmove: true,
    ahfind_every: 2,
    Nt: 8,
    outvars0D: 'alpha',
  },
};

test('the files are the same for any number of workers, and across a restart', async () => {
  const folder = new Folder();
  await folder.run({ ...pair, directory: 'alone' }, ['--workers', '1']);
  await folder.run({ ...pair, directory: 'out', Nt: 4, checkpoint: true, Ncheckpoint: 4 }, ['--workers', '3']);
  const { code, stdout, stderr } = await folder.runAlone({ ...pair, directory: 'out' }, ['--workers', '2', '--resume']);
  expect(code, stderr).toBe(0);
  expect(stdout).not.toContain('found');
  expect(Object.keys(folder.data()).filter((name) => name.startsWith('ah_'))).toHaveLength(18);
  expect(rows(folder.read('out/ah_area_SP0.tl')).map(([, area]) => area > 100)).toEqual(Array(5).fill(true));
  expect(folder.data()).toEqual(folder.data('alone'));
});

test('the files have the layout of OllinAxis-BiB, and the shape is right', async () => {
  const folder = new Folder();
  const settings = { ahfind: true, ahmethod: 'both', ahsaveiter: true, directory: 'out', Nt: 0 };
  await folder.run({ ...nested(3, 1 / 32), ...twoHoles(0.6), ...settings });
  for (const tag of ['SH', 'SP']) {
    expect(folder.read(`out/ah_area_${tag}.tl`)).toMatch(/^ {5}0\.00000000E\+000 {5}1\.995746\d\dE\+002\n$/);
    const [time, centre, ...lines] = folder.read(`out/ah_radius_${tag}.tl`).split('\n');
    expect([time, centre]).toEqual(['"Time   =       0.00000000E+00', '"Center =       0.00000000E+00']);
    const shape = rows(lines.join('\n'));
    expect(shape[0]).toEqual([0, expect.closeTo(1.206717, 5)]);
    expect(shape.at(-1)).toEqual([expect.closeTo(Math.PI / 2, 7), expect.closeTo(0.82433, 5)]);
  }
  expect(folder.frames('out/ah_iter.tl').length).toBeGreaterThan(3);
});

test('searches wait for ahafter, and write zeros when they find nothing', async () => {
  const folder = new Folder();
  await folder.run({
    ...square(4, 16),
    dtfac: 0.25,
    Nt: 4,
    ahfind: true,
    ahfind_every: 2,
    ahafter: 0.1,
    directory: 'out',
  });
  expect(rows(folder.read('out/ah_mass_SH.tl'))).toEqual([
    [0.125, 0],
    [0.25, 0],
  ]);
});

test.each([
  [{ N_ah: 3, z_ah1: 1 }, 'Set N_ah = 2'],
  [{ N_ah: 3, eqsym: false }, 'Set z_ah1 and z_ah2'],
  [{ N_ah: 2, z_ah1: 5 }, 'z_ah1 = 5 lies beyond the search'],
  [{ aheccentric: 1 }, 'describes no spheroid'],
])('%o is refused', (settings, message) => {
  expect(() => setUpWith({ ...square(4, 16), ahfind: true, ...settings })).toThrow(message);
});
