/** Collects the timers of all the workers, for `--timers`. */
import { meanOf } from '../arithmetic.js';
import { range } from '../kernel/stencil.js';
import { sendToFirst } from '../parallel/team.js';
import type { Team } from '../parallel/team.js';
import { callbackPart, engineParts } from '../timers.js';
import type { Part } from '../timers.js';

/** The seconds of each part. */
export interface TimeSpent {
  readonly engine: Readonly<Record<(typeof engineParts)[number], number>>;
  /** By the names of their modules. */
  readonly callbacks: ReadonlyMap<string, number>;
}

export interface Timing {
  /** The first worker also does the analysis that cannot be shared, and writes the output. */
  readonly first: TimeSpent;
  /** The mean of the other workers, if there are any. */
  readonly others?: TimeSpent;
}

/** Every worker calls this, and the first gets the answer. */
export function gatherTiming(
  team: Team,
  seconds: ReadonlyMap<Part, number>,
  modules: readonly string[],
): Timing | undefined {
  const parts = [...engineParts, ...modules.map(callbackPart)];
  const mine = Float64Array.from(parts, (part) => seconds.get(part) ?? 0);
  const others = range(1, team.size - 1).map(() => new Float64Array(parts.length));
  sendToFirst(team, mine, (peer) => others[peer - 1]);
  if (team.rank > 0) return undefined;
  function spentBy(lists: readonly Float64Array[]): TimeSpent {
    const mean = (part: Part): number => meanOf(lists.map((list) => list[parts.indexOf(part)]));
    return {
      engine: Object.fromEntries(engineParts.map((part) => [part, mean(part)])) as TimeSpent['engine'],
      callbacks: new Map(modules.map((module) => [module, mean(callbackPart(module))])),
    };
  }
  return { first: spentBy([mine]), others: others.length > 0 ? spentBy(others) : undefined };
}
