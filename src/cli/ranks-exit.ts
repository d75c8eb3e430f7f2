/**
 * How ranks exit so that the launcher returns the first rank's code. `srun --kill-on-bad-exit` sends SIGTERM to every
 * task that outlives a code other than 0, and returns the highest code of all, which is then 143.
 */
import { setTimeout } from 'node:timers/promises';
import type { MpiRanks } from '../parallel/mpi-ranks.js';
import { waitSeconds } from '../parallel/mpi-start.js';
import { isAlive } from '../parallel/processes.js';

/** How long a rank waits for others whose processes it cannot watch. */
export const graceMilliseconds = 2000;

/** Keeps the exit code safe from SIGTERM. exe/signals.js sees to it that listeners last until the exit. */
export function ignoreTermination(): void {
  process.on('SIGTERM', () => undefined);
}

/** Waits for the other tasks of srun, which may be scripts with more to do once their ranks have ended. */
export async function outliveOtherTasks({ tasksNearby, count, onFirstMachine }: MpiRanks): Promise<void> {
  const deadline = performance.now() + 1000 * waitSeconds();
  if (onFirstMachine < count) await setTimeout(graceMilliseconds);
  while (tasksNearby.some((pid) => isAlive(pid)) && performance.now() < deadline) await setTimeout(50);
}
