import { expect, test } from 'vitest';
import { mpirun, needMpi, onWasm } from '../mpi/support.js';
import { Folder } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { fallingHoles, implosion } from '../support/scenarios.js';

const output = {
  outvars0D: 'alpha,ham',
  outparallel: 'singlefile',
  checkpointinitial: false,
  Noutput0D: 1,
  Noutput1D: 3,
};

test.for<[string, Settings]>([
  ['moving boxes', { ...fallingHoles, tfinal: 8.1, mass_ADM_Vol: true }],
  ['levels on demand', { ...implosion, tfinal: 15, watchevery: 3 }],
])('%s write the same bytes on threads, on ranks and across a checkpoint', async ([, settings], context) => {
  needMpi(context, 'mpich');
  const folder = new Folder().write('run.par', { ...settings, ...output, checkpoint: true });
  const into = (directory: string, ...flags: string[]) => [...onWasm, '--set', `directory=${directory}`, ...flags];
  const halfway = `tfinal=${0.6 * Number(settings.tfinal)}`;
  const endings = await Promise.all([
    folder.command(into('alone', '--workers', '1')),
    folder
      .command(into('resumed', '--workers', '3', '--set', halfway))
      .then(() => folder.command(into('resumed', '--resume'))),
  ]);
  endings.push(await mpirun(folder, { library: 'mpich', ranks: 2 }, into('ranks')).ended);
  for (const { code, stderr } of endings) expect(code, stderr).toBe(0);
  const shapes = folder
    .list('alone')
    .filter((name) => /l3\.zl$/.test(name))
    .map((name) => folder.frames(`alone/${name}`).length);
  expect(Math.min(...shapes)).toBeLessThan(folder.frames('alone/alpha_b0l0.zl').length);
  for (const directory of ['resumed', 'ranks']) {
    expect(folder.data(directory), directory).toEqual(folder.data('alone'));
    expect(folder.record(directory).results).toEqual(folder.record('alone').results);
  }
});
