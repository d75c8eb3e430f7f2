/** `mpirun ollinaxis name.par`. Only the first rank prints, and its exit code becomes the launcher's. */
import { setTimeout } from 'node:timers/promises';
import { exitCodes, Failure } from '../failure.js';
import type { Launch } from '../parallel/launch.js';
import type { MpiRanks } from '../parallel/mpi-ranks.js';
import { RanksAbsent, waitSeconds } from '../parallel/mpi-start.js';
import { fromFirst } from '../parallel/ranks.js';
import { joinRanks } from '../run/processes/join-ranks.js';
import { setUp } from '../run/setup.js';
import type { Setup } from '../run/setup.js';
import { supervise } from '../run/processes/supervise.js';
import { bindingHere, withBindingNote } from './binding-note.js';
import { reportError } from './errors.js';
import { graceMilliseconds, ignoreTermination, outliveOtherTasks } from './ranks-exit.js';
import { requestOf, runAloud } from './run-command.js';
import type { RunFlags } from './run-command.js';
import { stopSignal } from './stop-signal.js';

/** How long a rank with a bad flag waits for the others, before it prints the error by itself. */
const usageWaitSeconds = 4;

async function runRank(ranks: MpiRanks, path: string, flags: RunFlags, signal: AbortSignal): Promise<void> {
  const commands = ranks.share(JSON.stringify([path, flags]));
  if (commands.some((command) => command !== commands[0])) {
    const remedy = 'Give all the same, or for separate runs set OLLINAXIS_MPI=off.';
    throw new Failure('input', `The ranks were given different files or flags. ${remedy}`);
  }
  const bindings = ranks.share(bindingHere());
  // Only the first rank reads the files and looks for a checkpoint, so that all start from the same.
  const readings = ranks.rank === 0 ? [requestOf(path, flags)] : [];
  const [reading] = await Promise.allSettled(readings);
  let setup: Setup | undefined;
  const request = fromFirst(ranks, () => {
    const { count, onFirstMachine } = ranks;
    if (reading.status === 'rejected') throw reading.reason;
    setup = setUp({ ...reading.value, isAlone: true, ranks: { count, onFirstMachine } });
    return { ...setup.request, start: setup.start };
  });
  if (setup) return runAloud(withBindingNote(setup, bindings), flags, signal, ranks);
  if (flags.check) return;
  setup = setUp(request);
  await supervise(setup, { backend: setup.backend, signal }, ranks);
}

function report(error: unknown): void {
  process.exitCode = reportError(error, 'ollinaxis', 'your parameter file');
}

async function workTogether(ranks: MpiRanks, launch: Launch, work: () => Promise<void>): Promise<void> {
  await ranks.during(work).catch((error: unknown) => {
    if (ranks.rank === 0) report(error);
  });
  ignoreTermination();
  if (process.exitCode && launch.slurmTask) await outliveOtherTasks(ranks);
}

/** For a failure before MPI has started. The ranks cannot tell each other, so each exits with an error code itself. */
async function failAlone(error: unknown, shouldPrint: boolean): Promise<void> {
  ignoreTermination();
  // This may be the only rank that got the signal, so it reports that and exits at once.
  if (error instanceof Failure && error.kind === 'interrupted') return report(error);
  process.exitCode = exitCodes.input;
  if (shouldPrint) report(error);
  // A launcher may kill every rank when one exits with an error, so the message gets time to appear.
  await setTimeout(graceMilliseconds);
}

/**
 * `--check` without MPI, for a rank inside a script. The script may check on only one rank, or go on to the real run,
 * and MPI can be started only once.
 */
async function checkAlone(path: string, flags: RunFlags, { count, onMachine }: Launch): Promise<void> {
  const setup = setUp({
    ...(await requestOf(path, flags)),
    isAlone: true,
    ranks: { count, onFirstMachine: onMachine },
  });
  return runAloud(withBindingNote(setup), flags);
}

export async function ranksCommand(path: string, flags: RunFlags, launch: Launch): Promise<void> {
  if (flags.check && launch.isWrapped) return checkAlone(path, flags, launch);
  const seconds = waitSeconds();
  const signal = stopSignal();
  await joinRanks(launch, seconds, signal).then(
    (ranks) => workTogether(ranks, launch, () => runRank(ranks, path, flags, signal)),
    (error: unknown) => failAlone(error, launch.isFirstOnMachine || launch.isWrapped || error instanceof RanksAbsent),
  );
}

/** Ends every rank for a bad flag that any of them was given, with one message if MPI can carry it. */
export async function refuseTogether(message: string, launch: Launch): Promise<void> {
  const failure = new Failure('input', message);
  await joinRanks(launch, usageWaitSeconds).then(
    (ranks) => workTogether(ranks, launch, () => Promise.reject(failure)),
    () => failAlone(failure, true),
  );
}
