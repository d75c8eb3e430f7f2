/** When a callback is due. */
import type { CallbackEvent, Schedule } from './callback.js';

/** Whether the event's level has taken a whole multiple of this many steps since the start of the run. */
export const isLevelStepDue = (every: number, { level, steps, count }: CallbackEvent): boolean =>
  every === 1 || ((steps % every) * 2 ** level + count) % every === 0;

/** After a step of the base grid, or at the start. */
export function isDueAfterStep(schedule: Schedule, { steps, step }: CallbackEvent): boolean {
  if ('steps' in schedule) return steps % schedule.steps === 0;
  if (!('time' in schedule)) return false;
  // The allowance keeps rounding in the time from delaying the callback by a step.
  const intervalsUpTo = (time: number): number => Math.floor((time + 1e-6 * step.dt) / schedule.time);
  return steps === 0 || intervalsUpTo(step.time) > intervalsUpTo(step.time - step.dt);
}

export const isDueAfterLevelStep = (schedule: Schedule, event: CallbackEvent): boolean =>
  'levelSteps' in schedule && isLevelStepDue(schedule.levelSteps, event);
