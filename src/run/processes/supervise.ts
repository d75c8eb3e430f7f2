/** The main thread's part of a run. It computes nothing, so it is free to hear signals and to see a worker die. */
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Failure, messageOf } from '../../failure.js';
import { bestEffort } from '../../io/best-effort.js';
import { physicalPath } from '../../io/physical-path.js';
import type { BackendChoice } from '../../kernel/compile.js';
import { fromFirst, oneRank } from '../../parallel/ranks.js';
import type { Ranks } from '../../parallel/ranks.js';
import type { ThreadPool } from '../../parallel/thread-pool.js';
import { lastStepOf } from '../../params/run-length.js';
import { startingClock } from '../clock.js';
import { compileAlike } from './compile-alike.js';
import { finalHealth, HealthLedger } from '../health-ledger.js';
import { version } from '../installation.js';
import { LockGuard } from './lock-guard.js';
import type { Claim } from './lock-guard.js';
import type { Plan } from '../plan.js';
import type { Position, Report } from '../reporter.js';
import { openRunDirectory } from '../run-directory.js';
import { writeRunRecord } from '../run-record.js';
import type { RunOutcome, RunRecord, RunStatus } from '../run-record.js';
import type { Setup } from '../setup.js';
import { firstVersionOf } from '../restart/start.js';
import type { Results } from '../../model/callback.js';
import { pluginsInUse } from '../../plugins/load.js';
import type { Timing } from '../timing.js';
import { workerPool } from './worker-threads.js';
import type { Job } from './worker.js';

export interface Progress {
  readonly steps: number;
  readonly totalSteps: number;
  readonly time: number;
  readonly pointStepsPerSecond: number;
  /** At the rate so far. Unknown before the first step. */
  readonly secondsLeft?: number;
}

export interface Supervision {
  /** `auto`, the default, takes native code where there is a C compiler, unless the run is short. */
  readonly backend?: BackendChoice;
  /**
   * Stops the run within moments, with a checkpoint. A long solve for initial data is given up, with none.
   * While kernels still compile, it rejects, with nothing written.
   */
  readonly signal?: AbortSignal;
  /** Gets each warning and note. */
  readonly onRemark?: (line: string) => void;
  /** Gets each line about what the run has done, such as a checkpoint that is now on disk. */
  readonly onAnnouncement?: (line: string) => void;
  /** Called at the start, every `Ninfo` steps, a few times a second in between, and at the end. A throw ends the run. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface TimedSupervision extends Supervision {
  /** The age of the process, in seconds, at which the run stops with a checkpoint, once it has done some work. */
  readonly walltime?: number;
  /** Turns the timers on, and gets them at the end. Only the first rank's counts. */
  readonly onTiming?: (timing: Timing) => void;
}

export interface RunResult extends RunRecord {
  /** Absolute. */
  readonly directory: string;
}

function progressAt({ params }: Setup, { steps, time, stepsTaken, pointSteps, seconds }: Position): Progress {
  const totalSteps = lastStepOf(params, { steps, time });
  const pointStepsPerSecond = pointSteps === 0 ? 0 : pointSteps / seconds;
  const secondsLeft = stepsTaken === 0 ? undefined : ((totalSteps - steps) * seconds) / stepsTaken;
  return { steps, totalSteps, time, pointStepsPerSecond, secondsLeft };
}

async function runWorkers(
  ranks: Ranks,
  pool: ThreadPool,
  plan: Plan,
  claim: Claim,
  { signal, walltime = Infinity, onTiming }: TimedSupervision,
  onReport: (report: Report) => void,
): Promise<void> {
  const [hasTimers] = ranks.share(onTiming !== undefined);
  const stopRequest = new Int32Array(new SharedArrayBuffer(4));
  const stop = (): void => void Atomics.store(stopRequest, 0, 1);
  const { port1: listener, port2: port } = new MessageChannel();
  // Thrown from a listener, the caller's error would end the whole process.
  const errors: unknown[] = [];
  function hear(report: Report): void {
    try {
      onReport(report);
    } catch (error) {
      errors.push(error);
      stop();
    }
  }
  listener.on('message', hear);
  signal?.addEventListener('abort', stop);
  if (signal?.aborted) stop();
  try {
    const jobFor = (thread: number): Job => ({
      plan,
      claim,
      stopRequest,
      walltime,
      hasTimers,
      port: thread === 0 ? port : undefined,
    });
    await ranks.withWorkers(pool.size, (link) => pool.run<Job, void>(jobFor, [port], link));
  } finally {
    signal?.removeEventListener('abort', stop);
    for (let last; (last = receiveMessageOnPort(listener));) hear(last.message as Report);
    listener.close();
  }
  if (errors.length > 0) throw errors[0];
}

