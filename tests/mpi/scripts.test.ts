/** Ranks inside the scripts of users. Where srun is needed, its variables stand in for it. */
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';
import { mpirun, needMpi, onWasm } from './support.js';

const newFolder = (changes = {}) => new Folder().write('run.par', { ...tiny, ...changes });
const asSrun = 'unset MPI_LOCALRANKID; export SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=$rank SLURM_TASK_PID=$$';
const taskOf = (rank: number) => ({
  SLURM_STEP_NUM_TASKS: '2',
  SLURM_PROCID: `${rank}`,
  SLURM_TASK_PID: `${process.pid}`,
});

test('under srun, the rank with the exit code outlives a slow task', async (context) => {
  needMpi(context, 'mpich');
  const folder = newFolder();
  const prelude = `${asSrun}; "$@"; code=$?; [ $rank = 0 ] || sleep 1; echo $rank:$code >> exits; exit $code`;
  await mpirun(folder, { library: 'mpich', ranks: 2, prelude }, [...onWasm, '--set', 'Nrtotl=3']).ended;
  expect(folder.read('exits')).toBe('1:0\n0:2\n');
});

test('a killed rank ends the run even if the launcher does not notice', async (context) => {
  needMpi(context, 'mpich');
  const folder = newFolder({ Nt: 1e7, Ninfo: 20, Noutput0D: 1e7, Noutput1D: 1e7, Noutput2D: 1e7 });
  const prelude = 'if [ $rank = 1 ]; then "$@" & echo $! > pid.1; wait; exec sleep 600; fi; exec 2> errors';
  const job = mpirun(folder, { library: 'mpich', ranks: 2, prelude }, onWasm);
  await job.printed(/\b20\b.*t = /);
  process.kill(job.pidOf(1), 'SIGKILL');
  expect([0, 75]).not.toContain((await job.ended).code);
  expect(folder.read('errors')).toContain('Rank 1 has died');
});

test('a script on one rank can check, and its run gives up with the remedy', async (context) => {
  needMpi(context, 'openmpi');
  const prelude = '[ $rank = 0 ] && exec sleep 600; export OLLINAXIS_MPI_WAIT=0.5; "$@" --check';
  const { code, stdout, stderr } = await mpirun(newFolder(), { library: 'openmpi', ranks: 2, prelude }, onWasm).ended;
  expect(stdout).toContain('2 of 2 ranks');
  expect(stderr).toMatch(/Rank 1 gave up waiting .*OLLINAXIS_MPI=off/);
  expect(code).toBe(2);
});

test('a second start of MPI in one script is explained', async (context) => {
  needMpi(context, 'mpich');
  const prelude = '"$@" --set Nrtotl=3; "$@" 2>&1 | cat; exit';
  const { stdout } = await mpirun(newFolder(), { library: 'mpich', ranks: 2, prelude }, onWasm).ended;
  expect(stdout).toMatch(/MPI could not start.*only once for each srun or mpirun/);
});

test('a step with no MPI plug-in is refused', async (context) => {
  needMpi(context, 'openmpi');
  const { code, stderr } = await newFolder().command(onWasm, { ...taskOf(0), OLLINAXIS_MPICC: 'mpicc.openmpi' });
  expect(stderr).toContain('needs --mpi=pmix');
  expect(code).toBe(2);
});

test('under Open MPI a log gets lines, and a note on any rank that is bound', async (context) => {
  needMpi(context, 'openmpi');
  context.skip(cpus().length < 2 || spawnSync('taskset', ['-c', '0', 'true']).status !== 0, 'ranks cannot be bound');
  const prelude = '[ $rank = 0 ] || exec taskset -c 0 "$@"';
  const job = mpirun(newFolder({ Nztotal: 36 }), { library: 'openmpi', ranks: 2, prelude }, [
    ...onWasm,
    '--workers',
    '2',
  ]);
  const { stdout, stderr } = await job.ended;
  expect(stdout).toMatch(/^step 2\/4/m);
  expect(stdout).not.toContain('\x1b');
  expect(stderr).toMatch(/rank 1 is bound to 1 core.*--map-by slot:PE=2/);
});

const sweep = ['sweep', ...onWasm, '--vary', 'lapse_a0=0.1,0.2'];

test('a rank other than the first does its own case of a sweep, and tells its own mistakes', async () => {
  const folder = newFolder();
  expect((await folder.command([...sweep, '--index', '1'], taskOf(1))).code).toBe(0);
  expect(folder.record('out-sweep/lapse_a0=0.2').status).toBe('finished');
  const { code, stderr } = await folder.command([...sweep, '--index', 'x'], taskOf(1));
  expect(stderr).toContain('Give a whole number');
  expect(code).toBe(2);
});

test('a result that every rank is asked for is printed once', async () => {
  const folder = newFolder();
  const endings = await Promise.all([0, 1].map((rank) => folder.command([...sweep, '--check'], taskOf(rank))));
  expect(endings.map(({ stdout }) => stdout).join('')).toBe('0  lapse_a0=0.1: pending\n1  lapse_a0=0.2: pending\n');
});

test('of ranks with the same command, one works and the other says that it is idle', async () => {
  const folder = newFolder({ Nt: 1e7, Noutput0D: 1e7, Noutput1D: 1e7, Noutput2D: 1e7 });
  const jobs = [0, 1].map((rank) => folder.start([...sweep, '--index', '0'], taskOf(rank)));
  const idle = await Promise.race(jobs.map(({ ended }) => ended));
  expect(idle).toMatchObject({ code: 0, stdout: '', stderr: expect.stringMatching(/rank \d is idle/) });
  await expect.poll(() => folder.has('out-sweep/sweep.csv'), { timeout: 60_000 }).toBe(true);
  for (const { child } of jobs) child.kill('SIGTERM');
  await Promise.all(jobs.map(({ ended }) => ended));
  expect(folder.list().filter((name) => name.startsWith('.'))).toEqual([]);
});
