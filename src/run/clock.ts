/** Counts steps and time. */
import type { Clock } from '../io/checkpoint/checkpoint.js';
import type { Start } from './restart/start.js';

/** A new run that starts from a checkpoint keeps its time, and counts its own steps. */
export function startingClock({ checkpoint, isResumed, unfinishedStep }: Start): Clock {
  if (unfinishedStep) return unfinishedStep.clock;
  const time = checkpoint?.clock.time ?? 0;
  return isResumed && checkpoint ? checkpoint.clock : { steps: 0, time, epoch: { steps: 0, time, dt: 0 } };
}

/** Time is a product since the last change of step, so that it gathers no rounding over a long run. */
export function ticked({ steps, time, epoch: last }: Clock, dt: number): Clock {
  const epoch = dt === last.dt ? last : { steps, time, dt };
  return { steps: steps + 1, time: epoch.time + (steps + 1 - epoch.steps) * dt, epoch };
}
