/**
 * First guesses of the tones in a signal, by the matrix pencil method. A step Δt in time multiplies a tone by exp((iω -
 * γ) Δt). Those factors are the eigenvalues of the matrix that shifts the evenly sampled signal by one step.
 */
import { EigenvalueDecomposition, Matrix, solve, SingularValueDecomposition } from 'ml-matrix';
import { countWhile, spanOf } from './signal.js';
import type { Signal, Tone } from './signal.js';

const [rows, columns] = [36, 14];

function valueAt({ times, values }: Signal, time: number): number {
  const n = Math.min(times.length - 1, countWhile(times, (each) => each <= time) || 1);
  return values[n - 1] + ((values[n] - values[n - 1]) * (time - times[n - 1])) / (times[n] - times[n - 1]);
}

/** Up to `count` tones. An eigenvalue that is real does not oscillate, and is left out. */
export function pencilTones(signal: Signal, count: number): Tone[] {
  const { from, to } = spanOf(signal);
  const step = (to - from) / (rows + columns - 2);
  const even = Array.from({ length: rows + columns - 1 }, (_, n) => valueAt(signal, from + n * step));
  const hankel = new Matrix(Array.from({ length: rows }, (_, n) => even.slice(n, n + columns)));
  // Subtracting the best parabola from each column removes the drift, and does not change the eigenvalues.
  const powers = new Matrix(Array.from({ length: rows }, (_, n) => [1, n / rows, (n / rows) ** 2]));
  const withoutDrift = hankel.sub(powers.mmul(solve(powers, hankel)));
  if (!(withoutDrift.norm() > 0)) return [];

  const vectors = new SingularValueDecomposition(withoutDrift, { computeLeftSingularVectors: false })
    .rightSingularVectors;
  const [earlier, later] = [0, 1].map((first) => vectors.subMatrix(first, columns - 2 + first, 0, 2 * count - 1));
  const { realEigenvalues: re, imaginaryEigenvalues: im } = new EigenvalueDecomposition(solve(earlier, later, true));
  return re
    .map((x, n) => ({ frequency: Math.atan2(im[n], x) / step, damping: -Math.log(Math.hypot(x, im[n])) / step }))
    .filter((_, n) => im[n] > 0);
}
