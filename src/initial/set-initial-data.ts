import type { GridState } from '../evolve/grid-state.js';
import { describeValue, runawayLimit, worstValue } from '../evolve/runaway.js';
import { Failure } from '../failure.js';
import type { Compiled } from '../kernel/compile.js';
import { positionOf } from '../mesh/grid.js';
import { Halo } from '../mesh/halo.js';
import type { InitialKernels } from './initial-kernels.js';

/** Every worker calls this. `halo` is that of the evolved fields. */
export function setInitialData(state: GridState, kernels: Compiled<InitialKernels>, halo: Halo): void {
  const { strip, layout, inputs } = state;
  const [evolved, fixed] = inputs;
  const fixedHalo = new Halo(strip, kernels.fixedHalo);
  const [given, differentiated] = [strip.launch(kernels.given), strip.launch(kernels.differentiated)];
  for (const launch of [given, differentiated]) {
    launch.run(evolved, fixed);
    halo.fill(evolved);
    if (layout.fixed.length > 0) fixedHalo.fill(fixed);
  }

  const refuse = (problem: string, remedy: string): never => {
    throw new Failure(
      'input',
      `The initial data (idata = ${layout.params.idata}) cannot be used: ${problem}. ${remedy}`,
    );
  };
  const degenerate = given.results.findIndex((negatedMinor) => negatedMinor >= 0);
  if (degenerate >= 0) {
    const height = positionOf(strip.grid.z, strip.firstRow + degenerate).toPrecision(4);
    refuse(`the metric is not positive definite near z = ${height}`, 'Use a smaller amplitude.');
  }
  for (const worst of [worstValue(strip, evolved, layout.evolved), worstValue(strip, fixed, layout.fixed)]) {
    if (Math.abs(worst.value) < runawayLimit(strip.grid)) continue;
    refuse(describeValue(strip.grid, worst), 'Check the amplitudes, masses and widths.');
  }
}
