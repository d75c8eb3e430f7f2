/**
 * With many levels, one step of the base grid may outlast a job. So it can be cut short: to stop, or because the run has
 * come to its outcome. All levels are then brought to one time, and a checkpoint also holds what finishes the step.
 */
import { sum } from '../arithmetic.js';
import { shareBefore } from '../evolve/hierarchy.js';
import type { Clock, UnfinishedStep } from '../io/checkpoint/checkpoint.js';
import { pointCount } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import { hasLevelsOnDemand } from '../params/stopping-rules.js';
import type { Params } from '../params/table.js';
import { brief } from '../params/wording.js';
import type { System } from '../physics/system.js';
import type { Start } from './start.js';

/** Points times steps that a slow core does within a second. */
const shortStepWork = 5e5;

/** Being able to costs a copy of each grid's state, which is spared where no step is long. */
export const needsCuts = (params: Params, grids: readonly Grid[]): boolean =>
  hasLevelsOnDemand(params) ||
  (grids.length > 1 && sum(grids.map((grid) => pointCount(grid) * 2 ** grid.level)) > shortStepWork);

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
  const remark = `note: step ${steps} cannot be finished with these parameters, so it ends where it was stopped, at t = ${brief(time)}.`;
  return { ...start, remarks: [...start.remarks, remark] };
}
