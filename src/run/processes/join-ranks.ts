/** Finds the MPI library that belongs to the launcher, and joins the other ranks through it. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Failure, messageOf } from '../../failure.js';
import { NativeCompiler } from '../../kernel/native-compiler.js';
import { MissingCompiler, runCompiler } from '../../kernel/run-compiler.js';
import type { Launch } from '../../parallel/launch.js';
import { bindMpi } from '../../parallel/mpi-binding.js';
import { MpiRanks } from '../../parallel/mpi-ranks.js';
import { mpiSource } from '../../parallel/mpi-source.js';
import { RanksAbsent, startMpi, waitSeconds } from '../../parallel/mpi-start.js';
import { earlyInterruption } from './compile-alike.js';

/** Debian installs both libraries side by side, and `mpicc` is then only one of them. */
const wrappers = { 'Open MPI': ['mpicc', 'mpicc.openmpi'], MPICH: ['mpicc', 'mpicc.mpich'], Slurm: ['mpicc'] };

interface Wrapper {
  readonly compiler: NativeCompiler;
  /** Its compiler and flags, which tell two installations of one version apart. */
  readonly commandLine: string;
}

async function findWrapper(command: string, signal: AbortSignal): Promise<Wrapper | undefined> {
  const shown = await runCompiler(command, ['-show'], { signal }).catch((error: unknown) =>
    error instanceof MissingCompiler ? undefined : '',
  );
  if (shown === undefined) return undefined;
  return { compiler: await NativeCompiler.find(command, '#include <mpi.h>\n', signal), commandLine: shown };
}

async function chooseWrapper({ launcher }: Launch, signal: AbortSignal): Promise<Wrapper> {
  const commands = process.env.OLLINAXIS_MPICC ? [process.env.OLLINAXIS_MPICC] : wrappers[launcher];
  let fallback: Wrapper | undefined;
  let problem = `there is no "${commands[0]}"`;
  for (const command of commands) {
    const wrapper = await findWrapper(command, signal).catch((error: unknown) => void (problem = messageOf(error)));
    if (wrapper && wrapper.compiler.defines('OPEN_MPI') === (launcher === 'Open MPI')) return wrapper;
    fallback ??= wrapper;
  }
  if (!fallback) throw new Error(problem);
  return fallback;
}

/** With no plug-in of srun to talk to, Open MPI aborts, unless it was built to use the PMI-1 library of Slurm. */
async function lacksPlugIn({ slurmTask }: Launch, compiler: NativeCompiler): Promise<boolean> {
  const hasPlugIn = Object.keys(process.env).some((name) => name === 'PMIX_RANK' || name.startsWith('PMI_'));
  if (!slurmTask || hasPlugIn || !compiler.defines('OPEN_MPI')) return false;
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
  // As it loads, UCX patches and tries out brk and mmap, which is unsafe while Node's other threads use the heap.
  process.env.UCX_MEM_EVENTS ??= 'no';
  try {
    const { compiler, commandLine } = await chooseWrapper(launch, delayed(signal));
    if (await lacksPlugIn(launch, compiler))
      throw new Error('srun gave this step no MPI plug-in, so it needs --mpi=pmix');
    const library = await compiler.compile(`// ${JSON.stringify(commandLine)}\n${mpiSource}`);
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
