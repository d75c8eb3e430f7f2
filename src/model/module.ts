/** What all modules have in common. A module is anything that a user can switch on. */
import type { Risk } from '../evolve/risk.js';
import type { Checkpoint } from '../io/checkpoint/checkpoint.js';
import type { Grid } from '../mesh/grid.js';
import type { Values } from '../params/condition.js';
import type { Params } from '../params/core.js';
import type { Draft, Entries, ValuesOf } from '../params/entry.js';
import type { InputProblems } from '../params/input-problems.js';
import type { ParameterOwner } from '../params/table.js';
import type { Gauge } from '../spacetime/gauge.js';
import type { System } from '../spacetime/system.js';
import type { Hole } from './initial-data.js';
import type { NamedArray } from './named-array.js';
import type { Registry } from './registry.js';

/** The parameters that a module reads: those of the core, and its own. */
export type ParamsWith<Own extends Entries> = Params & ValuesOf<Own>;

/** What is known of a run before it starts. */
export interface RunOutline {
  readonly registry: Registry;
  readonly system: System;
  /** At the start. */
  readonly grids: readonly Grid[];
  readonly checkpoint?: Checkpoint;
  /** Whether the run goes on from that checkpoint in its own directory. */
  readonly isResumed: boolean;
}

export interface RiskContext {
  readonly gauge: Gauge;
  /** The black holes of the initial data. For a restart, those of the run that wrote the checkpoint. */
  readonly holes: readonly Hole[];
  /** The time that the run is to reach. */
  readonly endTime: number;
  /** Whether a parameter does what its entry says. */
  readonly isInForce: (name: string) => boolean;
}

/** How a figure that is measured at the start is announced. */
export interface ResultLabel {
  readonly label: string;
  /** Printed with every digit, and not with seven. */
  readonly isPrecise?: boolean;
  /** What a report calls it, and the power of length that is its unit when G = c = 1. */
  readonly words?: { readonly quantity: string; readonly lengthPower: number };
  /** The title and the symbol of its plot against time, if the report is to have one. */
  readonly plot?: { readonly title: string; readonly symbol: string };
}

/** The hooks are in the order in which they are called. Only those of selected modules are. */
export interface Module<Own extends Entries = Entries> extends ParameterOwner {
  readonly parameters: Own;
  /** Of a plug-in's module: its kind and its name, as in `matter ghost`. */
  readonly label?: string;
  /** By their names in run.json. */
  readonly results?: Readonly<Record<string, ResultLabel>>;
  /** Brings parameters into agreement with each other, before any is checked. */
  reconcile?(params: Draft<ParamsWith<Own>>, problems: InputProblems, registry: Registry): void;
  /** Checks that need only the parameters. Numbers are within their ranges by now. */
  check?(params: ParamsWith<Own>, problems: InputProblems): void;
  /** The parameters that the fields of a checkpoint imply, whatever it says that they were. */
  impliedBy?(savedFields: readonly string[]): Values;
  /** Fits the parameters to those of the checkpoint that the run starts from. */
  restartFrom?(params: Draft<ParamsWith<Own>>, saved: ParamsWith<Own>, problems: InputProblems, path: string): void;
  /** Checks that need the grids, the equations or the checkpoint. */
  checkSetup?(params: ParamsWith<Own>, problems: InputProblems, run: RunOutline): void;
  /** Settings under which the run may break down. If it does, they are told again. */
  risks?(params: ParamsWith<Own>, context: RiskContext): Risk[];
  /** Further arrays for output. */
  arrays?(system: System<ParamsWith<Own>>, registry: Registry): NamedArray[];
}

/** A module that only declares parameters, checks or arrays. The function gives its hooks their types. */
export const plainModule = <Own extends Entries>(module: Module<Own>): Module<Own> => module;
