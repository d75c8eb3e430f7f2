/** How each kind of wave is read from a sphere. */
import type { Background } from './background.js';
import { electromagneticDegrees, phi2Modes } from './electromagnetic.js';
import { moncriefModes, moncriefRates, psi4Modes } from './modes.js';
import { nearZoneSeries } from './near-zone.js';
import { degrees, tensorNorm } from './sphere.js';
import type { Modes, Sphere } from './sphere.js';
import type { WaveSource } from './wave-fields.js';

/** The news N of any wave is scaled so that its power is Σ |N_l|² / 16π. */
export interface SourceKind {
  readonly degrees: readonly number[];
  /** Minus the spin weight of the wave at infinity. */
  readonly spin: number;
  /** For each degree: see near-zone.ts. */
  readonly series: readonly (readonly number[])[];
  /** How often the signal at infinity is integrated to give the news. */
  readonly integrations: 0 | 1;
  /** As the files have them. */
  modes(sphere: Sphere, background: Background): Modes;
  /** The signal, which the series describes, over those modes. Moncrief's is not a multiple of them, but their rate. */
  signalPerMode?(background: Background): number;
}

export const scaledModes = (modes: Modes, factor: number): Modes =>
  modes.map(([even, odd]) => [factor * even, factor * odd]);

/** Ψ4 and φ2 are measured along the slice's normal, so they carry a factor of the blueshift for each time derivative. */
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

/** H_l = ½ √((l + 2)! / (l - 2)!) (Ψ_even - i Ψ_odd), so its rate is the news. */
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
