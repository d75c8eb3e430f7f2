/**
 * Finds the longest stretch of a signal that one damped sinusoid fits. Junk radiation may be stronger, but is brief.
 */
import { rms } from '../../arithmetic.js';
import { fitTones } from './least-squares.js';
import type { Fit } from './least-squares.js';
import { pencilTones } from './pencil.js';
import { excerpt, periodOf, spanOf } from './signal.js';
import type { Signal } from './signal.js';

export const fewestCycles = 1.5;
export const searchSamples = { fewest: 20, most: 200, inCycle: 4 };
/** The shortest stretch tried, as a share of the signal. */
const shortestShare = 1 / 300;
/** The largest ratio of the residual to the ringing, in the first half of a stretch and in the second. */
const mostMisfit = [0.2, 0.5];
/** The ringing must decay by at least this many e-folds over the stretch. */
const leastDecay = 0.3;

function ringingIn(stretch: Signal): Fit | undefined {
  const count = stretch.times.length;
  if (count < searchSamples.fewest) return undefined;
  const { from, to } = spanOf(stretch);
  const [guess] = pencilTones(stretch, 1);
  if (!guess || guess.damping <= 0 || to - from < periodOf(guess)) return undefined;
  const fit = fitTones(stretch, [guess]);
  if (!fit) return undefined;
  const cycles = (to - from) / periodOf(fit.tones[0]);
  const isClose = mostMisfit.every((most, half) => {
    const part = (values: readonly number[]): number => rms(values.slice((half * count) / 2, ((half + 1) * count) / 2));
    return part(fit.residual) < most * part(fit.ringing);
  });
  const decays = fit.tones[0].damping * (to - from) >= leastDecay;
  return isClose && decays && cycles >= fewestCycles && count >= searchSamples.inCycle * cycles ? fit : undefined;
}

/** A rough fit of one tone. */
export function findRinging(signal: Signal): Fit | undefined {
  const { from, to } = spanOf(signal);
  const shortest = (to - from) * Math.max(shortestShare, searchSamples.fewest / signal.times.length / 2);
  for (let length = to - from; length >= shortest; length *= 0.75) {
    const shifts = Math.ceil((8 * (to - from - length)) / length);
    for (let n = 0; n <= shifts; n++) {
      const start = from + (n * (to - from - length)) / (shifts || 1);
      const fit = ringingIn(excerpt(signal, { from: start, to: start + length }, searchSamples.most));
      if (fit) return fit;
    }
  }
  return undefined;
}
