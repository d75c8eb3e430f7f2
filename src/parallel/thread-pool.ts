/** Starts the threads of a team, and sees to it that the failure of one ends them all. */
import { Piscina } from 'piscina';
import { shareRoom } from '../address-space.js';
import { Failure, messageOf } from '../failure.js';
import { abortBarrier, TeamAborted } from './barrier.js';
import type { RankLink } from './ranks.js';
import type { Outcome, ThreadTask } from './thread-task.js';
import { shareTeamMemory } from './thread-team.js';

/** Piscina's options for threads whose tasks go to the default export of `entry`. */
export const threadsLoading = (entry: URL): { filename: string; workerData: unknown } => ({
  filename: new URL('../../exe/thread.js', import.meta.url).href,
  workerData: { entry: entry.href },
});

export class ThreadPool {
  readonly #pool: Piscina;
  /** Rejects when a thread dies before it gets its task, as when it cannot start. The task would wait for ever. */
  readonly #idleDeath: Promise<never>;

  /** The threads start loading `entry` at once. Its default export comes from `teamTask`. */
  constructor(
    entry: URL,
    readonly size: number,
  ) {
    // Workers make little garbage, and V8 would let the space for it grow to tens of megabytes in each.
    const resourceLimits = { maxYoungGenerationSizeMb: 6, ...shareRoom(size, 'workers') };
    this.#pool = new Piscina({
      ...threadsLoading(entry),
      minThreads: size,
      maxThreads: size,
      recordTiming: false,
      resourceLimits,
    });
    this.#idleDeath = new Promise((_, reject) => this.#pool.on('error', reject));
    this.#idleDeath.catch(() => undefined);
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
        const running = this.#pool.run(task, { transferList: (rank === 0 ? transfer : []) as never });
        return (await Promise.race([running, this.#idleDeath])) as Outcome<Result>;
      } catch (error) {
        abortBarrier(shared.barrier);
        return { ended: 'failed', kind: 'internal', message: `Worker ${rank} died: ${messageOf(error)}` };
      }
    };
    const outcomes = await Promise.all(Array.from({ length: this.size }, (_, rank) => runRank(rank)));
    for (const outcome of outcomes) if (outcome.ended === 'failed') throw new Failure(outcome.kind, outcome.message);
    if (outcomes[0].ended !== 'done') throw new TeamAborted('The workers stopped without a reason.');
    return outcomes[0].result;
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
