/** The variables that ollinaxis sets for the MPI library, unless the user has. */
import { existsSync } from 'node:fs';
import type { Launch } from './launch.js';

/** Linux lists InfiniBand, Omni-Path and EFA cards in the first folder, and Slingshot cards in the second. */
const hasClusterNetwork = (): boolean => ['infiniband', 'cxi'].some((name) => existsSync(`/sys/class/${name}`));

export function mpiSettings(
  { launcher, count, onMachine }: Pick<Launch, 'launcher' | 'count' | 'onMachine'>,
  env: NodeJS.ProcessEnv,
  hasCards = hasClusterNetwork(),
): Record<string, string> {
  const hasChosenTransport = env.OMPI_MCA_mtl !== undefined || env.OMPI_MCA_pml !== undefined;
  const needsNoDrivers = launcher === 'Open MPI' && onMachine === count && !hasCards && !hasChosenTransport;
  return {
    // As it loads, UCX patches and tries out brk and mmap, which is unsafe while Node's other threads use the heap.
    UCX_MEM_EVENTS: env.UCX_MEM_EVENTS ?? 'no',
    // The drivers of those cards sleep for 0.2 s as they load, even where there is no card.
    ...(needsNoDrivers && { OMPI_MCA_mtl: '^psm,psm2,ofi' }),
  };
}
