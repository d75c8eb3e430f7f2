import { simulate } from './simulate.js';
import type { Settings } from './simulate.js';

/** `levels` grids of 64 points in r, the finest of spacing `finest`. */
export const nested = (levels: number, finest: number, eqsym = true) => ({
  ...{ eqsym, dr0: finest * 2 ** (levels - 1), dz0: finest * 2 ** (levels - 1), Nl0: levels - 1 },
  ...{ Nrtotal: 64, Nztotal: eqsym ? 64 : 128, integrator: 'rk4', order: 'four', dtfac: 0.25 },
});

export const twoHoles = (z0: number) => ({ idata: 'BrillLindquist', N_BH: 2, BH1Z: z0, BH2Z: -z0 });

/** Searches by both methods. `found` gives a figure from each, such as `area`, of the horizon with that number. */
export async function searching(settings: Settings) {
  const run = await simulate({ ahfind: true, ahmethod: 'both', ...settings }, ['alpha']);
  run.simulation.record();
  const found = (name: string, index: number | '' = '') =>
    ['SH', 'SP'].map((tag) => run.reporter.results[`ah_${name}_${tag}${index}`]);
  return { ...run, found };
}
