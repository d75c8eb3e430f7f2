/** How long a run must be for its problem to play out. */
import type { HoleOutline } from '../model/advice.js';
import type { Params } from '../params/core.js';
import type { Problem } from './problem.js';

/** Holes that take longer than this many masses to meet are taken not to. */
const longestFall = 2000;

/** The time at which the outermost two holes meet, by Newton's laws. Undefined if they do not. */
function meetingTime(holes: readonly HoleOutline[], mass: number): number | undefined {
  const ordered = holes.toSorted((a, b) => a.z - b.z);
  const [lower, upper] = [ordered[0], ordered[ordered.length - 1]];
  const velocityOf = ({ mass: own, momentum = 0 }: HoleOutline): number => momentum / Math.hypot(own, momentum);
  let distance = (upper.z - lower.z) / mass;
  let speed = velocityOf(upper) - velocityOf(lower);
  const dt = 0.05;
  for (let time = 0; time < longestFall; time += dt) {
    if (distance < 1) return time * mass;
    speed -= dt / distance ** 2;
    distance += dt * speed;
  }
  return undefined;
}

export interface Duration {
  readonly time: number;
  /** Completes "The run lasts ...". */
  readonly reason: string;
}

/** A hole's ringing has faded to a thousandth of its power after 40 masses. It starts some 15 after the event. */
const ringing = 55;

/** By then a wave has made its black hole. Without a shift, the slice soon afterwards stretches beyond any grid. */
export const collapseTime = ({ radius, mass }: Problem): number => 2.5 * radius + 10 * mass;

export function durationOf({ stopwhen }: Params, problem: Problem, spheres: readonly number[]): Duration {
  const { holes, star, pulse, mass, radius, mayCollapse } = problem;
  const farthest = Math.max(0, ...spheres);
  const andLeft = farthest > 0 ? ', and the waves have crossed the spheres' : '';
  if (star) return { time: 20 * star.period, reason: 'for about 20 periods of the star' };
  const meeting = holes.length > 1 ? meetingTime(holes, mass) : undefined;
  if (meeting !== undefined) {
    // Clocks run slow near the holes. The factor is rough, and the time for the ringing leaves room for its error.
    const time = 1.4 * meeting + ringing * mass + farthest;
    return { time, reason: `until the holes have merged and rung${andLeft}` };
  }
  if (!pulse) return { time: Math.max(100 * mass, ringing * mass + farthest), reason: 'for 100 times the mass' };

  if (problem.isDoomedWave && farthest === 0 && stopwhen.length === 0)
    return { time: collapseTime(problem), reason: 'until the wave has collapsed' };
  const crossing = 1.2 * (radius + Math.max(2 * radius, farthest)) + 10 * pulse.length;
  const settling = holes.length > 0 ? ringing * mass : mayCollapse ? 25 * mass : 0;
  // The wave must have spread far before it counts as dispersed.
  const time = (crossing + settling) * (stopwhen.includes('dispersal') ? 3 : 1);
  return { time, reason: `until the pulse has fallen in or spread out${andLeft}` };
}
