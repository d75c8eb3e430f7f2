/** Whether mpirun or srun started this process as one of several, as far as the environment tells. */

export interface Launch {
  readonly launcher: 'Open MPI' | 'MPICH' | 'Slurm';
  readonly rank: number;
  readonly count: number;
  readonly isFirstOnMachine: boolean;
}

/** Slurm comes last, since mpirun may run inside it. A batch script has SLURM_NTASKS, but only srun makes a step. */
const variables = [
  ['Open MPI', 'OMPI_COMM_WORLD_SIZE', 'OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_LOCAL_RANK'],
  ['MPICH', 'PMI_SIZE', 'PMI_RANK', 'MPI_LOCALRANKID'],
  ['Slurm', 'SLURM_STEP_NUM_TASKS', 'SLURM_PROCID', 'SLURM_LOCALID'],
] as const;

export function launchOf(env: NodeJS.ProcessEnv): Launch | undefined {
  const found = variables.find(([, count, rank]) => env[count] && env[rank]);
  if (!found || env.OLLINAXIS_MPI === 'off') return undefined;
  const [launcher, count, rank, localRank] = found;
  if (!(Number(env[count]) > 1)) return undefined;
  const isFirstOnMachine = Number(env[localRank] ?? env.SLURM_LOCALID ?? env[rank]) === 0;
  return { launcher, rank: Number(env[rank]), count: Number(env[count]), isFirstOnMachine };
}
