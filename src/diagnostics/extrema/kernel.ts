/** Finds the extrema on one level, leaving out the points that a finer grid covers. */
import { discretisationFor } from '../../evolve/evolution-kernels.js';
import type { Hierarchy } from '../../evolve/hierarchy.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import type { CompiledKernel } from '../../kernel/load.js';
import { range } from '../../kernel/stencil.js';
import { Sweep } from '../../mesh/sweep.js';
import { boundsOf, outside } from '../../sampling/rectangles.js';
import type { System } from '../../spacetime/system.js';
import { kretschmann } from '../../spacetime/weyl.js';
import { abs, max, neg, select } from '../../symbolic/expr.js';

export interface Extrema {
  /** The largest |R_abcd R^abcd|, and below it the largest |ρ|. */
  readonly kretschmann: number;
  readonly density: number;
  readonly leastLapse: number;
}

/** The grids of the next finer level: one for each box. */
const coverNames = range(0, 3).map((n) => `extrema.cover${n}`);

export function extremaKernel(system: System): KernelDefinition {
  const { slice, matter } = system;
  const isElsewhere = max(outside('extrema.own'), ...coverNames.map((name) => neg(outside(name))));
  const values = [abs(kretschmann(slice, matter)), abs(matter.density), neg(slice.lapse.tensor.at())];
  const discretise = discretisationFor(system);
  return {
    name: 'extrema',
    arrays: [system.evolved, system.fixed],
    reductions: values.map((value) => ({
      combine: 'max',
      value: discretise(select(isElsewhere, -Number.MAX_VALUE, value)),
    })),
  };
}

/**
 * The function that measures a level, which every worker must call. Points next to a refinement boundary are left to
 * the parent, since derivatives have a kink there.
 */
export function extremaOn(hierarchy: Hierarchy, kernel: CompiledKernel, level: number): () => Extrema {
  const { levels } = hierarchy.interGrid;
  const sweep = new Sweep(levels[level].strips, kernel);
  const finer = (levels[level + 1]?.strips ?? []).map(({ grid }) => grid);
  sweep.strips.forEach(({ grid, ghostWidth }, n) => {
    const bounds = [
      ...boundsOf('extrema.own', grid, ghostWidth),
      ...coverNames.flatMap((name, box) => boundsOf(name, finer[box], ghostWidth)),
    ];
    for (const [name, value] of bounds) sweep.launches[n].set(name, value);
  });
  return () => {
    const [kretschmann, density, negatedLapse] = sweep.run(hierarchy.inputs).totals();
    return { kretschmann, density, leastLapse: -negatedLapse };
  };
}
