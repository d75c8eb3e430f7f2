/** What the verdicts so far say of the threshold. */
import { Exact } from '../variation.js';

export type Verdict = 'dispersed' | 'collapsed' | 'undecided';

/** By the value of the parameter. */
export type Verdicts = ReadonlyMap<number, Verdict>;

export interface Goal {
  /** The lower first. */
  readonly ends: readonly [number, number];
  readonly digits: number;
}

/**
 * The threshold lies between these two values. All runs beyond `dispersed` that were decided have dispersed, and all
 * beyond `collapsed` have collapsed.
 */
export interface Bracket {
  readonly dispersed: number;
  readonly collapsed: number;
  /** The values tried between those, the lowest first. */
  readonly inside: readonly number[];
  /** Whether a run has collapsed on the dispersing side of one that dispersed. If not, all inside are undecided. */
  readonly isMixed: boolean;
}

export const ascending = (values: Iterable<number>): number[] => [...values].sort((a, b) => a - b);

export const widthOf = ({ dispersed, collapsed }: Bracket): number =>
  new Exact(collapsed).minus(dispersed).abs().toNumber();

export const middleOf = ({ dispersed, collapsed }: Bracket): number =>
  new Exact(collapsed).plus(dispersed).div(2).toNumber();

/** Undefined until one end of the range has dispersed and the other has collapsed. */
export function bracketOf({ ends: [low, high] }: Goal, verdicts: Verdicts): Bracket | undefined {
  const values = ascending(verdicts.keys()).filter((value) => value >= low && value <= high);
  const atEnds = [verdicts.get(low), verdicts.get(high)];
  if (!atEnds.includes('dispersed') || !atEnds.includes('collapsed')) return undefined;
  if (atEnds[0] === 'collapsed') values.reverse();
  const inOrder = values.map((value) => verdicts.get(value));
  const firstCollapsed = inOrder.indexOf('collapsed');
  const lastDispersed = inOrder.lastIndexOf('dispersed');
  const [from, to] = [inOrder.lastIndexOf('dispersed', firstCollapsed), inOrder.indexOf('collapsed', lastDispersed)];
  return {
    dispersed: values[from],
    collapsed: values[to],
    inside: ascending(values.slice(from + 1, to)),
    isMixed: firstCollapsed < lastDispersed,
  };
}
