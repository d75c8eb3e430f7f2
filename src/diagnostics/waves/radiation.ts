/** The strain, energy and momentum that reach infinity, from the readings of one sphere at a sequence of times. */
import { sum } from '../../arithmetic.js';
import { tortoiseRadius } from './background.js';
import type { Background } from './background.js';
import { withEntry } from './history.js';
import type { History, Totals } from './history.js';
import { NearZoneStep, steadyProfile } from './near-zone.js';
import type { Profile } from './near-zone.js';
import { derivative, interpolation, meanProduct, sampleCount } from './polynomial.js';
import type { Polynomial } from './polynomial.js';
import type { SourceKind } from './sources.js';
import type { Modes } from './sphere.js';

export interface Reading {
  readonly time: number;
  readonly modes: Modes;
  readonly signal: Modes;
  readonly background: Background;
  /** The spacing of the grid that the sphere was read from. */
  readonly spacing: number;
}

/**
 * Integrals of the radiated power times a weight, from which estimate.ts works out the errors. The weights are given
 * below, with ω the frequency and h the spacing.
 */
export interface Moments {
  /** ω². */
  readonly frequency: number;
  /** (ωh)⁴. */
  readonly grid: number;
  /** l (l + 1) / (6 ω² r²). */
  readonly nearZone: number;
  /** 1 for the two highest l, and 0 for the others. */
  readonly highDegrees: number;
  /** |dP/dE|, for the momentum P. */
  readonly momentum: number;
}

/** All that is known of one kind of wave on one sphere. Plain data, which a checkpoint saves. */
export interface Radiation extends Totals {
  /** These four are from the last reading. */
  readonly time: number;
  readonly modes: Modes;
  readonly pace: number;
  readonly spacing: number;
  /** The last few signals, the newest last. Their `time` is the retarded time. */
  readonly samples: readonly { readonly time: number; readonly signal: Modes }[];
  /** The state of the equation in near-zone.ts, for each l and parity. */
  readonly profiles: readonly (readonly Profile[])[];
  readonly history: History;
  readonly moments: Moments;
  /** M / r, at the first reading. */
  readonly compactness: number;
}

/** The modes of r (h₊ - i h×) at infinity. */
export const strainOf = ({ profiles }: Radiation, { integrations }: SourceKind): Modes =>
  profiles.map(([even, odd]) => [even[even.length - 1 - integrations], odd[odd.length - 1 - integrations]]);

export const retardedTimeOf = ({ samples }: Radiation): number => samples[samples.length - 1].time;

/** What is on the sphere at the first reading is taken for a steady field. */
export function firstRadiation({ time, modes, signal, background, spacing }: Reading, kind: SourceKind): Radiation {
  const { arealRadius, pace, mass } = background;
  const retardedTime = time - tortoiseRadius(background);
  return {
    time,
    modes,
    pace,
    spacing,
    samples: [{ time: retardedTime, signal }],
    profiles: signal.map((parts, n) => parts.map((value) => steadyProfile(kind.series[n], arealRadius, value))),
    energy: 0,
    momentum: 0,
    history: [{ retardedTime, energy: 0, momentum: 0 }],
    moments: { frequency: 0, grid: 0, nearZone: 0, highDegrees: 0, momentum: 0 },
    compactness: Math.max(0, mass / arealRadius),
  };
}

/** ∫ Y_(l-1) Y_l cos θ dΩ = √((l² - s²) / (4l² - 1)), for harmonics of spin weight s and m = 0. */
const coupling = (l: number, spin: number): number => Math.sqrt((l * l - spin * spin) / (4 * l * l - 1));

/**
 * Adds the interval since the last reading. With N_l the news at infinity and c_l the `coupling`,
 *
 *     dE/du = Σ |N_l|² / 16π,    dP/du = Σ 2 c_l Re(N_(l-1) N_l*) / 16π.
 *
 * The history is kept for `span` of retarded time.
 */
export function radiationAfter(before: Radiation, reading: Reading, kind: SourceKind, span: number): Radiation {
  const { time, modes, signal, spacing } = reading;
  const { arealRadius, pace } = reading.background;
  const interval = ((time - before.time) * (before.pace + pace)) / 2;
  const retardedTime = retardedTimeOf(before) + interval;
  const samples = [...before.samples, { time: retardedTime, signal }].slice(-sampleCount);
  const through = interpolation(samples);
  const steps = before.profiles.map((parts, n) =>
    parts.map((profile, part) => {
      const polynomial = through((sample) => sample.signal[n][part]);
      return new NearZoneStep(kind.series[n], arealRadius, profile, polynomial, interval);
    }),
  );

  type Waves = readonly (readonly Polynomial[])[];
  const integratedNews = (times: number): Waves =>
    steps.map((parts, n) =>
      parts.map((step) => step.derivative(kind.series[n].length - 1 - kind.integrations - times)),
    );
  const ratesOf = (waves: Waves): Waves => waves.map((parts) => parts.map((wave) => derivative(wave, 1 / interval)));
  const flux = (waves: Waves, m: number, n: number): number =>
    (interval * sum(waves[m].map((wave, part) => meanProduct(wave, waves[n][part])))) / (16 * Math.PI);
  const energiesOf = (waves: Waves): number[] => waves.map((_, n) => flux(waves, n, n));

  const news = integratedNews(0);
  const newsRates = ratesOf(news);
  const energies = energiesOf(news);
  const gain = sum(kind.degrees.slice(1).map((l, n) => 2 * coupling(l, kind.spin) * flux(news, n, n + 1)));
  const strainSquares = energiesOf(integratedNews(1));
  const nearZone = sum(kind.degrees.map((l, n) => (l * (l + 1) * strainSquares[n]) / (6 * arealRadius ** 2)));
  const totals = { energy: before.energy + sum(energies), momentum: before.momentum + gain };
  return {
    ...totals,
    time,
    modes,
    pace,
    spacing,
    samples,
    profiles: steps.map((parts) => parts.map((step) => step.end)),
    history: withEntry(before.history, { retardedTime, ...totals }, span),
    moments: {
      frequency: before.moments.frequency + sum(energiesOf(newsRates)),
      grid: before.moments.grid + spacing ** 4 * sum(energiesOf(ratesOf(newsRates))),
      nearZone: before.moments.nearZone + nearZone,
      highDegrees: before.moments.highDegrees + sum(energies.slice(-2)),
      momentum: before.moments.momentum + Math.abs(gain),
    },
    compactness: before.compactness,
  };
}
