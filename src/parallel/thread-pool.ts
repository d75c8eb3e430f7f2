/** Starts the threads of a team, and sees to it that the failure of one ends them all. */
import type { ResourceLimits } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { isLimited, shareRoom } from '../address-space.js';
import { Failure, messageOf } from '../failure.js';
import { announceFailure } from './doorbells.js';
import type { RankLink } from './ranks.js';
import { TeamAborted } from './team.js';
import type { Outcome, ThreadTask } from './thread-task.js';
import { shareTeamMemory } from './thread-team.js';

/** Piscina's options for threads whose tasks go to the default export of `entry`. */
export const threadsLoading = (entry: URL): { filename: string; workerData: unknown } => ({
  filename: new URL('../../exe/thread.js', import.meta.url).href,
  workerData: { entry: entry.href },
});

/** One worker. It has a Piscina of its own, so that it can start before the number of workers is known. */
class Thread {
  readonly #pool: Piscina;
  /** Rejects when the thread dies before it gets its task, as when it cannot start. The task would wait for ever. */
  readonly #idleDeath: Promise<never>;

  constructor(entry: URL, limits: ResourceLimits) {
    this.#pool = new Piscina({
      ...threadsLoading(entry),
      minThreads: 1,
      maxThreads: 1,
      recordTiming: false,
      // Workers make little garbage, and V8 would let the space for it grow to tens of megabytes in each.
      resourceLimits: { maxYoungGenerationSizeMb: 6, ...limits },
    });
    this.#idleDeath = new Promise((_, reject) => this.#pool.on('error', reject));
    this.#idleDeath.catch(() => undefined);
  }

  run(task: unknown, transfer: readonly object[]): Promise<unknown> {
    return Promise.race([this.#pool.run(task, { transferList: transfer as never }), this.#idleDeath]);
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}

/** Threads that wait for a pool to take them, by the address of their entry. */
const startedEarly = new Map<string, Thread>();

/**
 * Starts a thread for the next pool of this entry, so that it loads while the caller does other work. If no pool takes
 * it, it ends with the process. Under a limit on address space this does nothing, since the pool must share that out.
 */
export function startThreadEarly(entry: URL): void {
  if (!isLimited && !startedEarly.has(entry.href)) startedEarly.set(entry.href, new Thread(entry, {}));
}

export class ThreadPool {
  readonly #threads: readonly Thread[];

  /** The threads start loading `entry` at once. Its default export comes from `teamTask`. */
  constructor(
    entry: URL,
    readonly size: number,
  ) {
    const limits = shareRoom(size, 'workers');
    const first = startedEarly.get(entry.href) ?? new Thread(entry, limits);
    startedEarly.delete(entry.href);
    this.#threads = [first, ...Array.from({ length: size - 1 }, () => new Thread(entry, limits))];
  }

  /** Runs the job on every thread and gives the first one's result. Only that thread gets the `transfer` objects. */
  async run<Job, Result>(
    jobFor: (rank: number) => Job,
    transfer: readonly object[] = [],
    link?: RankLink,
  ): Promise<Result> {
    const shared = shareTeamMemory(this.size);
    const runRank = async (rank: number): Promise<Outcome<Result>> => {
      const task: ThreadTask<Job> = { rank, shared, link, job: jobFor(rank) };
      try {
        return (await this.#threads[rank].run(task, rank === 0 ? transfer : [])) as Outcome<Result>;
      } catch (error) {
        announceFailure(shared.bells, rank, 0);
        return { ended: 'failed', kind: 'internal', message: `Worker ${rank} died: ${messageOf(error)}` };
      }
    };
    const outcomes = await Promise.all(Array.from({ length: this.size }, (_, rank) => runRank(rank)));
    // A worker may have run ahead and failed too. The earliest failure is the one to tell.
    const { failedAfter } = shared.bells;
    const failures = outcomes.flatMap((outcome, rank) => (outcome.ended === 'failed' ? { ...outcome, rank } : []));
    failures.sort((a, b) => failedAfter[a.rank] - failedAfter[b.rank]);
    if (failures.length > 0) throw new Failure(failures[0].kind, failures[0].message);
    if (outcomes[0].ended !== 'done') throw new TeamAborted('The workers stopped without a reason.');
    return outcomes[0].result;
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map((thread) => thread.close()));
  }
}
