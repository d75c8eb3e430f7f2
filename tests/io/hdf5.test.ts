import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { Hdf5Output } from '../../src/io/hdf5/hdf5-output.js';
import type { Patch } from '../../src/io/hdf5/patch.js';
import { Folder } from '../support/command.js';
import { needH5py, readHdf5 } from '../support/hdf5.js';

beforeEach(needH5py);

const place = { level: 0, box: 0, ghost: 1, points: [3, 2], origin: [0, 0], delta: [1, 1] } as const;
const patchAt = (iteration: number): Patch => ({ ...place, iteration, time: iteration });
const valuesAt = (iteration: number) => new Float64Array(6).fill(iteration);

async function written(count: number) {
  const folder = new Folder();
  const output = await Hdf5Output.load(folder.root, {});
  const write = (iteration: number) => output.write('u', patchAt(iteration), valuesAt(iteration));
  for (let iteration = 0; iteration < count; iteration++) write(iteration);
  return { folder, output, write };
}

function beforeEachWrite(action: (bytes: number) => void) {
  const { writeSync } = fs;
  const spy = vi.spyOn(fs, 'writeSync').mockImplementation((...args: unknown[]) => {
    action(Number(args[3] ?? 0));
    return Reflect.apply(writeSync, fs, args) as number;
  });
  const restore = () => (spy.mockRestore(), syncBuiltinESMExports());
  syncBuiltinESMExports();
  onTestFinished(restore);
  return restore;
}

it('has whole files before every write of a frame, and of cutting back', async () => {
  const { folder, write } = await written(8);
  const stems: string[] = [];
  const restore = beforeEachWrite(() => {
    const copy = folder.path(`moment${stems.length}`);
    fs.mkdirSync(copy);
    for (const name of ['u.xz.h5', 'u.xz.xmf']) fs.copyFileSync(folder.path(name), `${copy}/${name}`);
    stems.push(`${copy}/u.xz`);
  });
  write(8);
  (await Hdf5Output.load(folder.root, {})).prepareResume({ u: 7 })();
  restore();
  const moments = readHdf5(...stems, folder.path('u.xz'));
  const found = moments.map(({ datasets }) => Object.values(datasets).map(({ values }) => values.join('')));
  expect(moments.length).toBeGreaterThan(20);
  expect([...new Set(found.map(({ length }) => length))]).toEqual([8, 9, 7]);
  for (const values of found) expect(values).toEqual(values.map((_, n) => `${n}`.repeat(6)));
});

it('names a full disk, keeps the earlier frames, and frees the twin', async () => {
  const { folder, output, write } = await written(3);
  const restore = beforeEachWrite(() => {
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  });
  expect(() => write(3)).toThrow(/^Cannot write ".*\/u\.xz\.h5": the disk is full/);
  restore();
  output.close();
  expect(folder.list()).toEqual(['u.xz.h5', 'u.xz.xmf']);
  expect(readHdf5(folder.path('u.xz'))[0].side.map(({ time }) => time)).toEqual([0, 1, 2]);
});

it('does not rewrite the list of names for each frame', async () => {
  const { write } = await written(0);
  const bytes: number[] = [];
  beforeEachWrite((count) => (bytes[bytes.length - 1] += count));
  for (let iteration = 0; iteration < 600; iteration++) {
    bytes.push(0);
    write(iteration);
  }
  // Each twin takes a few blocks of its indices. The names alone come to over 25 kB in each.
  const median = bytes.slice(-50).sort((a, b) => a - b)[25];
  expect(median).toBeGreaterThan(2 * valuesAt(0).byteLength);
  expect(median).toBeLessThan(30e3);
});

it('gives each frame its own grids when they come, go, move and grow, across a resume', async () => {
  const folder = new Folder();
  // Steps of level 40 soon outnumber what 32 bits, and then 53, can count.
  const base = (step: number): Patch => ({ ...place, iteration: step * 2 ** 52, time: step });
  const frames: Patch[][] = [
    [base(0), { ...base(0), box: 1, level: 1, origin: [0, 5] }],
    [base(1), { ...base(1), box: 1, level: 1, origin: [0, -1], points: [4, 5] }, { ...base(1), level: 40 }],
    [base(2)],
    [base(3), { ...base(3), level: 40 }],
  ];
  const write = (output: Hdf5Output, patches: Patch[]) => {
    for (const patch of patches) output.write('u', patch, new Float64Array(patch.points[0] * patch.points[1]));
  };
  write(await Hdf5Output.load(folder.root, {}), frames.flat());
  const resumed = await Hdf5Output.load(folder.root, {});
  resumed.prepareResume({ u: 5 })();
  write(resumed, frames.slice(2).flat());
  const [{ side, datasets }] = readHdf5(folder.path('u.xz'));
  expect(Object.keys(datasets)).toHaveLength(8);
  expect(side.map(({ frame, time, origin, values }) => [frame, time, origin[1], values.length])).toEqual(
    frames
      .flat()
      .map(({ iteration, time, origin, points }) => [`it${iteration}`, time, origin[1], points[0] * points[1]]),
  );
});
