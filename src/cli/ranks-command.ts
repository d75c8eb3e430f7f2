/** `mpirun ollinaxis name.par`. The first rank speaks for all, and its exit code becomes the launcher's. */
import { setTimeout } from 'node:timers/promises';
import { exitCodes, Failure } from '../failure.js';
import type { Launch } from '../parallel/launch.js';
import type { MpiRanks } from '../parallel/mpi-ranks.js';
import { fromFirst } from '../parallel/ranks.js';
import { joinRanks } from '../run/join-ranks.js';
import { setUp } from '../run/setup.js';
import type { Setup } from '../run/setup.js';
import { supervise } from '../run/supervise.js';
import { requestOf, runAloud } from './run-command.js';
import type { RunFlags } from './run-command.js';
import { stopSignal } from './stop-signal.js';

/** A launcher may kill every rank when one exits with an error, so those with nothing to say wait for the message. */
const graceMilliseconds = 2000;

async function runRank(ranks: MpiRanks, path: string, flags: RunFlags, signal: AbortSignal): Promise<void> {
  const commands = ranks.share(JSON.stringify([path, flags]));
  if (commands.some((command) => command !== commands[0])) {
    const remedy = 'Give all the same, or for separate runs set OLLINAXIS_MPI=off.';
    throw new Failure('input', `The ranks were given different files or flags. ${remedy}`);
  }
  // Only the first rank reads the file and looks for a checkpoint, so that all start from the same.
  let setup: Setup | undefined;
  const request = fromFirst(ranks, () => {
    const { count, onFirstMachine } = ranks;
    setup = setUp({ ...requestOf(path, flags), ranks: { count, onFirstMachine } });
    return { ...setup.request, start: setup.start };
  });
  if (setup) await runAloud(setup, flags, signal, ranks);
  else if (!flags.check) await supervise(setUp(request), { backend: flags.backend, signal }, ranks);
}

export async function ranksCommand(path: string, flags: RunFlags, launch: Launch): Promise<void> {
  // Launchers pass SIGUSR1 on, whereas after SIGTERM they may leave no time for a checkpoint.
  const signal = stopSignal('SIGUSR1');
  const ranks = await joinRanks(launch).catch((error: unknown) => {
    // Without MPI a rank cannot know how the other machines fared.
    if (launch.isFirstOnMachine) throw error;
  });
  if (!ranks) {
    await setTimeout(graceMilliseconds);
    process.exitCode = exitCodes.input;
    return;
  }
  await ranks
    .during(() => runRank(ranks, path, flags, signal))
    .catch((error: unknown) => {
      if (ranks.rank === 0) throw error;
    });
}
