/** Between its last two samples, a signal is represented by the polynomial through its last few. */
import { weightedSum } from '../../arithmetic.js';
import { weights } from '../../kernel/stencil.js';

export const sampleCount = 6;

/** Coefficients, from the constant upward, in a variable that goes from 0 to 1 over that interval. */
export type Polynomial = readonly number[];

export const integral = (p: Polynomial, factor: number, start: number): Polynomial => [
  start,
  ...p.map((c, n) => (factor * c) / (n + 1)),
];
export const derivative = (p: Polynomial, factor: number): Polynomial => p.slice(1).map((c, n) => factor * c * (n + 1));

/** ∫ p q dx from 0 to 1. */
export function meanProduct(p: Polynomial, q: Polynomial): number {
  let total = 0;
  for (let m = 0; m < p.length; m++) {
    if (p[m] !== 0) for (let n = 0; n < q.length; n++) total += (p[m] * q[n]) / (m + n + 1);
  }
  return total;
}

/** Gives the polynomial through any quantity of two or more samples, the newest last. */
export function interpolation<Sample extends { readonly time: number }>(
  samples: readonly Sample[],
): (valueOf: (sample: Sample) => number) => Polynomial {
  const [start, end] = samples.slice(-2).map(({ time }) => time);
  const points = samples.map(({ time }) => (time - start) / (end - start));
  let factorial = 1;
  const taylor = points.map((_, power) => {
    factorial *= power || 1;
    return weights(points, 0, power).map((weight) => weight / factorial);
  });
  return (valueOf) => {
    const values = samples.map(valueOf);
    return taylor.map((row) => weightedSum(row, values));
  };
}
