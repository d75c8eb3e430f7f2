/** Runs the cases of a sweep across a pool of threads. */
import { Piscina } from 'piscina';
import { messageOf } from '../failure.js';
import { bestEffort } from '../io/best-effort.js';
import type { BackendChoice } from '../kernel/compile.js';
import { packageRoot } from '../run/installation.js';
import { forgetRefusal, isLive, nextRequest, outcomeOf, recordRefusal } from './case.js';
import type { Sweep, SweepCase } from './sweep-plan.js';
import { writeTable } from './sweep-table.js';
import type { Ending, Task } from './sweep-worker.js';

export interface SweepOptions {
  /** Cases at a time. */
  readonly jobs: number;
  readonly backend: BackendChoice;
  readonly signal: AbortSignal;
  readonly onSkip: (run: SweepCase, reason: string) => void;
  readonly onEnding: (run: SweepCase, ending: Ending) => void;
}

/** Making the table reads every case, which must not come to outweigh many short runs. */
const tableMilliseconds = 5000;

export async function runSweep(sweep: Sweep, chosen: readonly SweepCase[], options: SweepOptions): Promise<void> {
  const { jobs, backend, signal, onSkip, onEnding } = options;
  writeTable(sweep);
  let tableTime = Date.now();
  const stopRequest = new Int32Array(new SharedArrayBuffer(4));
  signal.addEventListener('abort', () => Atomics.store(stopRequest, 0, 1));
  const filename = new URL('dist/study/sweep-worker.js', packageRoot).href;
  const pool = new Piscina<Task, Ending>({ filename, minThreads: 0, maxThreads: jobs, idleTimeout: 60_000 });
  // A thread that dies fails its own case, and the pool replaces it.
  pool.on('error', () => undefined);

  async function attempt(run: SweepCase): Promise<void> {
    if (outcomeOf(run).status === 'finished') return onSkip(run, 'already finished');
    if (isLive(run)) return onSkip(run, 'running in another process');
    forgetRefusal(run);
    const ending = await pool
      .run({ request: nextRequest(run), backend, stopRequest })
      .catch((error: unknown): Ending => ({ kind: 'internal', error: messageOf(error), remarks: [] }));
    const { status, error } = outcomeOf(run);
    const reason = ending.kind === 'interrupted' ? undefined : ending.error;
    if (reason && reason !== error && status !== 'running') bestEffort(() => recordRefusal(run, reason));
    onEnding(run, ending);
    if (Date.now() - tableTime < tableMilliseconds) return;
    bestEffort(() => writeTable(sweep));
    tableTime = Date.now();
  }

  const queue = chosen.values();
  async function work(): Promise<void> {
    for (const run of queue) if (!signal.aborted) await attempt(run);
  }
  try {
    await Promise.all(Array.from({ length: Math.min(jobs, chosen.length) }, work));
  } finally {
    await pool.destroy();
  }
  writeTable(sweep);
}
