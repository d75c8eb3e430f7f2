/** The strain, and the energy and momentum that have crossed a sphere, from its modes at a sequence of times. */
import { sum } from '../../arithmetic.js';
import { derivative, integral, interpolation, meanProduct, sampleCount } from './polynomial.js';
import type { Polynomial } from './polynomial.js';
import { degrees, tensorNorm } from './sphere.js';
import type { Modes } from './sphere.js';
import type { WaveMethod } from './wave-fields.js';

/** Plain data, which a checkpoint keeps. */
export interface Radiation {
  /** The latest few, the newest last. */
  readonly samples: readonly { readonly time: number; readonly modes: Modes }[];
  /** The modes of R (h₊ - i h×), and their rates. */
  readonly strain: Modes;
  readonly news: Modes;
  readonly energy: number;
  /** Along z. */
  readonly momentum: number;
}

const forEachMode = <T>(make: (n: number, part: number) => T): [T, T][] =>
  degrees.map((_, n) => [make(n, 0), make(n, 1)]);

/** The strain in a unit of each of Moncrief's functions. */
const strainPer = (n: number, part: number): number => ((part === 0 ? 1 : -1) * tensorNorm(degrees[n])) / 2;

/** The integral of cos θ between the harmonics of spin weight -2 and degrees l - 1 and l. */
const coupling = (l: number): number => Math.sqrt((l * l - 4) / (4 * l * l - 1));

export function radiationAfter(
  before: Radiation | undefined,
  sample: Radiation['samples'][number],
  method: WaveMethod,
  radius: number,
): Radiation {
  if (!before) {
    const strain = forEachMode((n, part) => (method === 'psi4' ? 0 : strainPer(n, part) * sample.modes[n][part]));
    return { samples: [sample], strain, news: forEachMode(() => 0), energy: 0, momentum: 0 };
  }
  const start = before.samples[before.samples.length - 1].time;
  const interval = sample.time - start;
  // A new run from a checkpoint looks again at the time of that checkpoint.
  if (interval === 0) return before;

  const samples = [...before.samples, sample].slice(-sampleCount);
  const through = interpolation(samples);
  const signal = (n: number, part: number): Polynomial => through(({ modes }) => modes[n][part]);

  // Far away, Ψ4 is minus the second derivative of h₊ - i h×.
  const news = forEachMode((n, part) =>
    method === 'psi4'
      ? integral(signal(n, part), -radius * interval, before.news[n][part])
      : derivative(signal(n, part), strainPer(n, part) / interval),
  );
  const flux = (m: number, n: number): number =>
    (interval * sum([0, 1].map((part) => meanProduct(news[m][part], news[n][part])))) / (16 * Math.PI);
  return {
    samples,
    strain: forEachMode((n, part) => sum(integral(news[n][part], interval, before.strain[n][part]))),
    news: forEachMode((n, part) => sum(news[n][part])),
    energy: before.energy + sum(degrees.map((_, n) => flux(n, n))),
    momentum: before.momentum + sum(degrees.slice(1).map((l, n) => 2 * coupling(l) * flux(n, n + 1))),
  };
}
