/** Fits damped sinusoids and a parabola, which takes up any offset and slow drift, to all of a signal. */
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { rms, weightedSum } from '../../arithmetic.js';
import { sizeOf, spanOf } from './signal.js';
import type { Signal, Tone } from './signal.js';

/** The amplitude and the phase are those at the first sample. */
export interface FittedTone extends Tone {
  readonly amplitude: number;
  readonly phase: number;
  /** The standard errors, were the residual white noise. */
  readonly scatter: Tone;
}

export interface Fit {
  readonly signal: Signal;
  readonly tones: readonly FittedTone[];
  /** At each sample: the sum of the tones, and what neither they nor the parabola explain. */
  readonly ringing: readonly number[];
  readonly residual: readonly number[];
}

const driftPowers = [0, 1, 2];
const [mostIterations, mostHalvings] = [15, 3];
/** A step is negligible beside the scatter, or beside the tone itself. */
const tolerance = { scatter: 1e-2, size: 1e-10 };

interface Trial {
  readonly tones: readonly Tone[];
  /** A cosine and a sine for each tone, then the powers of time. */
  readonly basis: number[][];
  readonly weights: number[];
  readonly residual: number[];
}

/** By the normal equations, RᵀR x = Aᵀb: they are few and well enough conditioned, and far quicker than QR. */
function leastSquares(rows: number[][], values: readonly number[]): { solution: number[]; R: Matrix } | undefined {
  const size = rows[0].length;
  const [gram, right] = [new Float64Array(size * size), new Float64Array(size)];
  rows.forEach((row, n) => {
    for (let i = 0; i < size; i++) {
      right[i] += row[i] * values[n];
      for (let j = 0; j < size; j++) gram[i * size + j] += row[i] * row[j];
    }
  });
  if (!gram.every(Number.isFinite)) return undefined;
  const cholesky = new CholeskyDecomposition(Matrix.from1DArray(size, size, gram));
  if (!cholesky.isPositiveDefinite()) return undefined;
  const solution = cholesky.solve(Matrix.columnVector(right)).to1DArray();
  return solution.every(Number.isFinite) ? { solution, R: cholesky.lowerTriangularMatrix.transpose() } : undefined;
}

/** The amplitudes enter linearly, so each choice of tones has its best ones. */
function trialOf(signal: Signal, tones: readonly Tone[]): Trial | undefined {
  const { from, to } = spanOf(signal);
  const basis = signal.times.map((time) => {
    const [t, row] = [time - from, [] as number[]];
    for (const { frequency, damping } of tones) {
      const envelope = Math.exp(-damping * t);
      row.push(envelope * Math.cos(frequency * t), envelope * Math.sin(frequency * t));
    }
    for (const power of driftPowers) row.push((t / (to - from)) ** power);
    return row;
  });
  const weights = leastSquares(basis, signal.values)?.solution;
  return (
    weights && { tones, basis, weights, residual: basis.map((row, n) => signal.values[n] - weightedSum(weights, row)) }
  );
}

/** Gauss and Newton's step for each tone, and its scatter. */
function stepsFrom({ times }: Signal, trial: Trial): { step: Tone; scatter: Tone }[] | undefined {
  const { tones, basis, weights, residual } = trial;
  const jacobian = basis.map((row, n) => {
    const [t, slopes] = [times[n] - times[0], [...row]];
    for (let k = 0; k < 2 * tones.length; k += 2) {
      const [a, b, cosine, sine] = [weights[k], weights[k + 1], row[k], row[k + 1]];
      slopes.push(t * (b * cosine - a * sine), -t * (a * cosine + b * sine));
    }
    return slopes;
  });
  const solved = leastSquares(jacobian, residual);
  if (!solved) return undefined;
  // The last block of R is all that the covariance of the last unknowns needs.
  const [first, last] = [weights.length, solved.solution.length - 1];
  const spread = inverse(solved.R.subMatrix(first, last, first, last)).to2DArray();
  const noise = rms(residual) * Math.sqrt(times.length / (times.length - last - 1));
  const toneIn = (numbers: readonly number[], k: number): Tone => ({
    frequency: numbers[2 * k],
    damping: numbers[2 * k + 1],
  });
  const [steps, scatters] = [solved.solution.slice(first), spread.map((row) => noise * Math.hypot(...row))];
  return tones.map((_, k) => ({ step: toneIn(steps, k), scatter: toneIn(scatters, k) }));
}

function downhill(signal: Signal, trial: Trial, steps: readonly Tone[]): Trial | undefined {
  for (let halvings = 0; halvings <= mostHalvings; halvings++) {
    const tones = trial.tones.map(({ frequency, damping }, k) => ({
      frequency: Math.abs(frequency + steps[k].frequency / 2 ** halvings),
      damping: damping + steps[k].damping / 2 ** halvings,
    }));
    const next = trialOf(signal, tones);
    if (next && rms(next.residual) < rms(trial.residual)) return next;
  }
  return undefined;
}

/** Twice the number of unknowns. */
const fewestSamples = (toneCount: number): number => 2 * (4 * toneCount + driftPowers.length);

/** Gives nothing where the iteration finds no minimum. */
export function fitTones(signal: Signal, guesses: readonly Tone[]): Fit | undefined {
  if (signal.times.length < fewestSamples(guesses.length)) return undefined;
  let trial = trialOf(signal, guesses);
  for (let iteration = 0; trial && iteration < mostIterations; iteration++) {
    const { tones, basis, weights, residual } = trial;
    const moves = stepsFrom(signal, trial);
    if (!moves) return undefined;
    const isSettled = moves.every(
      ({ step, scatter }, k) => sizeOf(step) <= tolerance.scatter * sizeOf(scatter) + tolerance.size * sizeOf(tones[k]),
    );
    if (isSettled) {
      const fitted = tones.map(({ frequency, damping }, k) => {
        const [a, b] = weights.slice(2 * k);
        return { frequency, damping, amplitude: Math.hypot(a, b), phase: Math.atan2(-b, a), scatter: moves[k].scatter };
      });
      const ofTones = weights.slice(0, 2 * tones.length);
      return { signal, tones: fitted, ringing: basis.map((row) => weightedSum(ofTones, row)), residual };
    }
    trial = downhill(
      signal,
      trial,
      moves.map(({ step }) => step),
    );
  }
  return undefined;
}
