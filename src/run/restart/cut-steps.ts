/**
 * With many levels, one step of the base grid may outlast a job. So it can be cut short: to stop, or because the run has
 * come to its outcome. All levels are then brought to one time, and a checkpoint also holds what finishes the step.
 */
import { sum } from '../../arithmetic.js';
import { shareBefore } from '../../evolve/hierarchy.js';
import type { Clock, UnfinishedStep } from '../../io/checkpoint/checkpoint.js';
import { pointCount } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import { hasLevelsOnDemand, mayEndStepEarly } from '../../params/run-length.js';
import type { AllParams } from '../../modules.js';
import { brief } from '../../params/wording.js';
import type { System } from '../../spacetime/system.js';
import type { Start } from './start.js';

/** Points times steps that a slow core does within a second. */
const shortStepWork = 5e5;

/** To be cut short, each step of a level needs a copy of its state. That is spared on the levels whose steps are brief. */
export function firstUncutLevelOf(params: AllParams, grids: readonly Grid[]): number {
  const finest = Math.max(...grids.map(({ level }) => level));
  // Neither the levels that may come, nor the cost of a frame, can be told in advance.
  const writesEveryStep = [params.Noutput0D, params.Noutput1D, params.Noutput2D].includes(0);
  if (hasLevelsOnDemand(params) || writesEveryStep || mayEndStepEarly(params)) return finest;
  const workOfStep = (level: number): number =>
    sum(grids.map((grid) => (grid.level < level ? 0 : pointCount(grid) * 2 ** (grid.level - level))));
  let level = 0;
  while (level < finest && workOfStep(level) > shortStepWork) level++;
  return level;
}

/** For whoever goes on from the cut without finishing the step. It counts as a step, if a short one. */
export function clockAtCut(step: UnfinishedStep): Clock {
  const steps = step.clock.steps + 1;
  const time = step.clock.time + shareBefore(step) * step.dt;
  return { steps, time, epoch: { steps, time, dt: 0 } };
}

/** A resumed run finishes the step that was cut short, unless it has other variables or another time step. */
export function withUnfinishedStep(start: Start, { params, evolved, fixed }: System): Start {
  const { checkpoint, isResumed } = start;
  if (!isResumed || !checkpoint?.unfinishedStep) return start;
  const fields = [...evolved, ...fixed].map(({ name }) => name);
  if (fields.join() === checkpoint.fields.join() && params.dtfac === checkpoint.parameters.dtfac)
    return { ...start, unfinishedStep: checkpoint.unfinishedStep };
  const { steps, time } = checkpoint.clock;
  const warning = `note: step ${steps} cannot be finished with these parameters, so it ends where it was stopped, at t = ${brief(time)}.`;
  return { ...start, warnings: [...start.warnings, warning] };
}