const peakMemory = (): number => 1024 * process.resourceUsage().maxRSS;

async function runIn(
  claim: Claim,
  setup: Setup,
  plan: Plan,
  ranks: Ranks,
  pool: ThreadPool,
  supervision: TimedSupervision,
): Promise<RunResult> {
  const { params, request, workers } = setup;
  const { directory, startedAt } = claim;
  let progress = progressAt(setup, { ...startingClock(plan.start), stepsTaken: 0, pointSteps: 0, seconds: 0 });
  const plugins = pluginsInUse(plan.plugins, params);
  let results: Results = {};
  let { health } = new HealthLedger();
  let outcome: RunOutcome | undefined;
  function save(status: RunStatus, error?: string, peakMemoryBytes = peakMemory()): RunRecord {
    const { steps, time, pointStepsPerSecond } = progress;
    const record = {
      status,
      outcome: status === 'finished' ? outcome : undefined,
      error,
      health: status === 'running' ? undefined : finalHealth(health, time, ['diverged', 'failed'].includes(status)),
      version,
      firstVersion: firstVersionOf(plan.start.checkpoint),
      backend: plan.backend,
      ranks: ranks.count,
      workers,
      steps,
      time,
      pointStepsPerSecond,
      startedAt,
      wallSeconds: (Date.now() - Date.parse(startedAt)) / 1000,
      peakMemoryBytes,
      results,
      overrides: request.overrides,
      parameters: params,
      ...(plugins && { plugins }),
    };
    if (ranks.rank > 0) return record;
    if (status !== 'running') new LockGuard(claim).require();
    writeRunRecord(directory, record);
    return record;
  }

  save('running');
  try {
    await runWorkers(ranks, pool, plan, claim, supervision, (report) => {
      if ('announcement' in report) return supervision.onAnnouncement?.(report.announcement);
      if ('warning' in report) return supervision.onRemark?.(report.warning);
      if ('results' in report) return void ({ results, health } = report);
      if ('timing' in report) return supervision.onTiming?.(report.timing);
      if ('outcome' in report) return void (outcome = report.outcome);
      progress = progressAt(setup, report.position);
      supervision.onProgress?.(progress);
    });
  } catch (error) {
    const kind = error instanceof Failure ? error.kind : undefined;
    // Of several ranks, all have been told of a failure, and so must end by it.
    if (kind === 'interrupted' && ranks.count === 1) return { ...save(kind, messageOf(error)), directory };
    // On a full disk this fails too, and the first error is the one to tell.
    bestEffort(() => save(kind === 'diverged' || kind === 'interrupted' ? kind : 'failed', messageOf(error)));
    throw error;
  }
  [outcome] = ranks.share(outcome);
  const status = outcome ? 'finished' : 'interrupted';
  return { ...save(status, undefined, Math.max(...ranks.share(peakMemory()))), directory };
}

/** Every rank calls this. The first alone holds the directory and writes in it. */
export async function supervise(setup: Setup, supervision: TimedSupervision, ranks = oneRank): Promise<RunResult> {
  const { backend = 'auto', signal, onRemark = () => undefined } = supervision;
  const { directory } = setup.params;
  const finished = fromFirst(ranks, () => setup.finished);
  if (finished) {
    const { record, obstacle } = finished;
    onRemark(`note: the run has already finished, after ${record.steps} steps. To take it further, ${obstacle}.`);
    return { ...record, directory: physicalPath(directory) };
  }
  for (const warning of setup.warnings) onRemark(warning);
  // The threads start up while the kernels compile.
  const pool = workerPool(setup.workers);
  try {
    const plan = await compileAlike(setup, backend, ranks, signal);
    // The directory is touched only once every rank is ready.
    ranks.share(undefined);
    if (plan.fallbackReason)
      onRemark(`note: using WebAssembly, which is slower than native code, since ${plan.fallbackReason}.`);
    const claimed = ranks.rank === 0 ? openRunDirectory(setup, onRemark) : undefined;
    try {
      const [{ path = directory, start = plan.start }] = ranks.share({ path: claimed?.path, start: claimed?.start });
      const claim = { directory: path, lockText: claimed?.lockText ?? '', startedAt: new Date().toISOString() };
      return await runIn(claim, setup, { ...plan, start }, ranks, pool, supervision);
    } finally {
      claimed?.release();
    }
  } finally {
    await pool.close();
  }
}
