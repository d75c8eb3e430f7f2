import { simulate } from './simulate.js';
import type { Settings, TestBackend } from './simulate.js';

/** `levels` grids of 64 points in r, the finest of spacing `finest`. */
export const nested = (levels: number, finest: number, eqsym = true) => ({
  ...{ eqsym, dr0: finest * 2 ** (levels - 1), dz0: finest * 2 ** (levels - 1), Nl0: levels - 1 },
  ...{ Nrtotal: 64, Nztotal: eqsym ? 64 : 128, integrator: 'rk4', order: 'four', dtfac: 0.25 },
});

/** A hole of mass 1 at the origin, and a small one in a box of its own. */
export const smallHoleAt = (z: number, mass: number, levels: number) => ({
  ...nested(4, 1 / 32, false),
  Nrtotal: 40,
  Nztotal: 80,
  idata: 'BrillLindquist',
  N_BH: 2,
  BH2mass: mass,
  BH2Z: z,
  Nb: 1,
  Nl1: levels,
  zbox1: z,
  Nrbox1: 24,
  Nzbox1: 48,
  movebox1: true,
  shift: 'Gammadriver2',
});

export const twoHoles = (z0: number) => ({ idata: 'BrillLindquist', N_BH: 2, BH1Z: z0, BH2Z: -z0 });

/** Searches by both methods. `found` gives a figure from each, such as `area`, of the horizon with that number. */
export async function searching(settings: Settings, backend?: TestBackend) {
  const run = await simulate({ ahfind: true, ahmethod: 'both', ...settings }, ['alpha'], backend);
  const warnings: string[] = [];
  run.reporter.warn = (warning) => void warnings.push(warning);
  run.simulation.record();
  const found = (name: string, index: number | '' = '') =>
    ['SH', 'SP'].map((tag) => run.reporter.results[`ah_${name}_${tag}${index}`]);
  return { ...run, found, warnings };
}
