/** How each kind of wave is read from a sphere. */
import type { Background } from './background.js';
import { electromagneticDegrees, phi2Modes } from './electromagnetic.js';
import { moncriefModes, moncriefRates, psi4Modes } from './modes.js';
import { nearZoneSeries } from './near-zone.js';
import { degrees, tensorNorm } from './sphere.js';
import type { Modes, Sphere } from './sphere.js';
import type { WaveSource } from './wave-fields.js';

/**
 * The news N is the time derivative of r (h₊ - i h×). Other waves are scaled so that their power too is Σ |N_l|² / 16π.
 */
export interface SourceKind {
  readonly degrees: readonly number[];
  /** Minus the spin weight of the wave at infinity. */
  readonly spin: number;
  /** The coefficients of near-zone.ts, for each l. */
  readonly series: readonly (readonly number[])[];
  /** How many times the signal at infinity is integrated over time to give the news. */
  readonly integrations: 0 | 1;
  /** The modes as they are written to the files. */
  modes(sphere: Sphere, background: Background): Modes;
  /**
   * The factor that turns those modes into the signal of near-zone.ts. Moncrief's signal is their time derivative
   * instead.
   */
  signalPerMode?(background: Background): number;
}

export const scaledModes = (modes: Modes, factor: number): Modes =>
  modes.map(([even, odd]) => [factor * even, factor * odd]);

/**
 * The signals are -r W² Ψ4 and 2 r W φ2. Each time derivative that a field contains needs one factor of the redshift W.
 */
export const sourceKinds: Readonly<Record<WaveSource, SourceKind>> = {
  psi4: {
    degrees,
    spin: 2,
    series: degrees.map((l) => nearZoneSeries(l, 2)),
    integrations: 1,
    modes: psi4Modes,
    signalPerMode: ({ arealRadius, redshift }) => -arealRadius * redshift ** 2,
  },
  moncrief: {
    degrees,
    spin: 2,
    series: degrees.map((l) => nearZoneSeries(l, 0)),
    integrations: 0,
    modes: moncriefModes,
  },
  phi2: {
    degrees: electromagneticDegrees,
    spin: 1,
    series: electromagneticDegrees.map((l) => nearZoneSeries(l, 1)),
    integrations: 0,
    modes: phi2Modes,
    signalPerMode: ({ arealRadius, redshift }) => 2 * arealRadius * redshift,
  },
};

/** The modes of r (h₊ - i h×) are ½ √((l + 2)! / (l - 2)!) (Ψ_even - i Ψ_odd), and this is their time derivative. */
const moncriefSignal = (sphere: Sphere, background: Background): Modes =>
  moncriefRates(sphere, background).map(([even, odd], n) => {
    const strainPerUnit = tensorNorm(degrees[n]) / 2;
    return [strainPerUnit * even, -strainPerUnit * odd];
  });

export function wavesOn(sphere: Sphere, background: Background, kind: SourceKind): { modes: Modes; signal: Modes } {
  const modes = kind.modes(sphere, background);
  const factor = kind.signalPerMode?.(background);
  return { modes, signal: factor === undefined ? moncriefSignal(sphere, background) : scaledModes(modes, factor) };
}
