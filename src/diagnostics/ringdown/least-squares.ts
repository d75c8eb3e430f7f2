/** Fits Σ A exp(-γ t) cos(ω t + φ) plus a parabola to a signal. The parabola takes up any offset and slow drift. */
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { rms, weightedSum } from '../../arithmetic.js';
import { sizeOf, spanOf } from './signal.js';
import type { Signal, Tone } from './signal.js';

/** The amplitude and the phase are those at the first sample. */
export interface FittedTone extends Tone {
  readonly amplitude: number;
  readonly phase: number;
  /** The standard errors of the frequency and the damping, if the residual were white noise. */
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
const mostIterations = 15;
const mostHalvings = 3;
/** The iteration ends once its step is below this share of the standard error, or of the complex frequency. */
const tolerance = { scatter: 1e-2, size: 1e-10 };

interface Trial {
  readonly tones: readonly Tone[];
  /** A cosine and a sine for each tone, then the powers of time. */
  readonly basis: number[][];
  readonly weights: number[];
  readonly residual: number[];
}

/**
 * Minimises |A x - b| by the normal equations AᵀA x = Aᵀb, with AᵀA = RᵀR. They are small and well enough conditioned,
 * and far quicker than a QR decomposition.
 */
function leastSquares(rows: number[][], values: readonly number[]): { solution: number[]; R: Matrix } | undefined {
  const size = rows[0].length;
  const gram = new Float64Array(size * size);
  const right = new Float64Array(size);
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

/** The best fit with these frequencies and dampings. The amplitudes enter linearly, so one solve gives them. */
function trialOf(signal: Signal, tones: readonly Tone[]): Trial | undefined {
  const { from, to } = spanOf(signal);
  const basis = signal.times.map((time) => {
    const t = time - from;
    const row: number[] = [];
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

/** The Gauss-Newton step for each tone's frequency and damping, and their standard errors. */
function stepsFrom({ times }: Signal, trial: Trial): { step: Tone; scatter: Tone }[] | undefined {
  const { tones, basis, weights, residual } = trial;
  const jacobian = basis.map((row, n) => {
    const t = times[n] - times[0];
    const slopes = [...row];
    for (let k = 0; k < 2 * tones.length; k += 2) {
      const [a, b] = [weights[k], weights[k + 1]];
      const [cosine, sine] = [row[k], row[k + 1]];
      slopes.push(t * (b * cosine - a * sine), -t * (a * cosine + b * sine));
    }
    return slopes;
  });
  const solved = leastSquares(jacobian, residual);
  if (!solved) return undefined;
  // The covariance is (RᵀR)⁻¹. R is triangular, so the part for the last unknowns needs only the last block of R.
  const [first, last] = [weights.length, solved.solution.length - 1];
  const spread = inverse(solved.R.subMatrix(first, last, first, last)).to2DArray();
  const noise = rms(residual) * Math.sqrt(times.length / (times.length - last - 1));
  const toneIn = (numbers: readonly number[], k: number): Tone => ({
    frequency: numbers[2 * k],
    damping: numbers[2 * k + 1],
  });
  const steps = solved.solution.slice(first);
  const scatters = spread.map((row) => noise * Math.hypot(...row));
  return tones.map((_, k) => ({ step: toneIn(steps, k), scatter: toneIn(scatters, k) }));
}

/** Takes the step, halving it until it lowers the residual. */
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

/** Undefined if there are too few samples, or the iteration finds no minimum. */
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
