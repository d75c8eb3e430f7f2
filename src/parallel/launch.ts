/** Whether mpirun or srun started this process as one of several, as far as the environment tells. */
import { basename } from 'node:path';
import { readProcess } from './processes.js';

export interface Launch {
  /** srun with `--mpi=pmi2` speaks MPICH's protocol, and counts as that. */
  readonly launcher: 'Open MPI' | 'MPICH' | 'Slurm';
  readonly rank: number;
  readonly count: number;
  readonly isFirstOnMachine: boolean;
  /** How many ranks run on this machine. */
  readonly onMachine: number;
  /** Whether a script or npx stands between the launcher and this process. Other ranks may then do something else. */
  readonly isWrapped: boolean;
  /** The id of the process that srun started for this rank. Undefined under mpirun. */
  readonly slurmTask?: number;
}

/**
 * The environment variables that each launcher sets. Slurm comes last, since mpirun may run inside a Slurm job.
 * SLURM_NTASKS would not do as its count: a batch script has that too, even without srun.
 */
const launchers = [
  {
    launcher: 'Open MPI',
    count: 'OMPI_COMM_WORLD_SIZE',
    rank: 'OMPI_COMM_WORLD_RANK',
    localRank: 'OMPI_COMM_WORLD_LOCAL_RANK',
  },
  { launcher: 'MPICH', count: 'PMI_SIZE', rank: 'PMI_RANK', localRank: 'MPI_LOCALRANKID' },
  { launcher: 'Slurm', count: 'SLURM_STEP_NUM_TASKS', rank: 'SLURM_PROCID', localRank: 'SLURM_LOCALID' },
] as const;

const shells = /^-?(sh|bash|dash|zsh|ksh|csh|tcsh|fish)$/;

/**
 * Whether this command runs alone, though it has inherited srun's variables. That happens at the prompt of `srun --pty
 * bash`, and in a batch script that was submitted from inside an srun step.
 */
function isLoneTask(env: NodeJS.ProcessEnv, [program = '', ...args]: readonly string[]): boolean {
  const isPrompt = env.SLURM_PTY_PORT && shells.test(basename(program)) && args.every((arg) => arg.startsWith('-'));
  return Boolean(isPrompt) || args.some((arg) => arg.endsWith('/slurm_script'));
}

export function launchOf(env: NodeJS.ProcessEnv, read = readProcess): Launch | undefined {
  const names = launchers.find(({ count, rank }) => env[count] && env[rank]);
  if (!names || env.OLLINAXIS_MPI === 'off') return undefined;
  const count = Number(env[names.count]);
  if (!(count > 1)) return undefined;

  const isByMpirun = names.launcher === 'Open MPI' || env.MPI_LOCALRANKID !== undefined;
  const isBySrun = !isByMpirun && env.SLURM_STEP_NUM_TASKS === env[names.count] && env.SLURM_PROCID === env[names.rank];
  const slurmTask = isBySrun && env.SLURM_TASK_PID ? Number(env.SLURM_TASK_PID) : undefined;
  if (slurmTask && isLoneTask(env, read(slurmTask, 'cmdline') ?? [])) return undefined;

  const rank = Number(env[names.rank]);
  const onMachine = env.OMPI_COMM_WORLD_LOCAL_SIZE ?? env.MPI_LOCALNRANKS ?? env.SLURM_GTIDS?.split(',').length;
  // A launcher has no rank in its own environment. So a parent that has this rank must be a wrapper.
  const hasParentThisRank = read(process.ppid, 'environ')?.includes(`${names.rank}=${rank}`) ?? false;
  return {
    launcher: names.launcher,
    rank,
    count,
    isFirstOnMachine: Number(env[names.localRank] ?? env.SLURM_LOCALID ?? rank) === 0,
    onMachine: Number(onMachine ?? count),
    isWrapped: slurmTask ? slurmTask !== process.pid : hasParentThisRank,
    slurmTask,
  };
}
