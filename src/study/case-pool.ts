/** Threads that each supervise one case of a study at a time. */
import { Piscina } from 'piscina';
import { jobsThatFit, shareRoom } from '../address-space.js';
import { messageOf } from '../failure.js';
import { bestEffort } from '../io/best-effort.js';
import type { BackendChoice } from '../kernel/compile.js';
import { threadsLoading } from '../parallel/thread-pool.js';
import { packageRoot } from '../run/installation.js';
import { usableCores } from '../run/resources/machine.js';
import type { Ending, Task } from './case-worker.js';
import { forgetRefusal, nextRequest, outcomeOf, recordRefusal } from './case.js';
import type { Case } from './case.js';

export const jobsToFillCores = (workers: number): number =>
  Math.max(1, Math.min(jobsThatFit(workers), Math.floor(usableCores() / workers)));

export class CasePool {
  private readonly threads: Piscina<Task, Ending>;
  private readonly stops = new Set<() => void>();
  private hasMadeProgress = false;

  /** The signal stops every case under way, each with a checkpoint. So does the wall time, in seconds. */
  constructor(
    jobs: number,
    private readonly backend: BackendChoice,
    private readonly signal: AbortSignal,
    private readonly walltime = Infinity,
  ) {
    const loading = threadsLoading(new URL('dist/study/case-worker.js', packageRoot));
    const resourceLimits = shareRoom(jobs, 'jobs');
    this.threads = new Piscina({ ...loading, minThreads: 0, maxThreads: jobs, idleTimeout: 60_000, resourceLimits });
    // A thread that dies fails its own case, and the pool replaces it.
    this.threads.on('error', () => undefined);
    signal.addEventListener('abort', () => this.stops.forEach((stop) => stop()));
  }

  /**
   * Whether to start no more cases. The first ones start however short the wall time is, so that each job makes
   * progress.
   */
  get isStopping(): boolean {
    return this.signal.aborted || (this.hasMadeProgress && process.uptime() >= this.walltime);
  }

  /** Runs one case. The signal `unwanted` stops only this one. */
  async run(run: Case, unwanted?: AbortSignal): Promise<Ending> {
    const stopRequest = new Int32Array(new SharedArrayBuffer(4));
    const stop = (): void => void Atomics.store(stopRequest, 0, 1);
    this.stops.add(stop);
    unwanted?.addEventListener('abort', stop);
    forgetRefusal(run);
    const ending = await this.threads
      .run({ request: nextRequest(run), backend: this.backend, stopRequest, walltime: this.walltime })
      .catch((error: unknown): Ending => ({ kind: 'internal', error: messageOf(error), warnings: [] }));
    this.stops.delete(stop);
    this.hasMadeProgress ||= ending.kind === 'finished' || ending.kind === 'interrupted';
    const { status, error } = outcomeOf(run);
    const reason = ending.kind === 'interrupted' ? undefined : ending.error;
    if (reason && reason !== error && status !== 'running') bestEffort(() => recordRefusal(run, reason));
    return ending;
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }
}
