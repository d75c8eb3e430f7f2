/** Fits a ringdown in many windows of time, and keeps the fit that changes least when its window is moved. */
import { rms } from '../../arithmetic.js';
import { fitTones } from './least-squares.js';
import type { Fit, FittedTone } from './least-squares.js';
import { pencilTones } from './pencil.js';
import { fewestCycles, findRinging } from './search.js';
import { distance, excerpt, periodOf, sizeOf, spanOf } from './signal.js';
import type { Signal, Tone, Window } from './signal.js';

export interface Mode extends Omit<FittedTone, 'scatter'> {
  readonly frequencyError: number;
  readonly dampingError: number;
}

export interface Ringdown {
  readonly fit: Fit;
  /** The main one first, then the others by damping. */
  readonly modes: readonly Mode[];
}

export interface RingdownRequest extends Partial<Window> {
  readonly modes: number;
}

/** Why there is no fit: nothing rings, or the modes change too much with the window to mean anything. */
export type Refusal = 'silent' | 'unsteady';

const mostSamples = { choosing: 100, final: 4000 };
/** The largest errors that are accepted, as shares of |ω - iγ|: for the main mode, and for the others. */
const mostError = { main: 0.1, other: 0.4 };
/**
 * Measured from where the ringing was found, windows start up to `before` shifts earlier or `after` shifts later, and
 * end up to `end` shifts later. A shift is about one damping time: see `steadiest`.
 */
const reach = { before: 2, after: 6, end: 12 };
const startsInShift = 3;
/** The errors are multiplied by this, since the best of many windows looks better than it is. */
const safety = 2;

type Fitter = (window: Window, guesses?: readonly Tone[]) => Fit | undefined;

function fitterOf(signal: Signal, main: Tone, count: number, most: number): Fitter {
  // A second guess, in case the pencil method finds too few tones: roughly the overtones of a black hole.
  const ladder = Array.from({ length: count }, (_, n) => ({
    frequency: main.frequency * (1 - 0.08 * n),
    damping: main.damping * (1 + 2.1 * n),
  }));
  const inOrder = (fit: Fit): Fit => {
    const [first, ...others] = [...fit.tones].sort((a, b) => distance(a, main) - distance(b, main));
    return { ...fit, tones: [first, ...others.sort((a, b) => a.damping - b.damping)] };
  };
  function fitAfresh(part: Signal): Fit | undefined {
    const pencil = count > 1 && part.times.length > 1 ? pencilTones(part, count) : [];
    return (pencil.length === count ? fitTones(part, pencil) : undefined) ?? fitTones(part, ladder);
  }
  const known = new Map<string, Fit | undefined>();
  return (window, guesses) => {
    const part = excerpt(signal, window, most);
    const key = `${part.times[0]} ${part.times.at(-1)}`;
    if (!known.has(key)) {
      const fit = (guesses && fitTones(part, guesses)) ?? fitAfresh(part);
      known.set(key, fit && inOrder(fit));
    }
    return known.get(key);
  };
}

/**
 * Fits one window, and estimates the errors by starting it up to `shift` later, or ending it that much earlier. Other
 * parts of the signal may move ω - iγ in any direction, so the largest move counts as the error of both ω and γ.
 */
function ringdownIn(
  fitter: Fitter,
  { from, to }: Window,
  shift: number,
  guesses?: readonly Tone[],
): Ringdown | undefined {
  const fit = fitter({ from, to }, guesses);
  if (!fit) return undefined;
  const moves = fit.tones.map(() => 0);
  // A short window allows only part of the shift. The moves are scaled up to make up for that.
  const taken = Math.min(shift, (to - from) / 3);
  const later = Array.from({ length: startsInShift }, (_, n) => ({
    from: from + ((n + 1) * taken) / startsInShift,
    to,
  }));
  for (const window of [...later, { from, to: to - taken }]) {
    if (moves[0] > (mostError.main * sizeOf(fit.tones[0])) / safety) return undefined;
    const other = fitter(window, fit.tones);
    if (!other) return undefined;
    fit.tones.forEach((tone, k) => (moves[k] = Math.max(moves[k], distance(tone, other.tones[k]))));
  }
  const modes = fit.tones.map(({ scatter, ...tone }, k) => ({
    ...tone,
    frequencyError: safety * ((moves[k] * shift) / taken + scatter.frequency),
    dampingError: safety * ((moves[k] * shift) / taken + scatter.damping),
  }));
  return { fit, modes };
}

