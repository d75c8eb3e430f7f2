/** What each rank does with a parameter file. */
import { Failure } from '../failure.js';
import type { Launch } from '../parallel/launch.js';
import type { MpiRanks } from '../parallel/mpi-ranks.js';
import { fromFirst } from '../parallel/ranks.js';
import { registryWith } from '../plugins/load.js';
import { supervise } from '../run/processes/supervise.js';
import { setUp } from '../run/setup.js';
import type { Setup } from '../run/setup.js';
import { bindingHere, withBindingNote } from './binding-note.js';
import { requestOf, runAloud } from './run-command.js';
import type { RunFlags } from './run-command.js';

/** Builds the table of parameters. That needs no other rank, and later the ranks would do it one after another. */
export const prepareRank = (): void => void registryWith().table;

export async function runRank(ranks: MpiRanks, path: string, flags: RunFlags, signal: AbortSignal): Promise<void> {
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

/**
 * `--check` without MPI, for a rank inside a script. The script may check on only one rank, or go on to the real run,
 * and MPI can be started only once.
 */
export async function checkAlone(path: string, flags: RunFlags, { count, onMachine }: Launch): Promise<void> {
  const setup = setUp({
    ...(await requestOf(path, flags)),
    isAlone: true,
    ranks: { count, onFirstMachine: onMachine },
  });
  return runAloud(withBindingNote(setup), flags);
}
