import { expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';

const everywhere = (names: string) => ({ outvars0D: names, outvars1D: names, outvars2D: names });

test.each([true, false])('an array with no parity is right beyond the mirrors, with eqsym = %s', async (eqsym) => {
  const folder = new Folder();
  const settings = {
    ...tiny,
    ...everywhere('f, g, Dr_alpha'),
    eqsym,
    Nt: 0,
    Nl0: 1,
    watchevery: 1,
    'array f': '3 + r + 2z + r*z',
    'array g': 'abs(Dr_alpha) + Dr_alpha',
  };
  expect(await folder.run(settings, ['--workers', '2'])).toMatchObject({ code: 0 });
  for (const grid of ['b0l0', 'b0l1']) {
    const [f, g, slope] = ['f', 'g', 'Dr_alpha'].map((name) => folder.frames(`out/${name}_${grid}.2D`)[0].rows);
    expect(f.some(([r, z]) => r < 0 && z < 0)).toBe(true);
    for (const [r, z, value] of f) expect(value).toBeCloseTo(3 + r + 2 * z + r * z, 12);
    g.forEach(([, , value], n) => expect(value).toBeCloseTo(2 * Math.max(0, slope[n][2]), 12));
    expect(folder.series(`out/f_${grid}_origin.tl`)[0][1]).toBeCloseTo(3, 7);
  }
  expect(folder.series('out/f_central.tl')[0][1]).toBeCloseTo(3, 12);
});

test('values that are not finite are written, with one warning for each array', async () => {
  const folder = new Folder();
  const arrays = { 'array root': 'sqrt(1 - rr)', 'array huge': 'exp(1000*rr)', 'array fine': 'rr' };
  const settings = { ...tiny, ...arrays, ...everywhere('root, huge, fine'), outformat: 'ascii, hdf5' };
  const { code, stderr } = await folder.run(settings);
  expect(code).toBe(0);
  expect(stderr.match(/array \w+ is not finite/g)).toEqual(['array root is not finite', 'array huge is not finite']);
  expect(folder.read('out/root_b0l0.rl')).toContain('NaN');
  expect(folder.read('out/huge_b0l0.2D')).toContain('Infinity');
  expect(folder.has('out/root.xz.h5')).toBe(true);
});

test('a resumed run takes new definitions, and warns of those whose files it continues', async () => {
  const folder = new Folder();
  const arrays = { 'array u': '1', 'array v': '2*u', 'array w': 'BH1mass', 'array same': 'r + z' };
  const settings = { ...tiny, ...arrays, checkpoint: true, Ncheckpoint: 2, Nt: 2, outvars0D: 'v, w, same' };
  expect(await folder.run(settings)).toMatchObject({ code: 0 });
  const changes = ['Nt=4', 'array u=5', 'BH1mass=3', 'array same=r+z', 'array added=v+1', 'outvars0D=v,w,same,added'];
  const { code, stderr } = await folder.run(settings, ['--resume', ...changes.flatMap((each) => ['--set', each])]);
  expect(code).toBe(0);
  expect(stderr.match(/array \w+: .* has changed/g)).toEqual([
    'array v: the formula of u has changed',
    'array w: the parameter BH1mass has changed',
  ]);
  const maxima = (name: string) => folder.series(`out/${name}_b0l0_max.tl`).map(([, value]) => value);
  expect(['v', 'w', 'added'].map(maxima)).toEqual([
    [2, 2, 2, 10, 10],
    [1, 1, 1, 3, 3],
    [11, 11],
  ]);
  expect(folder.record().parameters.arrays).toEqual(['u = 5', 'v = 2*u', 'w = BH1mass', 'same = r+z', 'added = v+1']);
});
