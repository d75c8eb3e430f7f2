/** The strain, energy and momentum that reach infinity, from the readings of one sphere at a sequence of times. */
import { sum } from '../../arithmetic.js';
import { tortoiseRadius } from './background.js';
import type { Background } from './background.js';
import { historyAfter } from './history.js';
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
  /** Of the grid that the sphere was read from. */
  readonly spacing: number;
}

/** Parts of the energy, each with a weight, from which the errors are estimated. ω is the frequency, and h the spacing. */
export interface Moments {
  /** ω². */
  readonly frequency: number;
  /** (ωh)⁴. */
  readonly grid: number;
  /** l (l + 1) / 6 (ωr)². */
  readonly nearZone: number;
  /** 1 for the two highest degrees. */
  readonly highDegrees: number;
  /** The size of the momentum for each unit of energy. */
  readonly momentum: number;
}

/** Plain data, which a checkpoint keeps. */
export interface Radiation extends Totals {
  /** Of the last reading. */
  readonly time: number;
  readonly modes: Modes;
  readonly pace: number;
  readonly spacing: number;
  /** The latest few, the newest last. Their `time` is retarded. */
  readonly samples: readonly { readonly time: number; readonly signal: Modes }[];
  /** For each degree and parity. */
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

/** The integral of cos θ between the harmonics of one spin weight, and of degrees l - 1 and l. */
const coupling = (l: number, spin: number): number => Math.sqrt((l * l - spin * spin) / (4 * l * l - 1));

/** The history is kept for `span` of retarded time. */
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
    history: historyAfter(before.history, { retardedTime, ...totals }, span),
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
