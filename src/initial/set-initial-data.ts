/** Fills the grids with the initial data, and refuses data that cannot be evolved. */
import type { GridState } from '../evolve/grid-state.js';
import type { Hierarchy } from '../evolve/hierarchy.js';
import { describeValue, runawayLimit, worstValue } from '../evolve/runaway.js';
import { Failure } from '../failure.js';
import type { GridArray, RuntimeConstants } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { positionOf } from '../mesh/grid.js';
import type { ArrayOf } from '../mesh/inter-grid.js';
import type { Strip } from '../mesh/strip.js';
import { Sweep } from '../mesh/sweep.js';
import type { InitialKernels } from './initial-kernels.js';

function areAllBelow(limit: number, values: Float64Array): boolean {
  for (let n = 0; n < values.length; n++) if (!(values[n] < limit && values[n] > -limit)) return false;
  return true;
}

/** Several times faster than finding the worst value. */
function hasRunaway(strip: Strip, array: GridArray, components: number): boolean {
  const limit = runawayLimit(strip.grid);
  for (let row = strip.firstRow; row < strip.endRow; row++)
    for (let component = 0; component < components; component++)
      if (!areAllBelow(limit, strip.row(array, component, row))) return true;
  return false;
}

function refuseUnusable({ strip, layout, inputs: [evolved, fixed] }: GridState, negatedMinors: Float64Array): void {
  const refuse = (problem: string, remedy: string): never => {
    throw new Failure(
      'input',
      `The initial data (idata = ${layout.params.idata}) cannot be used: ${problem}. ${remedy}`,
    );
  };
  const degenerate = negatedMinors.findIndex((negatedMinor) => negatedMinor >= 0);
  if (degenerate >= 0) {
    const height = positionOf(strip.grid.z, strip.firstRow + degenerate).toPrecision(4);
    refuse(`the metric is not positive definite near z = ${height}`, 'Use a smaller amplitude.');
  }
  for (const [array, fields] of [
    [evolved, layout.evolved],
    [fixed, layout.fixed],
  ] as const) {
    if (hasRunaway(strip, array, fields.length))
      refuse(describeValue(strip.grid, worstValue(strip, array, fields)), 'Check the amplitudes, masses and widths.');
  }
}

/**
 * Every worker calls this. `sources` holds the unknowns of the solves, or the fields of a checkpoint. `solved` holds
 * the run-time constants that the solves found.
 */
export function setInitialData(
  hierarchy: Hierarchy,
  kernels: Compiled<InitialKernels>,
  sources: ArrayOf,
  solved: RuntimeConstants,
): void {
  const [given] = [kernels.given, kernels.differentiated].map((kernel) => {
    const sweep = new Sweep(hierarchy.strips, kernel);
    for (const [name, value] of Object.entries(solved)) sweep.set(name, value);
    sweep.run((strip) => [...hierarchy.inputs(strip), sources(strip)]);
    hierarchy.fillGhostZones();
    return sweep;
  });
  hierarchy.states.forEach((state, n) => refuseUnusable(state, given.launches[n].results));
}
