/** Fits ln(peak) = c - power gamma x + a sin(2 pi x / period + phase), where x = ln|p - p*|. */
import { Matrix, pseudoInverse } from 'ml-matrix';
import { brief } from '../../params/wording.js';
import { middleOf } from './bracket.js';
import type { Bracket } from './bracket.js';

export interface Measured {
  readonly value: number;
  readonly error: number;
}

/** Completes "... is not available: ". */
export interface Unavailable {
  readonly reason: string;
}

export interface Rung {
  readonly value: number;
  readonly peak: number;
}

/** ln(peak) = intercept + slope x + cosine cos(2 pi x / period) + sine sin(2 pi x / period). */
export interface Law {
  readonly intercept: number;
  readonly slope: number;
  readonly cosine: number;
  readonly sine: number;
  readonly period: number;
}

export interface Scaling extends Measured {
  /** Added in quadrature, they make the error. */
  readonly errorParts: Readonly<Record<'scatter' | 'threshold' | 'range' | 'period', number>>;
  readonly law: Law;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Twice the number of unknowns, which is four, or five with the period. The spare points show the scatter. */
const leastPoints = 8;
const leastForFreePeriod = 10;

export const pointsOf = (rungs: readonly Rung[], threshold: number): Point[] =>
  rungs
    .map(({ value, peak }) => ({ x: Math.log(Math.abs(value - threshold)), y: Math.log(peak) }))
    .sort((a, b) => a.x - b.x);

function termsAt(x: number, period: number): number[] {
  const angle = (2 * Math.PI * x) / period;
  return [1, x, Math.cos(angle), Math.sin(angle)];
}

export function lawAt({ intercept, slope, cosine, sine, period }: Law, x: number): number {
  const [, , cos, sin] = termsAt(x, period);
  return intercept + slope * x + cosine * cos + sine * sin;
}

const leastSquares = (rows: number[][], points: readonly Point[]): number[] =>
  pseudoInverse(rows)
    .mmul(Matrix.columnVector(points.map(({ y }) => y)))
    .to1DArray();

function lawWith(points: readonly Point[], period: number): Law {
  const rows = points.map(({ x }) => termsAt(x, period));
  const [intercept, slope, cosine, sine] = leastSquares(rows, points);
  return { intercept, slope, cosine, sine, period };
}

const misfit = (law: Law, points: readonly Point[]): number =>
  Math.hypot(...points.map(({ x, y }) => y - lawAt(law, x)));

const spanOf = (points: readonly Point[]): number => points[points.length - 1].x - points[0].x;

/**
 * The fit with the period fixed at Delta / (2 gamma). The fitted gamma depends only weakly on the period, so iterate.
 */
function tiedLaw(points: readonly Point[], power: number, delta: number): Law {
  const straight = points.map(({ x }) => [1, x]);
  const lawFrom = (slope: number): Law => lawWith(points, (power * delta) / (2 * Math.abs(slope)));
  let law = lawFrom(leastSquares(straight, points)[1]);
  for (let round = 0; round < 30; round++) law = lawFrom(law.slope);
  return law;
}

/** The fit with the period free. It tries periods from three times the spacing of the points up to their whole span. */
function freeLaw(points: readonly Point[]): Law {
  const shortest = 3 / (points.length - 1);
  const laws = Array.from({ length: 301 }, (_, n) => lawWith(points, spanOf(points) * shortest ** (n / 300)));
  return laws.reduce((best, law) => (misfit(law, points) < misfit(best, points) ? law : best));
}

/** The standard error of the slope, from the model made linear in its unknowns. */
function scatterOfSlope(law: Law, points: readonly Point[], isPeriodFree: boolean): number {
  const phase = Math.atan2(law.sine, law.cosine);
  const byPeriod = (x: number): number[] =>
    isPeriodFree ? [x * Math.sin((2 * Math.PI * x) / law.period - phase)] : [];
  const rows = points.map(({ x }) => [...termsAt(x, law.period), ...byPeriod(x)]);
  const deviation = misfit(law, points) / Math.sqrt(points.length - rows[0].length);
  return deviation * Math.hypot(...pseudoInverse(rows).getRow(1));
}

/** Without `delta`, the period of the wiggle is fitted too. */
export function fitScaling(
  rungs: readonly Rung[],
  bracket: Bracket,
  power: number,
  delta?: Measured,
): Scaling | Unavailable {
  const least = delta ? leastPoints : leastForFreePeriod;
  if (rungs.length < least)
    return { reason: `the fit needs ${least} dispersing runs, and has ${rungs.length}. Each further digit adds four.` };
  const points = pointsOf(rungs, middleOf(bracket));
  if (!(points[0].y > points[points.length - 1].y)) return { reason: 'the peaks do not grow towards the threshold.' };
  const law = delta ? tiedLaw(points, power, delta.value) : freeLaw(points);
  // Over much less than a period, the wiggle passes for a slope.
  if (!(spanOf(points) > 0.8 * law.period)) {
    const spans = `${brief(spanOf(points), 2)} in ln|p - p*|, and the wiggle's period is ${brief(law.period, 2)}`;
    return { reason: `the runs span only ${spans}. Each further digit adds 2.3.` };
  }

  const shift = (others: readonly Law[]): number =>
    Math.max(0, ...others.map(({ slope }) => Math.abs(slope - law.slope))) / power;
  const refit = (others: readonly Point[]): Law => lawWith(others, law.period);
  const quarter = Math.floor(points.length / 4);
  const cuts = Array.from({ length: quarter }, (_, n) => n + 1);
  const errorParts = {
    scatter: scatterOfSlope(law, points, !delta) / power,
    threshold: shift([bracket.dispersed, bracket.collapsed].map((end) => refit(pointsOf(rungs, end)))),
    range: shift(cuts.flatMap((cut) => [refit(points.slice(cut)), refit(points.slice(0, -cut))])),
    period: delta ? shift([-1, 1].map((sign) => tiedLaw(points, power, delta.value + sign * delta.error))) : 0,
  };
  return { value: -law.slope / power, error: Math.hypot(...Object.values(errorParts)), errorParts, law };
}
