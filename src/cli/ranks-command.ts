/** `mpirun ollinaxis name.par`. Only the first rank prints, and its exit code becomes the launcher's. */
import { setImmediate, setTimeout } from 'node:timers/promises';
import { exitCodes, Failure } from '../failure.js';
import type { Launch } from '../parallel/launch.js';
import type { MpiRanks } from '../parallel/mpi-ranks.js';
import { RanksAbsent, waitSeconds } from '../parallel/mpi-start.js';
import { joinRanks } from '../run/processes/join-ranks.js';
import { reportError } from './errors.js';
import { graceMilliseconds, ignoreTermination, outliveOtherTasks } from './ranks-exit.js';
import type * as RankRun from './rank-run.js';
import type { RunFlags } from './run-command.js';
import { stopSignal } from './stop-signal.js';

/** How long a rank with a bad flag waits for the others, before it prints the error by itself. */
const usageWaitSeconds = 4;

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

/** MPI starts on a thread of its own, and mostly waits. So it goes first, and the rest of the program loads meanwhile. */
async function loadWhileJoining(): Promise<typeof RankRun> {
  await setImmediate();
  const loaded = await import('./rank-run.js');
  loaded.prepareRank();
  return loaded;
}

export async function ranksCommand(path: string, flags: RunFlags, launch: Launch): Promise<void> {
  if (flags.check && launch.isWrapped) return (await import('./rank-run.js')).checkAlone(path, flags, launch);
  const seconds = waitSeconds();
  const signal = stopSignal();
  await Promise.all([joinRanks(launch, seconds, signal), loadWhileJoining()]).then(
    ([ranks, { runRank }]) => workTogether(ranks, launch, () => runRank(ranks, path, flags, signal)),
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
