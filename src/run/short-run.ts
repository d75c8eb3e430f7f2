/**
 * Finds the runs that are over before a C compiler would be. The back ends round differently, so this goes only by the
 * parameters, and never by the cache, the machine or how far the run has got.
 */
import { sum } from '../arithmetic.js';
import { pointCount } from '../mesh/grid.js';
import { deepestGrids } from '../mesh/layout.js';
import type { AllParams } from '../modules.js';
import { lastStepOf } from '../params/run-length.js';
import type { Gauge } from '../spacetime/gauge.js';

/** Initial data on more points than this repay a C compiler's time within a few runs. */
export const largePointCount = 50_000;

/**
 * WebAssembly takes about 0.4 s longer than native code for so many point-steps, and a compiler takes 1.5 s or more.
 * Native code may be in the cache already, so the limit is well below the point where the two would be even.
 */
const mostPointSteps = 1e6;

/** The points times the steps of the whole run. Infinite if its time goes to solves, or to the data on many points. */
function sizeOf(params: AllParams, { slicing }: Gauge): number {
  const grids = deepestGrids(params);
  if (sum(grids.map(pointCount)) > largePointCount || slicing.isSolved || params.maximalevery > 0) return Infinity;
  return lastStepOf(params) * sum(grids.map((grid) => pointCount(grid) * 2 ** grid.level));
}

/** A run that keeps checkpoints, or starts from one, may be a part of a long run, and must round as that would. */
export const suitsWebAssembly = (params: AllParams, gauge: Gauge): boolean =>
  !params.checkpoint && params.idata !== 'checkpoint' && sizeOf(params, gauge) <= mostPointSteps;
