/** The echoing period, from the proper times at which the central field changes sign. */
import { meanOf } from '../../arithmetic.js';
import type { Measured, Unavailable } from './scaling.js';

/** The field at the origin, against proper time there. */
export interface History {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

export interface Echoes extends Measured {
  /** The proper time tau* at which the echoes would pile up. */
  readonly accumulationTime: number;
  /** The amplitude of the field at the origin. It comes from the last whole period only, since it settles late. */
  readonly amplitude: Measured;
  /** The times of the zero crossings that were used, each the mean of the two runs. */
  readonly crossings: readonly number[];
}

/** A change of sign counts only if the field swings to this share of its largest value. Less is noise or a ripple. */
const leastSwing = 0.1;
/** The two runs have left the critical solution once a crossing differs by this share of the interval before it. */
const agreement = 0.05;
/** An early estimate of Delta is dropped if it differs from the later ones by more than this share. */
const settled = 0.1;
/** Four crossings give two estimates of Delta, the fewest that show a scatter. */
const leastCrossings = 4;

function measured(samples: readonly number[]): Measured {
  const value = meanOf(samples);
  const spread = Math.hypot(...samples.map((sample) => sample - value));
  return { value, error: spread / Math.sqrt(samples.length * (samples.length - 1)) };
}

function largestBetween({ times, values }: History, from: number, to: number): number {
  return values.reduce(
    (most, value, n) => (times[n] > from && times[n] < to ? Math.max(most, Math.abs(value)) : most),
    0,
  );
}

function crossingsOf(history: History): number[] {
  const { times, values } = history;
  const least = leastSwing * largestBetween(history, -Infinity, Infinity);
  const crossings: number[] = [];
  let side = 0;
  let latest = NaN;
  values.forEach((value, n) => {
    if (n > 0 && value > 0 !== values[n - 1] > 0)
      latest = times[n] - (value * (times[n] - times[n - 1])) / (value - values[n - 1]);
    if (Math.abs(value) <= least || Math.sign(value) === side) return;
    if (side !== 0) crossings.push(latest);
    side = Math.sign(value);
  });
  return crossings;
}

/**
 * Each interval between crossings is exp(-Delta / 2) times the one before, so any three crossings in a row give Delta.
 */
const estimatesFrom = (crossings: readonly number[]): number[] =>
  crossings.slice(2).map((last, n) => 2 * Math.log((crossings[n + 1] - crossings[n]) / (last - crossings[n + 1])));

/** From the two runs that bracket the threshold. They leave the critical solution in opposite directions. */
export function fitEchoes(dispersing: History, collapsing: History): Echoes | Unavailable {
  const [ones, others] = [crossingsOf(dispersing), crossingsOf(collapsing)];
  const agrees = (n: number): boolean => Math.abs(ones[n] - others[n]) < agreement * (ones[n] - (ones[n - 1] ?? 0));
  let end = 0;
  while (agrees(end)) end++;
  const shared = ones.slice(0, end).map((time, n) => (time + others[n]) / 2);
  if (end < leastCrossings) {
    const count = `agree on ${end} zero crossings of the central field, and the fit needs ${leastCrossings}`;
    return { reason: `the two runs nearest the threshold ${count}. Two further digits add about one.` };
  }

  // The first crossing depends most on the initial data, so drop it if there are enough. A search to eight digits
  // seldom gives more than four, and then the scatter shows its bias.
  let start = end > leastCrossings ? 1 : 0;
  for (; end - start > leastCrossings; start++) {
    const [first, ...later] = estimatesFrom(shared.slice(start));
    if (Math.abs(first - meanOf(later)) < settled * meanOf(later)) break;
  }
  const crossings = shared.slice(start);
  const estimates = estimatesFrom(crossings);
  const { value, error: scatter } = measured(estimates);
  if (estimates.some((estimate) => !(Math.abs(estimate - value) < settled * value)))
    return { reason: 'the intervals between zero crossings of the central field do not shrink by a steady factor.' };

  const [one, other] = [ones, others].map((all) => meanOf(estimatesFrom(all.slice(start, end))));
  const [earlier, before, last] = crossings.slice(-3);
  const peakBetween = (from: number, to: number): number =>
    meanOf([dispersing, collapsing].map((history) => largestBetween(history, from, to)));
  return {
    value,
    error: Math.hypot(scatter, (one - other) / 2),
    accumulationTime: last + (last - before) / Math.expm1(value / 2),
    amplitude: measured([peakBetween(earlier, before), peakBetween(before, last)]),
    crossings,
  };
}
