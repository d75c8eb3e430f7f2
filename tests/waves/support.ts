/** Runs with wave extraction, and Teukolsky's solution to compare them with. */
import { vi } from 'vitest';
import { strainOf } from '../../src/diagnostics/waves/radiation.js';
import type { Radiation } from '../../src/diagnostics/waves/radiation.js';
import { sourceKinds } from '../../src/diagnostics/waves/sources.js';
import type { WaveMethod } from '../../src/diagnostics/waves/wave-fields.js';
import type { SavedWaves } from '../../src/diagnostics/waves/recorder.js';
import { simulate } from '../support/simulate.js';
import type { Settings, TestBackend } from '../support/simulate.js';

export const methods = ['psi4', 'moncrief'] as const;
export const amplitude = 1e-7;
export const teukolsky = { idata: 'testgw', teukolsky_a0: amplitude };

type Change = (field: string, r: number, z: number) => number;

/** What each method has found on the sphere, at each extraction. */
export async function extract(settings: Settings, rad1: number, end: number, change?: Change) {
  const extraction = { wave_extract: true, wavextract_method: 'both', rad1 };
  const { simulation, perturb } = await simulate(
    { slicing: 'harmonic', ...extraction, ...settings },
    ['alpha'],
    'mixed',
  );
  if (change) perturb(change);
  const found = { psi4: [] as Radiation[], moncrief: [] as Radiation[] };
  for (; simulation.clock.time < end + 1e-9; simulation.advance()) {
    simulation.record();
    const waves = simulation.analysisState().waves as SavedWaves;
    for (const method of methods) found[method].push(waves[`${method} at ${rad1}`]!);
  }
  return found;
}

export const strainBy = (method: WaveMethod, radiation: Radiation) => strainOf(radiation, sourceKinds[method]);

/** Runs to `tfinal` in this thread, and gives what run.json would hold and what the user would be told. */
export async function finish(settings: Settings, backend?: TestBackend) {
  const { simulation, reporter } = await simulate({ wave_extract: true, ...settings }, ['alpha'], backend);
  const warning = vi.spyOn(reporter, 'warn');
  for (simulation.record(); !simulation.outcome; simulation.record()) simulation.advance();
  simulation.conclude();
  return { simulation, results: reporter.results, warnings: warning.mock.calls.flat() };
}

export const hermite = (n: number, x: number): number =>
  n < 1 ? n + 1 : 2 * x * hermite(n - 1, x) - 2 * (n - 1) * hermite(n - 2, x);

/** Σ c_k F⁽ⁿ⁻ᵏ⁾(t - R) / Rᵏ, for F(u) = a u exp(-u²). */
const outgoing = (n: number, coefficients: number[]) => (time: number, R: number) =>
  coefficients.reduce((sum, c, k) => {
    const derivative = ((-1) ** (n - k) * hermite(n - k + 1, time - R) * Math.exp(-((time - R) ** 2))) / 2;
    return sum + (c * Math.sqrt((6 * Math.PI) / 5) * amplitude * derivative) / R ** k;
  }, 0);

/** The l = 2 modes at finite R. The ingoing half of the wave, of order exp(-R²), is left out. */
export const exactWave = {
  psi4: (time: number, R: number) => -outgoing(6, [1, 2, 3, 3, 1.5])(time, R) / R,
  moncrief: (time: number, R: number) => outgoing(4, [1, 3, 3])(time, R) / Math.sqrt(6),
  /** Far away. */
  strain: outgoing(4, [1]),
  energy: (3 / 160) * 10395 * Math.sqrt(Math.PI / 2) * amplitude ** 2,
};

/** Over all of flat space, of a function that has died away by R = 6. */
export function volumeIntegral(f: (r: number, z: number) => number) {
  const [dr, dz] = [0.01, 0.1];
  let sum = 0;
  for (let r = dr / 2; r < 6; r += dr) for (let z = -6; z < 6; z += dz) sum += 2 * Math.PI * r * f(r, z) * dr * dz;
  return sum;
}

/** A wave of ADM mass 0.0339 that disperses. */
export const brill = { idata: 'BrillWave', brill_a0: 1, wavextract_method: 'both', rad1: 4, rad2: 5, tfinal: 10 };
