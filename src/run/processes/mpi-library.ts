/** Builds the library through which ranks call the MPI that belongs to their launcher. */
import { messageOf } from '../../failure.js';
import { NativeCompiler } from '../../kernel/native-compiler.js';
import { MissingCompiler, runCompiler } from '../../kernel/run-compiler.js';
import type { Launch } from '../../parallel/launch.js';
import { mpiSource } from '../../parallel/mpi-source.js';
import { mpiCompilerIdentity } from '../machine-identity.js';
import { stored } from '../plan-store.js';

export interface MpiLibrary {
  /** Its path. */
  readonly library: string;
  readonly isOpenMpi: boolean;
}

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

async function chooseWrapper(commands: string[], wantsOpenMpi: boolean, signal: AbortSignal): Promise<Wrapper> {
  let fallback: Wrapper | undefined;
  let problem = `there is no "${commands[0]}"`;
  for (const command of commands) {
    const wrapper = await findWrapper(command, signal).catch((error: unknown) => void (problem = messageOf(error)));
    if (wrapper && wrapper.compiler.defines('OPEN_MPI') === wantsOpenMpi) return wrapper;
    fallback ??= wrapper;
  }
  if (!fallback) throw new Error(problem);
  return fallback;
}

/** The answer is kept, since asking the wrappers about themselves takes as long as starting MPI. */
export function mpiLibrary({ launcher }: Launch, signal: AbortSignal): Promise<MpiLibrary> {
  const commands = process.env.OLLINAXIS_MPICC ? [process.env.OLLINAXIS_MPICC] : wrappers[launcher];
  async function build(): Promise<MpiLibrary> {
    const { compiler, commandLine } = await chooseWrapper(commands, launcher === 'Open MPI', signal);
    const library = await compiler.compile(`// ${JSON.stringify(commandLine)}\n${mpiSource}`);
    return { library, isOpenMpi: compiler.defines('OPEN_MPI') };
  }
  return stored([launcher, mpiCompilerIdentity(commands)], {}, build, () => true);
}
