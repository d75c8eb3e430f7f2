/** Tells the user when a launcher or `taskset` leaves a process fewer cores than it has workers. */
import { availableParallelism, cpus } from 'node:os';
import type { Setup } from '../run/setup.js';

export interface Binding {
  /** The cores that the process may use. */
  readonly allowed: number;
  /** The cores that its machine has. */
  readonly present: number;
}

export const bindingHere = (): Binding => ({ allowed: availableParallelism(), present: cpus().length });

function remedyFor(workers: number, env: NodeJS.ProcessEnv): string {
  if (env.OMPI_COMM_WORLD_SIZE) return `Give mpirun --map-by slot:PE=${workers} or --bind-to none`;
  if (env.MPI_LOCALRANKID) return `Give mpirun -bind-to core:${workers} or -bind-to none`;
  if (env.SLURM_JOB_ID) return `Ask Slurm for --cpus-per-task=${workers}, on the srun line too`;
  return 'Allow it more cores, as with taskset';
}

/** `bindings` has one entry for each rank. */
export function bindingNote(workers: number, bindings = [bindingHere()], env = process.env): string | undefined {
  const isShort = ({ allowed, present }: Binding): boolean => allowed < workers && allowed < present;
  const rank = bindings.findIndex(isShort);
  if (rank < 0) return undefined;
  const { allowed } = bindings[rank];
  const short = bindings.filter(isShort).length;
  const who = bindings.length > 1 ? `rank ${rank}` : 'this process';
  const cores = `${allowed} ${allowed === 1 ? 'core' : 'cores'}`;
  const others = short > 1 ? ` In all, ${short} of the ${bindings.length} ranks have too few.` : '';
  const remedy = `${remedyFor(workers, env)}, or lower --workers.`;
  return `note: ${who} is bound to ${cores}, so its ${workers} workers take turns.${others} ${remedy}`;
}

export function withBindingNote(setup: Setup, bindings?: Binding[]): Setup {
  const note = bindingNote(setup.workers, bindings);
  return note ? { ...setup, warnings: [...setup.warnings, note] } : setup;
}
