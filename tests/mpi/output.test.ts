import { expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { puncture } from '../support/scenarios.js';
import { mpirun, needMpi, onWasm } from './support.js';
import type { Job } from './support.js';

const arrays = { outvars0D: 'alpha,ham', outvars1D: 'alpha,trK', outvars2D: 'trK,ham', outparallel: 'singlefile' };
const waves = { wave_extract: true, wavextract_method: 'both', wavextract_every: 2, rad1: 1, rad2: 2, rad3: 2.5 };
const cases: Record<string, Settings> = {
  'a flat boundary, ICN and order eight': {
    ...tiny,
    Nztotal: 61,
    order: 'eight',
    boundtype: 'flat',
    integrator: 'icn',
  },
  'refinement, horizons and waves': {
    ...{ ...tiny, ...puncture, ...waves, eqsym: false, Nrtotal: 20, Nztotal: 40, Nl0: 2, adjuststep: true },
    ...{ idata: 'schwarzschild', lapsepert: 'none', ahfind: true, ahfind_every: 2 },
  },
  'the elliptic solver': { ...tiny, Nrtotal: 24, Nztotal: 24, idata: 'BrillWave', brill_a0: 1 },
};
const [flat, refined, elliptic] = Object.keys(cases);

test.for<Job & { name: string; workers?: number; backend?: string }>([
  { name: flat, library: 'openmpi', transport: 'shared memory', ranks: 2, backend: 'native' },
  { name: refined, library: 'openmpi', transport: 'TCP', ranks: 3 },
  { name: elliptic, library: 'openmpi', transport: 'TCP', ranks: 4 },
  { name: refined, library: 'mpich', transport: 'shared memory', ranks: 2, workers: 2 },
  { name: elliptic, library: 'mpich', transport: 'TCP', ranks: 3, workers: 2 },
  { name: flat, library: 'mpich', transport: 'shared memory', ranks: 4 },
])('$ranks ranks of $library over $transport write the bytes of one process, with $name', async (job, context) => {
  needMpi(context, job.library);
  const { ranks, workers, backend = 'wasm' } = job;
  const folder = new Folder().write('run.par', { ...cases[job.name], ...arrays });
  const args = ['run.par', '--backend', backend];
  await folder.command([...args, '--set', 'directory=alone']);
  const { code, stdout, stderr } = await mpirun(folder, job, workers ? [...args, '--workers', `${workers}`] : args)
    .ended;
  expect(code, stderr).toBe(0);
  expect(stdout.match(/^(Physics|Finished)/gm)).toEqual(['Physics', 'Finished']);
  expect(folder.record()).toMatchObject({ status: 'finished', backend, ranks, workers: workers ?? 1 });
  expect(folder.record('alone')).toMatchObject({ status: 'finished', ranks: 1, results: folder.record().results });
  expect(Object.keys(folder.data()).length).toBeGreaterThan(job.name === refined ? 70 : 19);
  expect(folder.data()).toEqual(folder.data('alone'));
});

test('files of each rank add up to the whole grid, across a resumption', async (context) => {
  needMpi(context, 'mpich');
  const settings = { ...tiny, ...arrays, eqsym: false, Nztotal: 30, outparallel: 'fileperproc', checkpoint: true };
  const folder = new Folder();
  await folder.run({ ...settings, directory: 'alone' });
  folder.write('run.par', settings);
  for (const steps of [2, 4]) {
    const args = [...onWasm, '--resume', '--set', `Nt=${steps}`];
    const { code, stderr } = await mpirun(folder, { library: 'mpich', ranks: 3 }, args).ended;
    expect(code, stderr).toBe(0);
  }
  expect(folder.list('out').filter((name) => name.startsWith('trK'))).toEqual(
    ['0.2D', '0.d1l', '0.d2l', '0.zl', '1.2D', '1.rl', '1.zl', '2.2D', '2.zl'].map((end) => `trK_b0l0p${end}`),
  );
  for (const extension of ['2D', 'zl']) {
    const parts = [0, 1, 2].map((rank) => folder.frames(`out/trK_b0l0p${rank}.${extension}`));
    const joined = parts[0].map(({ time }, n) => ({ time, rows: parts.flatMap((frames) => frames[n].rows) }));
    expect(joined).toEqual(folder.frames(`alone/trK_b0l0.${extension}`));
  }
  for (const name of ['trK_b0l0p1.rl', 'trK_b0l0p0.d2l', 'ham_b0l0_nm2.tl'])
    expect(folder.read(`out/${name}`)).toBe(folder.read(`alone/${name.replace(/p\d/, '')}`));
});

test('all ranks fall back to WebAssembly if one must', async (context) => {
  needMpi(context, 'mpich');
  const folder = new Folder().write('run.par', { ...cases[flat], ...arrays, checkpoint: true });
  const prelude = '[ $rank = 0 ] || export OLLINAXIS_CC=absent';
  const { code, stderr } = await mpirun(folder, { library: 'mpich', ranks: 2, prelude }, ['run.par']).ended;
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/using WebAssembly.* on rank 1 there is no C compiler/);
  expect(folder.record().backend).toBe('wasm');
});
