/** The facts about a run from which its output size and its duration are estimated. */
import { startingArrangement } from '../../refinement/module.js';
import { listedNames } from '../../diagnostics/fields/output-plan.js';
import type { StateLayout } from '../../evolve/grid-state.js';
import type { BackendChoice } from '../../kernel/compile.js';
import type { Grid } from '../../mesh/grid.js';
import { gridsOf } from '../../mesh/layout.js';
import { lastingLevels, lastStepOf } from '../../params/run-length.js';
import type { AllParams } from '../../modules.js';
import { startingClock } from '../clock.js';
import type { OutputForm } from '../../diagnostics/fields/output-plan.js';
import type { Start } from '../restart/start.js';
import { slowness } from './costs.js';
import type { Machine } from './machine.js';

export interface Workload {
  readonly params: AllParams;
  /** Its grids, without any levels that may be added on demand. */
  readonly grids: readonly Grid[];
  readonly evolvedCount: number;
  readonly fixedCount: number;
  /** How many arrays are written in each form. */
  readonly arrayCounts: Readonly<Record<OutputForm, number>>;
  /** The steps between elliptic solves. Infinity if there is one only at the start, and undefined if there is none. */
  readonly solveEvery?: number;
  /** The steps of the base grid that are done already. */
  readonly firstStep: number;
  readonly lastStep: number;
  /** A resumed run has already written its initial data. */
  readonly isResumed: boolean;
  /** How many times as long its kernels take as the costs say. */
  readonly slowness: number;
  /** How many threads, over all ranks, have a core to themselves. */
  readonly threads: number;
}

/** On one thread. */
export function workloadOf(
  params: AllParams,
  { evolved, fixed, gauge, solverArrays }: StateLayout,
  start: Start,
  backend: BackendChoice,
  { hasWideVectors }: Machine,
): Workload {
  const clock = startingClock(start);
  const countOf = (form: OutputForm): number => listedNames(params, form).length;
  return {
    params,
    grids: gridsOf(params, { ...startingArrangement(params, start.checkpoint), depth: lastingLevels(params) }),
    evolvedCount: evolved.length,
    fixedCount: fixed.length,
    arrayCounts: { '0D': countOf('0D'), '1D': countOf('1D'), '2D': countOf('2D') },
    solveEvery: solverArrays === 0 ? undefined : gauge.isLapseSolved ? 1 : params.maximalevery || Infinity,
    firstStep: clock.steps,
    lastStep: Math.max(clock.steps, lastStepOf(params, clock)),
    isResumed: start.isResumed,
    slowness: slowness[hasWideVectors ? 'wide' : 'narrow'][backend === 'wasm' ? 'wasm' : 'native'],
    threads: 1,
  };
}

export const stepsOf = ({ firstStep, lastStep }: Workload): number => lastStep - firstStep;

/** The same run, cut short after at most so many further steps. */
export const firstStepsOf = (work: Workload, steps: number): Workload => ({
  ...work,
  lastStep: Math.min(work.lastStep, work.firstStep + steps),
});

/** How many more times something will be done, if it is done at the start and then every `every` steps. */
export const timesDue = ({ firstStep, lastStep, isResumed }: Workload, every: number): number =>
  Number(!isResumed) + Math.floor(lastStep / every) - Math.floor(firstStep / every);
