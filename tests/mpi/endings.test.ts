import { describe, expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';
import { libraries, mpirun, needMpi, onWasm } from './support.js';

const settings = { ...tiny, Nztotal: 36, outvars0D: 'alpha', outvars2D: 'trK', outparallel: 'singlefile' };
const endless = { ...settings, Nt: 1e7, Ninfo: 20, Noutput0D: 10, Noutput1D: 1e7, Noutput2D: 1e7 };
const progressLine = /\b20\b.*t = /;

describe.each(libraries)('%s', (library) => {
  test('a signal to one rank saves a checkpoint, from which another number of ranks goes on', async (context) => {
    needMpi(context, library);
    const folder = new Folder().write('run.par', endless);
    const job = mpirun(folder, { library, ranks: 3 }, onWasm);
    await job.printed(progressLine);
    process.kill(job.pidOf(2), library === 'mpich' ? 'SIGTERM' : 'SIGUSR1');
    const { code, stderr } = await job.ended;
    expect(code, stderr).toBe(75);
    expect(stderr).toMatch(/^Interrupted after [^\n]*\n$/);
    const args = [...onWasm, '--set', `Nt=${folder.record().steps + 20}`];
    const [resumed] = await Promise.all([
      mpirun(folder, { library, ranks: 2 }, [...args, '--resume']).ended,
      folder.command([...args, '--set', 'directory=alone']),
    ]);
    expect(resumed.code, resumed.stderr).toBe(0);
    expect(resumed.stderr.match(/resuming from/g)).toHaveLength(1);
    expect(folder.data()).toEqual(folder.data('alone'));
  });

  test('a breakdown on the last rank ends all with its message', async (context) => {
    needMpi(context, library);
    // The rows are long enough that messages are left waiting for their receiver.
    const spike = { lapse_z0: 8, lapse_sr0: 0.2, lapse_sz0: 0.2, lapse_a0: 1e4, Nrtotal: 200, Nt: 50 };
    const folder = new Folder().write('run.par', { ...settings, ...spike });
    const args = [...onWasm, '--quiet', '--workers', library === 'mpich' ? '2' : '1'];
    const { code, stdout, stderr } = await mpirun(folder, { library, ranks: 3 }, args).ended;
    expect(code, stderr).toBe(3);
    expect(stdout + stderr).toMatch(/^The evolution broke down [^\n]* z = [78]\.\d+\.\nLikely cause[^\n]*\n$/);
    expect(folder.record()).toMatchObject({ status: 'diverged', ranks: 3 });
    expect(folder.has('out/.ollinaxis.lock')).toBe(false);
  });

  test('a killed rank ends the others', async (context) => {
    needMpi(context, library);
    const job = mpirun(new Folder().write('run.par', endless), { library, ranks: 2 }, onWasm);
    await job.printed(progressLine);
    process.kill(job.pidOf(1), 'SIGKILL');
    const { code, stderr } = await job.ended;
    expect([0, 75]).not.toContain(code);
    expect(stderr).not.toMatch(/\n +at /);
  });

  test("the other library's mpicc is refused", async (context) => {
    needMpi(context, ...libraries);
    const folder = new Folder().write('run.par', settings);
    const prelude = `export OLLINAXIS_MPICC=mpicc.${libraries.find((other) => other !== library)}
      export UCX_TLS=self,sm OMPI_MCA_pml=ob1 OMPI_MCA_btl=self OMPI_MCA_oob_tcp_if_include=lo`;
    const { code, stderr } = await mpirun(folder, { library, ranks: 2, prelude }, onWasm).ended;
    expect(code, stderr).toBe(2);
    expect(stderr.match(/Launched as 2 ranks.*sees 1 of them/g), stderr).toHaveLength(1);
    expect(folder.has('out')).toBe(false);
  });
});

test.for<[string, string[], string, number, RegExp]>([
  ['help', ['--help'], '', 0, /Usage:/g],
  ['a command', ['params', 'outparallel'], '', 0, /How several MPI ranks/g],
  ['a bad flag', ['--bad'], '', 2, /unknown option/g],
  ['--check', [...onWasm, '--check'], '', 0, /2 of 2 ranks/g],
  ['bad input', [...onWasm, '--set', 'Nrtotl=3'], '', 2, /unknown parameter/g],
  ['unequal flags', onWasm, 'set -- "$@" --set Nt=$rank', 2, /different files or flags/g],
  ['no MPI library', onWasm, 'export OLLINAXIS_MPICC=absent', 2, /MPI cannot be used: there is no "absent"/g],
  [
    'no compiler on one rank',
    ['run.par', '--backend', 'native'],
    '[ $rank = 0 ] || export OLLINAXIS_CC=absent',
    2,
    /Rank 1, on .*not possible/g,
  ],
])('with %s, one rank speaks and nothing is written', async ([, args, prelude, expected, message], context) => {
  needMpi(context, 'mpich');
  const folder = new Folder().write('run.par', settings);
  const { code, stdout, stderr } = await mpirun(folder, { library: 'mpich', ranks: 2, prelude }, args).ended;
  expect(code, stderr).toBe(expected);
  expect((stdout + stderr).match(message), stderr).toHaveLength(1);
  expect(folder.has('out')).toBe(false);
});

test('a file that cannot grow ends all ranks', async (context) => {
  needMpi(context, 'openmpi');
  const folder = new Folder().write('run.par', { ...endless, Noutput2D: 1 });
  const prelude = "trap '' XFSZ; ulimit -f 2000";
  const { code, stderr } = await mpirun(folder, { library: 'openmpi', ranks: 2, transport: 'TCP', prelude }, onWasm)
    .ended;
  expect(code, stderr).toBe(4);
  expect(stderr.match(/trK_b0l0\.2D/g)).toHaveLength(1);
  expect(folder.record().status).toBe('failed');
});
