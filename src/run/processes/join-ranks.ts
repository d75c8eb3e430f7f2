/** Starts MPI, and joins the other ranks. This imports little, so that it can begin before the rest has loaded. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Failure, messageOf } from '../../failure.js';
import type { Launch } from '../../parallel/launch.js';
import { bindMpi } from '../../parallel/mpi-binding.js';
import { MpiRanks } from '../../parallel/mpi-ranks.js';
import { mpiSettings } from '../../parallel/mpi-settings.js';
import { RanksAbsent, startMpi, waitSeconds } from '../../parallel/mpi-start.js';
import { earlyInterruption } from './early-interruption.js';
import { mpiLibrary } from './mpi-library.js';

/** With no plug-in of srun to talk to, Open MPI aborts, unless it was built to use the PMI-1 library of Slurm. */
async function lacksPlugIn({ slurmTask }: Launch, isOpenMpi: boolean): Promise<boolean> {
  const hasPlugIn = Object.keys(process.env).some((name) => name === 'PMIX_RANK' || name.startsWith('PMI_'));
  if (!slurmTask || hasPlugIn || !isOpenMpi) return false;
  return promisify(execFile)('ompi_info', ['--parsable'], { timeout: 60_000 }).then(
    ({ stdout }) => !/^mca:pmix:(s1|cray):/m.test(stdout),
    () => false,
  );
}

/** A rank that is told to stop goes on for this long. If it can still join the others, it can stop them too. */
const secondsToJoin = 1;

function delayed(signal?: AbortSignal): AbortSignal {
  const later = new AbortController();
  signal?.addEventListener('abort', () => setTimeout(() => later.abort(), 1000 * secondsToJoin).unref());
  return later.signal;
}

/** Waits for the other ranks for `seconds` at most. */
export async function joinRanks(launch: Launch, seconds = waitSeconds(), signal?: AbortSignal): Promise<MpiRanks> {
  Object.assign(process.env, mpiSettings(launch, process.env));
  try {
    const { library, isOpenMpi } = await mpiLibrary(launch, delayed(signal));
    if (await lacksPlugIn(launch, isOpenMpi))
      throw new Error('srun gave this step no MPI plug-in, so it needs --mpi=pmix');
    await startMpi(bindMpi(library), launch, seconds, signal);
    return new MpiRanks(library, launch);
  } catch (error) {
    if (signal?.aborted) throw earlyInterruption();
    if (error instanceof RanksAbsent) throw error;
    // Trouble with the kernel cache comes with its own remedy.
    if (error instanceof Failure)
      throw new Failure('input', `Launched as ${launch.count} ranks, but MPI cannot be used: ${error.message}.`);
    throw new Failure(
      'input',
      `Launched as ${launch.count} ranks, but MPI cannot be used: ${messageOf(error).split('\n')[0]}.\n` +
        "Put the launcher's own mpicc on the PATH or in OLLINAXIS_MPICC; with srun, check its --mpi flag. " +
        'For separate runs, each with its own directory, set OLLINAXIS_MPI=off.',
    );
  }
}
