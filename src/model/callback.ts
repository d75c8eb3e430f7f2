/** Whatever acts between steps: output, horizons, waves, peaks, stopping, regridding and the maximal lapse. */
import type { Cut, Hierarchy } from '../evolve/hierarchy.js';
import type { Step } from '../evolve/stepper.js';
import type { Checkpoint, Clock } from '../io/checkpoint/checkpoint.js';
import type { Hdf5Output } from '../io/hdf5/hdf5-output.js';
import type { TextOutput } from '../io/text-output.js';
import type { Compiled } from '../kernel/compile.js';
import type { Grid } from '../mesh/grid.js';
import type { Params } from '../params/core.js';
import type { Entries } from '../params/entry.js';
import type { System } from '../spacetime/system.js';
import type { Finding } from './health.js';
import type { Module, ParamsWith } from './module.js';
import type { Registry } from './registry.js';

export type Schedule =
  /** At the start, and after every so many steps of the base grid. */
  | { readonly steps: number }
  /** At the start, and after the first step of the base grid that reaches each multiple of this time. */
  | { readonly time: number }
  /** After every so many steps of each level. The other levels are then at other times. */
  | { readonly levelSteps: number };

export interface CallbackEvent {
  /** The level that has taken a step. 0 after a step of the base grid. */
  readonly level: number;
  /** That step. Its `time` is the time now. */
  readonly step: Step;
  /** The whole steps of the base grid so far. */
  readonly steps: number;
  /** The steps of this level since then. */
  readonly count: number;
}

/** The items of `stopwhen`. Of two that come about at once, the earlier one here is the outcome of the run. */
export const stopReasons = ['collapse', 'dispersal', 'unresolved', 'horizon'] as const;
export type StopReason = (typeof stopReasons)[number];

/** What a callback asks of the run. */
export interface Response {
  /** These have come about. The run stops if `stopwhen` lists one. */
  readonly stop?: readonly StopReason[];
  /** New grids, for the level after the event's and all the finer ones. */
  readonly regrid?: readonly Grid[];
}

/** Every worker makes the same calls in the same order, and must come to the same response. */
export interface Callback {
  readonly schedule: Schedule;
  /** Such a callback counts as part of the step: it runs before those that only look, and not at the start. */
  readonly changesFields?: boolean;
  readonly run: (event: CallbackEvent) => Response | void;
}

/** How a run has ended. */
export interface Ending {
  readonly steps: number;
  readonly time: number;
  /** Whether an item of `stopwhen` ended it. */
  readonly isStopped: boolean;
  /** Where its last step was cut short, if it was. */
  readonly cut?: Cut;
}

/** A module's part in one run, on one worker. */
export interface Activity {
  readonly callbacks: readonly Callback[];
  /** What it must remember across a checkpoint, as JSON. Only the first worker's is kept. */
  save?(): unknown;
  /** Every worker calls this once, when the run has come to its end. */
  finish?(ending: Ending): void;
}

/** Figures for run.json, by name. */
export type Results = Readonly<Record<string, number>>;

/** Reaches the user from the first worker only. */
export interface Reporting {
  /** All that have been recorded so far. */
  readonly results: Results;
  record(results: Results): void;
  /** A line about what the run has done. */
  announce(line: string): void;
  /** A line that begins with `warning:` or `note:`. */
  warn(line: string): void;
  /** Hands in a figure for the verdict on the run. The first time that its check fails, the user is warned. */
  judge(time: number, finding: Finding): void;
}

/** An ellipsoid about the axis, in coordinates. */
export interface Outline {
  readonly centre: number;
  readonly radius: number;
  readonly halfHeight: number;
}

export interface FoundHorizon {
  /** As messages call it. */
  readonly name: string;
  readonly area: number;
  readonly mass: number;
  readonly charge: number;
  readonly outline: Outline;
  /** Whether its figures should be right. Those of one that is newly born, or lies inside another, need not be. */
  readonly isJudged: boolean;
}

export interface RunContext<Known extends Params = Params> {
  readonly params: Known;
  readonly registry: Registry;
  readonly hierarchy: Hierarchy;
  readonly reporter: Reporting;
  /** What one module has found, for the others. Only the first worker has horizons: those of the last search. */
  readonly found: { horizons: readonly FoundHorizon[] };
  /** Only the first worker has these two. */
  readonly text?: TextOutput;
  readonly hdf5?: Hdf5Output;
  /** Where this job starts. */
  readonly startClock: Clock;
  readonly checkpoint?: Checkpoint;
  /** Whether the run goes on from that checkpoint in its own directory. */
  readonly isResumed: boolean;
  /** The run-time constants that the solves for the initial data ended with. */
  readonly solved: Readonly<Record<string, number>>;
  /** To be called after each cycle of a long solve at the start. It throws if the user has asked to stop. */
  readonly duringInitialSolve?: () => void;
  /** The step of the base grid that comes next. */
  readonly nextStep: () => Step;
}

export interface StopCriterion {
  /** Completes "the run ended where ...". */
  readonly event: string;
  /** The parameters that decide it. If one of them changes, a resumed run goes on. */
  readonly parameters: readonly string[];
}

export interface CallbackModule<Own extends Entries = Entries, Plan extends object = object> extends Module<Own> {
  readonly kind: 'callback';
  readonly name: string;
  /** Its key in a checkpoint, if that is not its name. Released keys never change. */
  readonly savedAs?: string;
  readonly stopsWhen?: Readonly<Partial<Record<StopReason, StopCriterion>>>;
  /** Matches the names of its results and of its .tl files, which a plug-in may not take. */
  readonly resultNames?: RegExp;
  /** The most arrays that it computes on a grid at once, if that may be more than 16. */
  arrayCount?(system: System<ParamsWith<Own>>, registry: Registry): number;
  /**
   * On the main thread: its kernels, in records and lists, and any plain data beside them. Without a plan it takes
   * no part in the run. Plans are cached, so this may not read `Nt`, `tfinal` or `directory`.
   */
  plan(system: System<ParamsWith<Own>>, registry: Registry): Plan | undefined;
  /** On every worker, once the fields are set. `saved` is what its `save` gave for the checkpoint. */
  start(context: RunContext<ParamsWith<Own>>, plan: Compiled<Plan>, saved: unknown): Activity;
}

export function callbackModule<Own extends Entries, Plan extends object>(
  module: Omit<CallbackModule<Own, Plan>, 'kind'>,
): CallbackModule<Own, Plan> {
  const criteria = Object.entries(module.stopsWhen ?? {});
  const stopwhen = Object.fromEntries(
    criteria.map(([reason, { event }]) => [reason, `End the run at the step where ${event}.`]),
  );
  return { ...module, kind: 'callback', choices: { stopwhen } };
}
