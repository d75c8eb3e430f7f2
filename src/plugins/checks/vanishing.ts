/** Finds what should vanish on a trial slice, and does not. */
import type { Point } from '../../params/formulas/samples.js';
import type { Axis } from '../../symbolic/node.js';
import type { Part } from './parts.js';
import type { Labelled } from './reads.js';
import { difference, peakOf } from './sampler.js';
import type { Trial } from './trial.js';

export interface Found<Item> {
  readonly item: Item;
  readonly size: number;
  readonly point: Point;
}

/** The first item that is more than rounding error, and where it is largest. */
export function firstNonzero<Item extends Labelled>(
  items: readonly Item[],
  trial: Trial,
  points: readonly Point[],
): Found<Item> | undefined {
  const exprs = items.map(({ expr }) => expr);
  const peaks = trial.sample(exprs, points).map(peakOf);
  const n = peaks.findIndex(({ size }) => size > 0);
  return n < 0 ? undefined : { item: items[n], size: peaks[n].size, point: points[peaks[n].at] };
}

/** The first part for which f(-x) - parity × f(x) is more than `share` of the largest |f|. */
export function firstOfWrongParity(
  parts: readonly Part[],
  axis: Axis,
  trial: Trial,
  points: readonly Point[],
  share: number,
): Found<Part> | undefined {
  const exprs = parts.map(({ expr }) => expr);
  const table = trial.sample(exprs, [...points, ...points.map((point) => ({ ...point, [axis]: -point[axis] }))]);
  for (const [n, item] of parts.entries()) {
    const samples = table[n];
    const { size, at } = peakOf(
      points.map((_, k) => difference(samples[points.length + k], samples[k], item.parity[axis])),
    );
    if (size > share * peakOf(samples).size) return { item, size, point: points[at] };
  }
  return undefined;
}

export const spellParity = ({ parity }: Part, axis: Axis): string => `${parity[axis] > 0 ? 'even' : 'odd'} in ${axis}`;
