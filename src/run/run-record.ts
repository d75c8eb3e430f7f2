/** run.json: what was run, and how it went. */
import type { StopReason } from '../model/callback.js';
import type { Health } from '../model/health.js';
import type { Registry } from '../model/registry.js';
import type { Values } from '../params/condition.js';
import type { Params } from '../params/core.js';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../io/atomic-file.js';
import { bestEffort } from '../io/best-effort.js';
import type { PluginRecord } from '../plugins/load.js';
import type { Backend } from '../kernel/compile.js';
import { hasReachedFinalTime } from '../params/run-length.js';
import type { AllParams } from '../modules.js';

export type RunStatus = 'running' | 'finished' | 'interrupted' | 'diverged' | 'failed';

/** What ended a run that finished: `Nt`, `tfinal`, or an item of `stopwhen`. */
export type RunOutcome = 'steps' | 'tfinal' | StopReason;

export interface RunRecord {
  readonly status: RunStatus;
  /** Of a run that finished. */
  readonly outcome?: RunOutcome;
  /** Why the run ended early. */
  readonly error?: string;
  /** Whether the results can be trusted. It is written when a job ends, and earlier releases did not write it. */
  readonly health?: Health;
  readonly version: string;
  /** The release that began the run. Those before 0.2.0 did not write it. */
  readonly firstVersion?: string;
  readonly backend: Backend;
  /** MPI processes, or 1. */
  readonly ranks: number;
  /** Threads of each rank. */
  readonly workers: number;
  readonly steps: number;
  readonly time: number;
  /** Grid points times steps, over the time from the first step to the last, output included. */
  readonly pointStepsPerSecond: number;
  /** ISO 8601. */
  readonly startedAt: string;
  readonly wallSeconds: number;
  /** Of the rank that took most. */
  readonly peakMemoryBytes: number;
  /** Masses at the start, horizons at the last search, and peaks. */
  readonly results: Readonly<Record<string, number>>;
  readonly overrides: readonly string[];
  readonly parameters: AllParams;
  /** The plug-ins that took part, if any did. */
  readonly plugins?: readonly PluginRecord[];
}

export const recordName = 'run.json';

export const readRunRecord = (directory: string): RunRecord | undefined =>
  bestEffort(() => JSON.parse(readFileSync(join(directory, recordName), 'utf8')) as RunRecord | null) ?? undefined;

export function writeRunRecord(directory: string, record: RunRecord): void {
  writeFileAtomically(join(directory, recordName), `${JSON.stringify(record, undefined, 2)}\n`);
}

/** Whether an item of `stopwhen` that ended a run with the `earlier` parameters would end it with these too. */
export function stillEnds(
  outcome: RunOutcome,
  earlier: Readonly<Record<string, unknown>>,
  params: Params & Values,
  registry: Registry,
): boolean {
  const deciding = registry.stopCriterion(outcome)?.parameters ?? [];
  return params.stopwhen.includes(outcome) && deciding.every((name) => earlier[name] === params[name]);
}

/** What to change for a finished run to go on, unless these parameters let it. */
function obstacleAfter(
  { steps, time, outcome, parameters }: RunRecord,
  params: Params,
  registry: Registry,
): string | undefined {
  if (outcome && stillEnds(outcome, parameters, params, registry)) return `take ${outcome} out of stopwhen`;
  if (hasReachedFinalTime(params, time)) return 'raise tfinal';
  return steps >= params.Nt ? 'raise Nt' : undefined;
}

export interface FinishedRun {
  readonly record: RunRecord;
  /** What to change for it to go on. */
  readonly obstacle: string;
}

/** The run in the directory, if it has finished and these parameters take it no further. */
export function finishedEarlier(params: Params, registry: Registry): FinishedRun | undefined {
  const record = readRunRecord(params.directory);
  const obstacle = record?.status === 'finished' && obstacleAfter(record, params, registry);
  // The first release did not write the ranks.
  return obstacle ? { record: { ...record, ranks: record.ranks ?? 1 }, obstacle } : undefined;
}
