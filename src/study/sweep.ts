/** Runs the cases of a sweep across a pool of threads. */
import { bestEffort } from '../io/best-effort.js';
import type { BackendChoice } from '../kernel/compile.js';
import { CasePool } from './case-pool.js';
import type { Ending } from './case-worker.js';
import { isLive, outcomeOf } from './case.js';
import { SweepLedger } from './sweep-ledger.js';
import type { Sweep, SweepCase } from './sweep-plan.js';
import { writeTable } from './sweep-table.js';

export interface SweepOptions {
  /** How many cases run at a time. */
  readonly jobs: number;
  readonly backend: BackendChoice;
  readonly signal: AbortSignal;
  readonly walltime?: number;
  readonly onSkip: (run: SweepCase, reason: string) => void;
  readonly onEnding: (run: SweepCase, ending: Ending) => void;
}

/** The least time between writings of the table, which could otherwise take longer than short runs do. */
const tableMilliseconds = 5000;

/** Resolves to true if the signal or the wall time has stopped the sweep. */
export async function runSweep(sweep: Sweep, chosen: readonly SweepCase[], options: SweepOptions): Promise<boolean> {
  const { jobs, backend, signal, walltime, onSkip, onEnding } = options;
  const ledger = new SweepLedger(sweep, new Set(chosen.map(({ name }) => name)));
  ledger.load();
  writeTable(sweep, ledger);
  let tableTime = Date.now();
  const pool = new CasePool(Math.min(jobs, chosen.length), backend, signal, walltime);

  async function attempt(run: SweepCase): Promise<void> {
    if (outcomeOf(run).status === 'finished') return onSkip(run, 'already finished');
    if (isLive(run)) return onSkip(run, 'running in another process');
    onEnding(run, await ledger.marking(run.name, () => pool.run(run)));
    if (Date.now() - tableTime < tableMilliseconds) return;
    bestEffort(() => writeTable(sweep, ledger));
    tableTime = Date.now();
  }

  const queue = chosen.values();
  async function work(): Promise<void> {
    for (const run of queue) if (!pool.isStopping) await attempt(run);
  }
  try {
    await Promise.all(Array.from({ length: Math.min(jobs, chosen.length) }, work));
  } finally {
    await pool.close();
  }
  // While one long case ran, other jobs may have read thousands.
  ledger.load();
  writeTable(sweep, ledger);
  return pool.isStopping;
}
