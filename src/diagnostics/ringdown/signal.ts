/** A time series, and the damped sinusoids that are sought in it. */

/** Times increase, and need not be evenly spaced. */
export interface Signal {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

/** exp(-damping t) cos(frequency t + phase). */
export interface Tone {
  readonly frequency: number;
  readonly damping: number;
}

export interface Window {
  readonly from: number;
  readonly to: number;
}

export const periodOf = ({ frequency }: Tone): number => (2 * Math.PI) / frequency;
export const sizeOf = ({ frequency, damping }: Tone): number => Math.hypot(frequency, damping);
export const distance = (a: Tone, b: Tone): number => Math.hypot(a.frequency - b.frequency, a.damping - b.damping);

export const spanOf = ({ times }: Signal): Window => ({ from: times[0], to: times[times.length - 1] });

/** How many of the first times pass the test, found by bisection. */
export function countWhile(times: readonly number[], isEarly: (time: number) => boolean): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isEarly(times[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The samples in a window, thinned to at most `most`. */
export function excerpt({ times, values }: Signal, { from, to }: Window, most = Infinity): Signal {
  const [first, end] = [countWhile(times, (time) => time < from), countWhile(times, (time) => time <= to)];
  const stride = Math.max(1, Math.ceil((end - first) / most));
  const kept = Array.from({ length: Math.ceil((end - first) / stride) }, (_, n) => first + n * stride);
  return { times: kept.map((n) => times[n]), values: kept.map((n) => values[n]) };
}
