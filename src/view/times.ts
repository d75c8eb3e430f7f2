/** Matches times between files, and chooses those to show. */
import { shown } from './svg.js';

/** Whether two times agree to the seven digits that 1D files keep. */
export const isSameTime = (a: number, b: number): boolean =>
  Math.abs(a - b) <= 6e-7 * Math.max(Math.abs(a), Math.abs(b));

/** The same for 2D files, which keep every digit. Levels add up their own steps, so their times differ by rounding. */
export const isSameInstant = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-10 * Math.abs(a);

/** The index of the nearest item in an ascending list. */
export function nearestIndex(list: ArrayLike<number>, value: number): number {
  let [low, high] = [0, Math.max(0, list.length - 1)];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (list[middle] <= value) low = middle;
    else high = middle;
  }
  return value - list[low] > list[high] - value ? high : low;
}

/** The last index whose time is not after this one, or -1. */
export function latestIndex(times: readonly number[], time: number): number {
  if (times.length === 0) return -1;
  const index = nearestIndex(times, time);
  return times[index] <= time || isSameTime(times[index], time) ? index : index - 1;
}

export function allTimes(lists: readonly (readonly number[])[], isSame = isSameTime): number[] {
  const times: number[] = [];
  for (const time of lists.flat().sort((a, b) => a - b))
    if (times.length === 0 || !isSame(time, times.at(-1)!)) times.push(time);
  return times;
}

/** With enough digits to tell it from its neighbours. */
export function timeLabel(times: readonly number[], index: number): string {
  const isDistinct = (digits: number): boolean =>
    [times[index - 1], times[index + 1]].every(
      (other) => other === undefined || shown(other, digits) !== shown(times[index], digits),
    );
  return shown(times[index], [6, 8, 10].find(isDistinct) ?? 12);
}

/** Labels of one width, so that a title stays in its place as a film plays. They resolve the shortest step. */
export function steadyTimeLabels(times: readonly number[]): string[] {
  const step = times.slice(1).reduce((least, time, n) => Math.min(least, time - times[n]), Infinity);
  if (!Number.isFinite(step)) return times.map((time) => shown(time));
  const most = Math.max(0, Math.min(20, 2 - Math.floor(Math.log10(step) + 1e-6)));
  const isExact = (decimals: number): boolean =>
    times.every((time) => Number(time.toFixed(decimals)) === Number(time.toFixed(most)));
  const decimals = Array.from({ length: most }, (_, n) => n).find(isExact) ?? most;
  const labels = times.map((time) => time.toFixed(decimals).replace('-', '−'));
  const width = Math.max(...labels.map(({ length }) => length));
  // This space is as wide as a digit.
  return labels.map((label) => label.padStart(width, '\u2007'));
}

/** At most `count` items, evenly spaced, with the first and the last. */
export function spread<T>(items: readonly T[], count: number): T[] {
  const stride = Math.max(1, Math.ceil((items.length - 1) / Math.max(1, count - 1)));
  return items.filter((_, n) => n % stride === 0 || n === items.length - 1);
}

export interface TimeChoice {
  /** The frame nearest to this is always kept. */
  readonly time?: number;
  /** Keep only that frame, which is the last if no time is given. */
  readonly single?: boolean;
  /** The most frames to keep, and the most numbers in them all. By default, what suits a page. */
  readonly mostFrames?: number;
  readonly budget?: number;
}

export function chosenTimes(times: readonly number[], most: number, { time, single }: TimeChoice): number[] {
  if (times.length === 0) return [];
  const wanted = times[nearestIndex(times, time ?? Infinity)];
  return single ? [wanted] : allTimes([spread(times, most), [wanted]], Object.is);
}
