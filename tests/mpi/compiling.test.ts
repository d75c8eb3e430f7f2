import { chmodSync, mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';
import { fakeCompiler, patience } from '../support/fake-compiler.js';
import { mpirun, needMpi, onWasm } from './support.js';

test('a signal to one rank ends the stalled compilers of all', async (context) => {
  needMpi(context, 'mpich');
  const folder = new Folder().write('run.par', { ...tiny, checkpoint: true }).write('hold', '');
  const cc = fakeCompiler(folder);
  const prelude = `export OLLINAXIS_CC=${cc.path}`;
  const { ended, pidOf } = mpirun(folder, { library: 'mpich', ranks: 2, prelude }, ['run.par']);
  await cc.hasBegun(2);
  process.kill(pidOf(1), 'SIGTERM');
  const { code, stderr } = await ended;
  expect([code, stderr, folder.has('out')]).toEqual([75, expect.stringContaining('Nothing was written'), false]);
  await cc.hasGone();
});

test('one rank builds the MPI library, and a signal ends the build and the wait for it', async (context) => {
  needMpi(context, 'mpich');
  const folder = new Folder().write('run.par', tiny).write('hold', '');
  const cc = fakeCompiler(folder, 'mpicc.mpich');
  const prelude = `export OLLINAXIS_MPICC=${cc.path} OLLINAXIS_CACHE=cache`;
  const { ended, pidOf } = mpirun(folder, { library: 'mpich', ranks: 2, prelude }, onWasm);
  await cc.hasBegun();
  // Each rank asks two questions, by when it is listening for signals.
  await expect.poll(cc.questions, patience).toBeGreaterThanOrEqual(4);
  for (const rank of [0, 1]) process.kill(pidOf(rank), 'SIGTERM');
  const { code, stderr } = await ended;
  expect([code, stderr, cc.begun().length]).toEqual([75, expect.stringContaining('Nothing was written'), 1]);
  await cc.hasGone();
  expect(folder.list('cache').flatMap((key) => folder.list(`cache/${key}`))).toEqual([]);
});

test('an unusable cache is not blamed on mpicc', async (context) => {
  needMpi(context, 'mpich');
  const folder = new Folder().write('run.par', tiny);
  mkdirSync(folder.path('cache'));
  chmodSync(folder.path('cache'), 0o770);
  const prelude = 'export OLLINAXIS_CACHE=cache';
  const { code, stderr } = await mpirun(folder, { library: 'mpich', ranks: 2, prelude }, onWasm).ended;
  expect([code, stderr]).toEqual([2, expect.stringMatching(/others can write to the kernel cache.*chmod -R go-w/)]);
  expect(stderr).not.toContain('mpicc');
});

test('mpicc is run again only if it, its settings or the library have changed', async (context) => {
  needMpi(context, 'mpich');
  const wrapper = '#!/bin/sh\necho >> calls\nexec mpicc.mpich "$@"\n';
  const folder = new Folder().write('run.par', tiny).write('wrapper', wrapper);
  chmodSync(folder.path('wrapper'), 0o755);
  async function callsMpicc(settings = '') {
    folder.write('calls', '');
    const prelude = `export OLLINAXIS_MPICC=./wrapper OLLINAXIS_CACHE=cache ${settings}`;
    const { code, stderr } = await mpirun(folder, { library: 'mpich', ranks: 2, prelude }, onWasm).ended;
    expect(code, stderr).toBe(0);
    return folder.read('calls') !== '';
  }
  expect([await callsMpicc(), await callsMpicc(), await callsMpicc('MPICH_CC=gcc')]).toEqual([true, false, true]);
  folder.write('wrapper', `${wrapper}# A new version.\n`);
  expect(await callsMpicc()).toBe(true);
  const files = folder
    .list('cache')
    .flatMap((key) => folder.list(`cache/${key}`).map((name) => `cache/${key}/${name}`));
  for (const file of files) if (file.endsWith('.so')) folder.write(file, 'damaged');
  expect([await callsMpicc(), await callsMpicc()]).toEqual([true, false]);
});
