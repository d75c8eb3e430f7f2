/** Decides which values to run, so that every job is busy with a run that can still tell something new. */
import { bracketOf } from './bracket.js';
import type { Goal, Verdict, Verdicts } from './bracket.js';
import { certainRungs, ladderOf } from './ladder.js';
import { openGaps, sectionsOf } from './sections.js';

export interface Search {
  readonly goal: Goal;
  readonly jobs: number;
  /** The verdicts of earlier runs. The search adds its own. */
  readonly verdicts: Map<number, Verdict>;
  /** Earlier runs that were stopped, and can go on. */
  readonly begun: readonly number[];
  /**
   * Runs one value. Undefined if the run was stopped. `unwanted` aborts once other runs have made this one needless.
   */
  readonly attempt: (value: number, unwanted: AbortSignal) => Promise<Verdict | undefined>;
  readonly onVerdict?: (value: number) => void;
}

/**
 * The values to run, the most urgent first: the ends, the bracket, then the ladder. Empty when nothing is left to do.
 */
export function wantedValues(goal: Goal, verdicts: Verdicts, begun: readonly number[] = [], jobs = 1): number[] {
  const isNew = (value: number): boolean => !verdicts.has(value);
  const bracket = bracketOf(goal, verdicts);
  if (!bracket) return goal.ends.filter(isNew);
  if (openGaps(goal, bracket).length === 0) return ladderOf(bracket).filter(isNew);
  return [...sectionsOf(goal, bracket, begun, jobs), ...certainRungs(bracket)].filter(isNew);
}

/** A run that is stopped from outside, or that throws, ends the search once the others have stopped too. */
export async function runSearch({ goal, jobs, verdicts, begun, attempt, onVerdict }: Search): Promise<void> {
  const underWay = new Map<number, { controller: AbortController; ended: Promise<void> }>();
  const started = new Set(begun);
  const errors: unknown[] = [];
  let isStopping = false;

  async function follow(value: number, unwanted: AbortSignal): Promise<void> {
    try {
      const verdict = await attempt(value, unwanted);
      if (verdict === undefined) return void (isStopping ||= !unwanted.aborted);
      verdicts.set(value, verdict);
      onVerdict?.(value);
    } catch (error) {
      errors.push(error);
      isStopping = true;
    }
  }

  for (;;) {
    const wanted = isStopping ? [] : wantedValues(goal, verdicts, [...started], jobs);
    for (const [value, { controller }] of underWay) if (!wanted.includes(value)) controller.abort();
    for (const value of wanted) {
      if (underWay.size >= jobs || underWay.has(value)) continue;
      const controller = new AbortController();
      const ended = follow(value, controller.signal).then(() => void underWay.delete(value));
      underWay.set(value, { controller, ended });
      started.add(value);
    }
    if (underWay.size === 0) break;
    await Promise.race([...underWay.values()].map(({ ended }) => ended));
  }
  if (errors.length > 0) throw errors[0];
}
