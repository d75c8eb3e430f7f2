/** run.json: what was run, and how it went. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../io/atomic-file.js';
import { bestEffort } from '../io/best-effort.js';
import type { Backend } from '../kernel/compile.js';
import { hasReachedFinalTime } from '../params/run-length.js';
import type { ParameterName, Params } from '../params/table.js';

export type RunStatus = 'running' | 'finished' | 'interrupted' | 'diverged' | 'failed';

/** What ended a run that finished: `Nt`, `tfinal`, or an item of `stopwhen`. */
export type RunOutcome = 'steps' | 'tfinal' | 'horizon' | 'collapse' | 'dispersal' | 'unresolved';

export interface RunRecord {
  readonly status: RunStatus;
  /** Of a run that finished. */
  readonly outcome?: RunOutcome;
  /** Why the run ended early. */
  readonly error?: string;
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
  readonly parameters: Params;
}

export const recordName = 'run.json';

export const readRunRecord = (directory: string): RunRecord | undefined =>
  bestEffort(() => JSON.parse(readFileSync(join(directory, recordName), 'utf8')) as RunRecord | null) ?? undefined;

export function readFinishedRecord(directory: string): RunRecord | undefined {
  const record = readRunRecord(directory);
  return record?.status === 'finished' ? { ...record, ranks: record.ranks ?? 1 } : undefined;
}

export function writeRunRecord(directory: string, record: RunRecord): void {
  writeFileAtomically(join(directory, recordName), `${JSON.stringify(record, undefined, 2)}\n`);
}

const criteria: Partial<Record<RunOutcome, ParameterName[]>> = {
  collapse: ['stoplapse'],
  dispersal: ['stopfraction'],
  unresolved: ['Nl0max', 'refinecells'],
};

/** Whether an item of `stopwhen` that ended a run with the `earlier` parameters would end it with these too. */
export const stillEnds = (outcome: RunOutcome, earlier: Readonly<Record<string, unknown>>, params: Params): boolean =>
  params.stopwhen.includes(outcome) && (criteria[outcome] ?? []).every((name) => earlier[name] === params[name]);

/** What to change for a finished run to go on, unless these parameters let it. */
export function obstacleAfter({ steps, time, outcome, parameters }: RunRecord, params: Params): string | undefined {
  if (outcome && stillEnds(outcome, parameters, params)) return `take ${outcome} out of stopwhen`;
  if (hasReachedFinalTime(params, time)) return 'raise tfinal';
  return steps >= params.Nt ? 'raise Nt' : undefined;
}
