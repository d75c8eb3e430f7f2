/** What a process makes of its launcher, from variables and mocks alone. */
import { once } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bindingNote } from '../../src/cli/binding-note.js';
import { isTerminal } from '../../src/cli/progress-display.js';
import { launchOf } from '../../src/parallel/launch.js';
import { startMpi } from '../../src/parallel/mpi-start.js';
import { isAlive } from '../../src/parallel/processes.js';
import { Folder } from '../support/command.js';

const batch = { SLURM_NTASKS: '8', SLURM_PROCID: '0', SLURM_LOCALID: '0', SLURM_TASK_PID: '4000000' };
const step = { ...batch, SLURM_STEP_NUM_TASKS: '8', SLURM_PROCID: '5', SLURM_LOCALID: '1', SLURM_GTIDS: '4,5' };
const pty = { ...step, SLURM_PTY_PORT: '1234' };
const hydra = { PMI_SIZE: '2', PMI_RANK: '1', MPI_LOCALRANKID: '1' };
const showing = (words: string) => () => words.split(' ');

describe('the launch', () => {
  test('srun makes ranks, and a batch script alone does not', () => {
    expect(launchOf(batch)).toBeUndefined();
    expect(launchOf(step)).toMatchObject({
      launcher: 'Slurm',
      rank: 5,
      count: 8,
      isFirstOnMachine: false,
      onMachine: 2,
    });
    expect(launchOf({ ...step, OLLINAXIS_MPI: 'off' })).toBeUndefined();
    expect(launchOf({ ...step, OMPI_COMM_WORLD_SIZE: '1', OMPI_COMM_WORLD_RANK: '0' })).toBeUndefined();
  });

  test.for(['/usr/bin/bash', 'zsh -l', '-bash', '/bin/sh /var/spool/job7/slurm_script'])(
    'a command of the task "%s" is one process',
    (task) => {
      expect(launchOf(pty, showing(task))).toBeUndefined();
      expect(launchOf({ ...pty, PMI_SIZE: '8', PMI_RANK: '5' }, showing(task))).toBeUndefined();
      expect(launchOf({ ...pty, ...hydra }, showing(task))).toMatchObject({ count: 2, slurmTask: undefined });
    },
  );

  test.for(['/bin/bash wrapper.sh', 'bash -c ollinaxis', 'npx ollinaxis'])('the task "%s" is a rank', (task) => {
    expect(launchOf(pty, showing(task))).toMatchObject({ rank: 5, isWrapped: true, slurmTask: 4000000 });
  });

  test('a rank is wrapped if its parent has its number', () => {
    expect(launchOf(hydra, showing('PMI_RANK=1'))?.isWrapped).toBe(true);
    expect(launchOf(hydra, showing('HOME=/'))?.isWrapped).toBe(false);
    expect(launchOf({ ...step, SLURM_TASK_PID: `${process.pid}` })?.isWrapped).toBe(false);
  });
});

test('a rank that waits says so once, and a signal ends the wait', async () => {
  let seconds = 0;
  const notes = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const stop = new AbortController();
  vi.spyOn(process, 'once').mockReturnThis();
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * seconds);
  onTestFinished(() => void vi.restoreAllMocks());
  function hasStarted() {
    if (++seconds === 30) stop.abort();
    return 0;
  }
  const starting = startMpi({ start: () => 0, hasStarted, quit: vi.fn() }, launchOf(step)!, 120, stop.signal);
  await expect(starting).rejects.toThrow(/Rank 5 gave up waiting .* after 33 s/);
  expect(notes.mock.calls).toEqual([[expect.stringMatching(/waiting up to 120 s .* 8 ranks.*OLLINAXIS_MPI=off/)]]);
});

test("a launcher's terminal is not taken for the user's", () => {
  const relayed = { isTTY: true, columns: 0, write: vi.fn() };
  expect(isTerminal(relayed, {})).toBe(true);
  expect(isTerminal(relayed, { OMPI_COMM_WORLD_SIZE: '1' })).toBe(false);
  expect(isTerminal(relayed, { SLURM_STEP_ID: '0' })).toBe(false);
  expect(isTerminal({ ...relayed, columns: 80 }, { SLURM_STEP_ID: '0' })).toBe(true);
});

test('the note on binding names the rank and the remedy of its launcher', () => {
  const free = { allowed: 8, present: 8 };
  const bound = { allowed: 1, present: 8 };
  expect(bindingNote(4, [free, bound], { OMPI_COMM_WORLD_SIZE: '2' })).toMatch(/rank 1 is bound to 1 core.*PE=4/);
  expect(bindingNote(4, [bound, bound], hydra)).toMatch(/2 of the 2 ranks.*-bind-to core:4/);
  expect(bindingNote(4, [bound], { SLURM_JOB_ID: '7' })).toMatch(/this process .*--cpus-per-task=4/);
  expect(bindingNote(4, [bound], {})).toMatch(/taskset/);
  expect(bindingNote(1, [bound], {})).toBeUndefined();
  expect(bindingNote(16, [free], {})).toBeUndefined();
});

test.skipIf(process.platform !== 'linux')('a process has ended even before its parent collects it', async () => {
  const parent = new Folder().spawn('sh', ['-c', 'sleep 0.1 & echo $!; exec sleep 600']);
  const [line] = await once(parent.child.stdout, 'data');
  await expect.poll(() => isAlive(Number(line)), { timeout: 30_000 }).toBe(false);
  expect(isAlive(parent.child.pid!)).toBe(true);
});
