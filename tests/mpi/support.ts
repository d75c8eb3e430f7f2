/** Launches ranks on this machine, with every connection on loopback. */
import { spawnSync } from 'node:child_process';
import { onTestFinished } from 'vitest';
import type { TestContext } from 'vitest';
import { launcher } from '../support/command.js';
import type { Folder } from '../support/command.js';

export type Library = 'openmpi' | 'mpich';
export type Transport = 'shared memory' | 'TCP';
export const libraries: Library[] = ['openmpi', 'mpich'];

/** Skips the test where the library is missing, unless this is CI. */
export function needMpi({ skip }: TestContext, ...wanted: Library[]) {
  for (const library of wanted) {
    const isMissing = !process.env.CI && spawnSync(`mpicc.${library}`, ['-show']).status !== 0;
    if (isMissing) console.warn(`Skipped, since there is no mpicc.${library}.`);
    skip(isMissing, `there is no mpicc.${library}`);
  }
}

const launcherFlags: Record<Library, (transport: Transport) => string> = {
  openmpi: (transport) =>
    '-q --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca oob_tcp_if_include lo ' +
    `--mca btl_tcp_if_include lo --mca btl self,${transport === 'TCP' ? 'tcp' : 'vader'}`,
  mpich: (transport) =>
    '-launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1 ' +
    (transport === 'TCP'
      ? '-genv UCX_TLS self,tcp -genv UCX_NET_DEVICES lo -genv MPIR_CVAR_NOLOCAL 1'
      : '-genv UCX_TLS self,sm'),
};

export interface Job {
  library: Library;
  ranks: number;
  transport?: Transport;
  /** Shell commands that each rank runs first. Its number is in `$rank`. */
  prelude?: string;
}

export function mpirun(
  folder: Folder,
  { library, ranks, transport = 'shared memory', prelude = '' }: Job,
  args: string[],
) {
  const script = `rank=\${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; echo $$ > pid.$rank\n${prelude}\nexec "$@"`;
  const flags = [...launcherFlags[library](transport).split(' '), '-np', `${ranks}`];
  const job = folder.spawn(`mpirun.${library}`, [
    ...flags,
    'sh',
    '-c',
    script,
    'sh',
    process.execPath,
    launcher,
    ...args,
  ]);
  // Open MPI takes its ranks along after SIGTERM, and MPICH when it is killed, as the folder does next.
  onTestFinished(async () => {
    if (library === 'openmpi' && job.child.kill('SIGTERM')) await job.ended;
  });
  return { ...job, pidOf: (rank: number) => Number(folder.read(`pid.${rank}`)) };
}

export const onWasm = ['run.par', '--backend', 'wasm'];
