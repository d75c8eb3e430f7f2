import { describe, expect, it } from 'vitest';
import { Folder, tiny } from '../support/command.js';

const hole = {
  ...{ dr0: 0.25, dz0: 0.25, Nrtotal: 16, Nt: 4, dtfac: 0.25, integrator: 'rk4', order: 'four' },
  ...{ idata: 'schwarzschild', BH1mass: 2, ilapse: 'psiminus2', slicing: '1+log', gauge_f: 2 },
  ...{ directory: 'out', checkpointinitial: false, Noutput0D: 2, Noutput1D: 4, Noutput2D: 4 },
};
const seriesNames = ['max', 'min', 'nm1', 'nm2', 'origin', 'var'].map((norm) => `alpha_b0l0_${norm}.tl`);
const near = (values: number[], digits = 8) => values.map((value) => expect.closeTo(value, digits));

// OllinAxis-BiB wrote every figure in this block, from the same parameters.
describe('the files of OllinAxis-BiB', () => {
  it('match with equatorial symmetry', async () => {
    const folder = new Folder();
    await folder.run({ ...hole, eqsym: true, Nztotal: 16, adjuststep: true, savetimestep: true });
    const cuts = ['2D', 'dl', 'rl', 'zl'].map((extension) => `alpha_b0l0.${extension}`);
    expect(folder.list('out')).toEqual([...cuts, ...seriesNames, 'constraints.tl', 'dt0.tl', 'run.json', 'run.par']);
    expect(folder.read('out/alpha_b0l0_max.tl')).toMatch(/^ #alpha_max.tl\n {5}0.00000000E\+000 {5}6.65004890E-001\n/);
    expect(folder.series('out/dt0.tl')).toEqual([0, 0.0625, 0.125, 0.1875].map((time) => [time, 0.0625]));
    expect(folder.series('out/alpha_b0l0_nm2.tl')).toEqual([
      [0, 0.500217574],
      near([0.125, 0.500241066], 6),
      near([0.25, 0.500311526], 6),
    ]);
    expect(folder.series('out/alpha_b0l0_origin.tl')[0]).toEqual([0, 7.86417251e-3]);

    const [plane, diagonal, radial] = cuts.map((name) => folder.frames(`out/${name}`));
    expect(plane.map(({ time, rows }) => [time, rows.length]).flat()).toEqual([0, 19 * 19, 0.25, 19 * 19]);
    expect(plane[0].rows[1]).toEqual(near([-0.375, -0.625, 0.177735743560174], 14));
    expect(plane[1].rows.at(-1)).toEqual(near([3.875, 3.875, 0.715183106], 4));
    expect(radial.map(({ rows }) => rows.length)).toEqual([19, 19]);
    expect(radial[0].rows[0]).toEqual([-0.625, 0.151529004]);
    expect(diagonal[0].rows).toHaveLength(16);
    expect(diagonal[0].rows[0]).toEqual(near([-0.182669252, 0.023786401]));
    expect(diagonal[0].rows[7]).toEqual(near([2.37470027, 0.49515502]));
  });

  it('match without it', async () => {
    const folder = new Folder();
    await folder.run({ ...hole, eqsym: false, Nztotal: 32, commenttype: 'xgraph' });
    const cuts = ['2D', 'd1l', 'd2l', 'rl', 'zl'].map((extension) => `alpha_b0l0.${extension}`);
    expect(Object.keys(folder.data())).toEqual([...cuts, ...seriesNames, 'constraints.tl']);
    expect(folder.read('out/alpha_b0l0_min.tl')).toMatch(/^ "alpha_min.tl\n {5}0.00000000E\+000 {5}1.23456790E-002\n/);
    expect(folder.series('out/alpha_b0l0_nm2.tl')[0]).toEqual([0, 0.515405519]);
    expect(folder.series('out/alpha_b0l0_origin.tl')[0]).toEqual([0, 4.59136823e-3]);

    const firstFrames = cuts.map((name) => folder.frames(`out/${name}`)[0].rows);
    expect(firstFrames.map((rows) => rows.length)).toEqual([19 * 35, 17, 17, 19, 35]);
    expect(firstFrames.map((rows) => rows[0])).toEqual([
      near([-0.625, -4.25, 0.6579933783458887], 14),
      near([-0.179729954, 0.0243184173]),
      near([-0.179729954, 0.0243184173]),
      [-0.625, 0.147928994],
      [-4.25, 0.655436721],
    ]);
  });
});

it.each([true, false])('writes the norms and origin value of its 2D frames, with eqsym = %s', async (eqsym) => {
  const folder = new Folder();
  const arrays = { outvars0D: 'trK', outvars2D: 'trK' };
  await folder.run({ ...tiny, ...arrays, eqsym, lapse_z0: eqsym ? 0 : 0.4 }, ['--workers', '3']);
  const { rows } = folder.frames('out/trK_b0l0.2D').at(-1)!;
  const byPlace = new Map(rows.map(([r, z, value]) => [`${r} ${z}`, value]));
  const at = (r: number, z: number) => byPlace.get(`${r} ${z}`)!;
  // Three rows of points, the mirrored ones or the outermost, are left out on each side.
  const [rs, zs] = [0, 1].map((axis) => [...new Set(rows.map((row) => row[axis]))].slice(3, -3));
  const values = zs.flatMap((z) => rs.map((r) => at(r, z)));
  const sum = (terms: number[]) => terms.reduce((a, b) => a + b);
  const changes = zs.flatMap((z, j) =>
    rs.flatMap((r, i) => [i ? at(r, z) - at(rs[i - 1], z) : 0, j ? at(r, z) - at(r, zs[j - 1]) : 0]),
  );
  // The cubic through ±h/2 and ±3h/2 of an even function, at 0.
  const middle = (even: (x: number) => number) => (9 * even(0.125) - even(0.375)) / 8;
  const expected = {
    max: Math.max(...values),
    min: Math.min(...values),
    nm1: Math.max(...values.map(Math.abs)),
    nm2: Math.sqrt(sum(values.map((value) => value ** 2)) / values.length),
    var: sum(changes.map(Math.abs)),
    origin: middle((r) => (eqsym ? middle((z) => at(r, z)) : at(r, 0))),
  };
  for (const [norm, value] of Object.entries(expected)) {
    const [time, written] = folder.series(`out/trK_b0l0_${norm}.tl`).at(-1)!;
    expect([time, written / value], norm).toEqual(near([0.25, 1], 6));
  }
});

it('writes each form at its own interval, and at every step for 0', async () => {
  const folder = new Folder();
  await folder.run({ ...tiny, Noutput0D: 3, Noutput1D: 0, Noutput2D: 100 });
  expect(folder.series('out/alpha_b0l0_max.tl').map(([time]) => time)).toEqual([0, 0.1875]);
  expect(folder.frames('out/alpha_b0l0.rl').map(({ time }) => time)).toEqual([0, 0.0625, 0.125, 0.1875, 0.25]);
  expect(folder.frames('out/alpha_b0l0.2D').map(({ time }) => time)).toEqual([0]);
});

it('records the run, with its overrides, and copies the parameter file as it was saved', async () => {
  const text = '\ufeff# Año 1\r\nNt = 9\r\nNztotal = 12\r\ndirectory = out\r\n';
  const folder = new Folder().write('mine.par', text);
  const overrides = ['Nt=3', 'DTFAC = 2.5d-1'];
  const flags = overrides.flatMap((override) => ['--set', override]);
  await folder.command(['mine.par', '--backend', 'wasm', '--workers', '2', ...flags]);
  expect(folder.read('out/mine.par')).toBe(text);
  expect(folder.record()).toMatchObject({
    ...{ status: 'finished', backend: 'wasm', workers: 2, steps: 3, time: 0.75, overrides },
    version: (await folder.command(['--version'])).stdout.trim(),
    parameters: { Nt: 3, dtfac: 0.25, Nztotal: 12, slicing: 'harmonic', outvars0D: ['alpha'] },
  });
  expect(folder.record().pointStepsPerSecond).toBeGreaterThan(0);
});