const errorOf = (mode: Mode): number => Math.max(mode.frequencyError, mode.dampingError);
const totalRelativeError = ({ modes }: Ringdown): number =>
  modes.reduce((sum, mode) => sum + errorOf(mode) / sizeOf(mode), 0);

function isSteady({ fit, modes }: Ringdown): boolean {
  const isKnown = (mode: Mode, k: number): boolean =>
    mode.damping > mode.dampingError &&
    mode.frequency > mode.frequencyError &&
    errorOf(mode) <= sizeOf(mode) * (k === 0 ? mostError.main : mostError.other);
  return modes.every(isKnown) && rms(fit.residual) < rms(fit.ringing) / 2;
}

function stepsBetween(first: number, last: number, step: number): number[] {
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, n) => first + n * step);
}

/** The fit with the smallest errors, among those whose main mode passes the test `agrees`. */
function steadiest(
  signal: Signal,
  rough: Fit,
  request: RingdownRequest,
  agrees: (mode: Mode) => boolean,
): Ringdown | undefined {
  const [main] = rough.tones;
  const span = spanOf(signal);
  const found = spanOf(rough.signal);
  // Long enough for an overtone to fade. With N modes, what is left over fades faster, so 1 / N of this is used.
  const shift = Math.max(periodOf(main) / 2, Math.min(1 / main.damping, (found.to - found.from) / 4));
  const earliest = Math.max(span.from, found.from - reach.before * shift);
  const latest = found.from + reach.after * shift;
  const lastEnd = Math.min(span.to, found.from + reach.end * shift);
  const starts = request.from === undefined ? stepsBetween(earliest, latest, shift / startsInShift) : [span.from];
  const ends = request.to === undefined ? stepsBetween(lastEnd, found.from, -shift) : [span.to];
  const windows = starts
    .flatMap((from) => ends.map((to) => ({ from, to })))
    .filter(({ from, to }) => to - from >= fewestCycles * periodOf(main));

  const [quick, full] = [mostSamples.choosing, mostSamples.final].map((most) =>
    fitterOf(signal, main, request.modes, most * Math.max(1, shift / periodOf(main))),
  );
  const isAcceptable = (ringdown?: Ringdown): ringdown is Ringdown =>
    ringdown !== undefined && isSteady(ringdown) && agrees(ringdown.modes[0]);
  const candidates = windows.flatMap((window) => {
    const ringdown = ringdownIn(quick, window, shift / request.modes);
    return isAcceptable(ringdown) ? [{ window, ringdown }] : [];
  });
  for (const { window, ringdown } of candidates.sort(
    (a, b) => totalRelativeError(a.ringdown) - totalRelativeError(b.ringdown),
  )) {
    const final = ringdownIn(full, window, shift / request.modes, ringdown.modes);
    if (isAcceptable(final)) return final;
  }
  return undefined;
}

export function fitRingdown(whole: Signal, request: RingdownRequest): Ringdown | Refusal {
  const signal = excerpt(whole, { from: request.from ?? -Infinity, to: request.to ?? Infinity });
  const rough = findRinging(signal);
  if (!rough) return 'silent';
  const isNear = (mode: Mode): boolean => distance(mode, rough.tones[0]) < mostError.other * sizeOf(mode);
  if (request.modes === 1) return steadiest(signal, rough, request, isNear) ?? 'unsteady';

  // Two false tones can mimic the signal's rise to its peak. So the main mode must agree with a fit of one mode to the
  // late ringing, and have no more than twice its error.
  const late = steadiest(signal, rough, { modes: 1 }, isNear)?.modes[0];
  const agrees = (mode: Mode): boolean =>
    late ? errorOf(mode) < 2 * errorOf(late) && distance(mode, late) < errorOf(mode) + errorOf(late) : isNear(mode);
  return steadiest(signal, rough, request, agrees) ?? 'unsteady';
}
