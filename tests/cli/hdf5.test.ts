import { rmSync, statSync, truncateSync } from 'node:fs';
import { beforeEach, expect, it } from 'vitest';
import { mpirun, needMpi, onWasm } from '../mpi/support.js';
import { Folder, launcher, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { needH5py, readHdf5 } from '../support/hdf5.js';

beforeEach(needH5py);

const both: Settings = { ...tiny, outformat: 'ascii,hdf5', dz0: 0.2 };
const refined: Settings = {
  ...{ ...both, Nrtotal: 30, Nztotal: 30, Nt: 2, Noutput2D: 0 },
  ...{ Nl0: 2, Nb: 1, Nl1: 1, rbox1: 5, zbox1: 0, Nrbox1: 14, Nzbox1: 14 },
};
const read = (folder: Folder, array = 'alpha') => readHdf5(folder.path(`out/${array}.xz`))[0];
const frames = (folder: Folder) => ({ ...read(folder), parameters: undefined });

async function finished(settings: Settings, flags: string[] = [], folder = new Folder()) {
  const { code, stderr } = await folder.run(settings, flags);
  expect(code, stderr).toBe(0);
  return folder;
}

it.for([true, false])('holds what the text files hold, on every grid and step, with eqsym %s', async (eqsym) => {
  const folder = await finished({ ...refined, eqsym, outvars2D: 'alpha,Dz_alpha' }, ['--workers', '2']);
  const grids = [
    { box: 0, level: 0, iterations: [0, 4, 8] },
    { box: 0, level: 1, iterations: [0, 2, 4, 6, 8] },
    { box: 1, level: 1, iterations: [0, 2, 4, 6, 8] },
    { box: 0, level: 2, iterations: [0, 1, 2, 3, 4, 5, 6, 7, 8] },
  ];
  for (const array of ['alpha', 'Dz_alpha']) {
    const { datasets, side, parameters } = read(folder, array);
    expect(parameters).toContain('OLLINAXIS::dz0 = 0.2\n');
    expect([Object.keys(datasets).length, side.length]).toEqual([22, 22]);
    for (const { box, level, iterations } of grids) {
      const texts = folder.frames(`out/${array}_b${box}l${level}.2D`);
      iterations.forEach((iteration, n) => {
        const dataset = datasets[`OLLINAXIS::${array} it=${iteration} tl=0 rl=${level} c=${box}`];
        const { shape, origin, delta, time, values } = dataset;
        const errors = texts[n].rows.flatMap(([r, z, value], at) => [
          r - origin[0] - (at % shape[1]) * delta[0],
          z - origin[1] - Math.floor(at / shape[1]) * delta[1],
          value - values[at],
        ]);
        expect([values.length, dataset.cctk_nghostzones]).toEqual([texts[n].rows.length, [3, 3]]);
        expect(Math.max(...[...errors, time - texts[n].time].map(Math.abs))).toBeLessThan(1e-8);
        expect(side).toContainEqual({
          frame: `it${iteration}`,
          time: expect.closeTo(time, 12) as number,
          shapes: Array(2).fill([1, ...shape]),
          origin: [0, origin[1], origin[0]],
          delta: [delta[0], delta[1], delta[0]],
          values,
        });
      });
    }
  }
});

it('writes only the formats asked for, and estimates their size with the twins', async () => {
  const planes = (folder: Folder) => folder.list('out').filter((name) => /\.(2D|h5|xmf)/.test(name));
  expect(planes(await finished(tiny))).toEqual(['alpha_b0l0.2D']);
  const settings = { ...both, outformat: 'hdf5', outvars0D: '""', outvars1D: '""', Nt: 60, Noutput2D: 1 };
  const folder = await finished(settings);
  expect(planes(folder)).toEqual(['alpha.xz.h5', 'alpha.xz.xmf']);
  const bytes = planes(folder).reduce((sum, name) => sum + statSync(folder.path(`out/${name}`)).size, 0);
  const estimate = Number(/about ([\d.]+) kB in out/.exec((await folder.run(settings, ['--check'])).stdout)?.[1]);
  expect((1000 * estimate) / (2 * bytes)).toBeCloseTo(1, 0.7);
});

it.for(['singlefile', 'fileperproc'])('is the same on two ranks under %s', async (outparallel, context) => {
  needMpi(context, 'openmpi');
  const alone = await finished({ ...both, outparallel });
  const folder = new Folder().write('run.par', { ...both, outparallel });
  const { code, stderr } = await mpirun(folder, { library: 'openmpi', ranks: 2 }, onWasm).ended;
  expect(code, stderr).toBe(0);
  expect(frames(folder)).toEqual(frames(alone));
});

it('resumes after SIGKILL and after a failed write, with every frame once', async () => {
  const settings = { ...both, outformat: 'hdf5', Nl0: 1, Noutput2D: 0, checkpoint: true, Ncheckpoint: 5 };
  const folder = new Folder().write('run.par', { ...settings, Nt: 1e4 });
  const limited = ['-c', 'ulimit -f 200 && exec "$@"', 'sh', process.execPath, launcher, ...onWasm];
  const { code, stderr } = await folder.spawn('sh', limited).ended;
  expect([code, stderr]).toEqual([4, expect.stringMatching(/^Cannot write ".*\/alpha\.xz\.h5": .*ulimit -f.*\n$/)]);
  expect(read(folder).side.length).toBeGreaterThan(17);

  const { child, ended, printed } = folder.start([...onWasm, '--resume']);
  await printed(/^step +12\//m);
  child.kill('SIGKILL');
  await ended;
  const Nt = Math.ceil(read(folder).side.length / 3) + 2;
  await finished({ ...settings, Nt }, ['--resume'], folder);
  const unbroken = await finished({ ...settings, Nt });
  const [resumed, expected] = [frames(folder), frames(unbroken)];
  expect(resumed.datasets).toEqual(expected.datasets);
  expect(resumed.side.map(({ frame }) => frame)).toEqual(expected.side.map(({ frame }) => frame));
  expect(folder.list('out').filter((name) => name.includes('.twin'))).toEqual([]);
});

it('cuts back files that are no longer asked for, and refuses damaged ones with nothing changed', async () => {
  const folder = await finished({ ...both, checkpointinitial: true });
  await finished({ ...both, outformat: 'ascii', Nt: 5 }, ['--resume'], folder);
  expect(Object.keys(read(folder).datasets)).toEqual(['OLLINAXIS::alpha it=0 tl=0 rl=0 c=0']);

  const [text, path] = [folder.data(), folder.path('out/alpha.xz.h5')];
  const damages = { 'cannot be read': () => truncateSync(path, 1000), 'is missing': () => rmSync(path) };
  for (const [problem, damage] of Object.entries(damages)) {
    damage();
    const { code, stderr } = await folder.run({ ...both, Nt: 6 }, ['--resume']);
    expect([code, stderr]).toEqual([2, expect.stringMatching(`"alpha.xz.h5" ${problem}.* Restore the directory.*\n$`)]);
    expect(folder.data()).toEqual(text);
  }
});
