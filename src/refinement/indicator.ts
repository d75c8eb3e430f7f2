/** The refinement indicator: how many cells span the shortest length of curvature near the origin. */
import { discretisationFor } from '../evolve/evolution-kernels.js';
import type { Hierarchy } from '../evolve/hierarchy.js';
import { spacing } from '../kernel/discretise.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import type { CompiledKernel } from '../kernel/load.js';
import { originGrid } from '../mesh/layout.js';
import { Sweep } from '../mesh/sweep.js';
import { boundsOf, outside } from '../sampling/rectangles.js';
import { curvaturePowers, meanCurvature } from '../spacetime/geometry.js';
import type { System } from '../spacetime/system.js';
import { dr, dz } from '../symbolic/calculus.js';
import { abs, max, mul, neg, select, square, sub } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar } from '../symbolic/notation.js';
import { X, Y, Z } from '../symbolic/tensor.js';

/** One over the square of the shortest coordinate length over which the geometry or the gauge changes by order one. */
function sharpness({ slice, matter }: System): Expr {
  const g = slice.metric.tensor;
  const K = meanCurvature(slice);
  const potentials = [slice.lapse.tensor.at(), mul(4, slice.conformalFactor.phi), g.at(X, X), g.at(Y, Y), g.at(Z, Z)];
  const sources = scalar`${curvaturePowers(slice).norm} + 1/3 ${K} ${K} + 8 ${Math.PI} ${abs(matter.density)}`;
  return max(
    ...potentials.flatMap((f) => [abs(dr(dr(f))), abs(dz(dz(f)))]),
    mul(slice.conformalFactor.psiTo(4), sources),
  );
}

/** About the lapse on a horizon, under 1+log slicing. */
const lapseOnHorizon = 0.3;

/** What the indicator finds on a level, within the space of the next about the origin. */
export interface Indication {
  /** The cells in the shortest length of curvature. */
  readonly cells: number;
  /** The same, where the lapse shows no black hole. */
  readonly cellsOutside: number;
  readonly leastLapse: number;
}

export function indicatorKernel(system: System): KernelDefinition {
  const perCell = mul(square(max(spacing.r, spacing.z)), sharpness(system));
  const alpha = system.slice.lapse.tensor.at();
  const values = [
    select(outside('indicator.next'), 0, perCell),
    select(max(outside('indicator.next'), sub(lapseOnHorizon, alpha)), 0, perCell),
    select(outside('indicator.next'), -1, neg(alpha)),
  ];
  const reductions = values.map(discretisationFor(system)).map((value) => ({ combine: 'max' as const, value }));
  return { name: 'indicator', arrays: [system.evolved, system.fixed], reductions };
}

/** Every worker calls the result. */
export function indicatorOn(hierarchy: Hierarchy, kernel: CompiledKernel, level: number): () => Indication {
  const sweep = new Sweep(hierarchy.interGrid.levels[level].strips, kernel);
  sweep.strips.forEach(({ grid }, n) => {
    const next = grid.box === 0 ? originGrid(hierarchy.layout.params, level + 1) : undefined;
    for (const [name, value] of boundsOf('indicator.next', next)) sweep.launches[n].set(name, value);
  });
  return () => {
    const [everywhere, outsideHoles, negatedLapse] = sweep.run(hierarchy.inputs).totals();
    return { cells: everywhere ** -0.5, cellsOutside: outsideHoles ** -0.5, leastLapse: -negatedLapse };
  };
}
