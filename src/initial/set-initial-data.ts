import type { GridState } from '../evolve/grid-state.js';
import type { Hierarchy } from '../evolve/hierarchy.js';
import { describeValue, runawayLimit, worstValue } from '../evolve/runaway.js';
import { Failure } from '../failure.js';
import type { Launch } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { CompiledKernel } from '../kernel/load.js';
import { positionOf } from '../mesh/grid.js';
import { Links } from '../mesh/links.js';
import type { ArrayOf } from '../mesh/links.js';
import { tapCount } from '../mesh/overlap.js';
import type { InitialKernels } from './initial-kernels.js';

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
  for (const worst of [worstValue(strip, evolved, layout.evolved), worstValue(strip, fixed, layout.fixed)]) {
    if (Math.abs(worst.value) < runawayLimit(strip.grid)) continue;
    refuse(describeValue(strip.grid, worst), 'Check the amplitudes, masses and widths.');
  }
}

/** Every worker calls this. `sources` holds the third array of the kernels. */
export function setInitialData(hierarchy: Hierarchy, kernels: Compiled<InitialKernels>, sources: ArrayOf): void {
  const { states, layout, links } = hierarchy;
  const strips = states.map((state) => state.strip);
  const fixedLinks = new Links(strips, kernels.fixedLinks, layout.fixed.length, tapCount(layout.params));
  function runEverywhere(kernel: CompiledKernel): Launch[] {
    const launches = strips.map((strip) => strip.launch(kernel));
    states.forEach((state, n) => launches[n].run(...state.inputs, sources(state.strip)));
    if (layout.evolved.length > 0) links.fillAll(hierarchy.buffer('state'));
    fixedLinks.fillAll((strip) => hierarchy.stateOf(strip).fixed);
    return launches;
  }
  const given = runEverywhere(kernels.given);
  runEverywhere(kernels.differentiated);
  states.forEach((state, n) => refuseUnusable(state, given[n].results));
}
