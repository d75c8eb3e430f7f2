/** What tells one processor or compiler from another, found without the time that running a program would take. */
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { delimiter, resolve } from 'node:path';
import { bestEffort } from '../io/best-effort.js';
import { compilerCommand } from '../kernel/native-compiler.js';

/** These choose the compiler behind a wrapper: Cray's `cc`, Apple's, or GCC's own driver. */
const compilerVariables = ['LOADEDMODULES', 'PE_ENV', 'DEVELOPER_DIR', 'GCC_EXEC_PREFIX', 'COMPILER_PATH'];

/** These change what the `mpicc` of Open MPI, MPICH or Intel MPI compiles with, or which MPI it finds. */
const mpiVariables =
  /^(OMPI_(CC|\w+FLAGS|LIBS)|OPAL_PREFIX|MPICH_CC|MPICC_PROFILE|I_MPI_(CC|ROOT)|(LD_)?LIBRARY_PATH|CPATH)$/;

/** Nodes of a cluster share a home folder, and need not share an instruction set. Undefined if it cannot be told. */
export function processorIdentity(): string | undefined {
  const description = bestEffort(() => readFileSync('/proc/cpuinfo', 'utf8'));
  if (description === undefined) {
    // macOS has no such file.
    const model = cpus().at(0)?.model;
    return model && model !== 'unknown' ? `${process.arch} ${model}` : undefined;
  }
  const [first] = description.split('\n\n');
  return first.match(/^(model name|flags|Features|CPU (implementer|part)|isa|cpu)\s*:.*/gm)?.join();
}

function fileIdentity(path: string): string | undefined {
  const status = statSync(path, { throwIfNoEntry: false });
  return status && `${realpathSync.native(path)} ${status.size} ${status.mtimeMs}`;
}

/** Every program on the PATH that may do the compiling, since the first may be a wrapper such as ccache. */
export function compilerIdentity(commands = [compilerCommand()]): unknown {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const places = [...commands, 'cc', 'gcc', 'clang'].flatMap((name) =>
    name.includes('/') ? [resolve(name)] : folders.map((folder) => resolve(folder, name)),
  );
  const programs = [...new Set(places)].flatMap((path) => bestEffort(() => fileIdentity(path)) ?? []);
  return [commands, [...new Set(programs)], compilerVariables.map((name) => process.env[name])];
}

export function mpiCompilerIdentity(commands: string[]): unknown {
  const settings = Object.entries(process.env).filter(([name]) => mpiVariables.test(name));
  return [compilerIdentity(commands), settings.sort()];
}
