/** The extremes on one level, by which a run is stopped or refined. */
import { discretisationFor } from '../../evolve/evolution-kernels.js';
import type { Hierarchy } from '../../evolve/hierarchy.js';
import { spacing } from '../../kernel/discretise.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import type { CompiledKernel } from '../../kernel/load.js';
import { range } from '../../kernel/stencil.js';
import { positionOf } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import { originGrid } from '../../mesh/layout.js';
import { Sweep } from '../../mesh/sweep.js';
import { hasLevelsOnDemand } from '../../params/run-length.js';
import { curvaturePowers, meanCurvature } from '../../spacetime/geometry.js';
import type { System } from '../../spacetime/system.js';
import { kretschmann } from '../../spacetime/weyl.js';
import { dr, dz } from '../../symbolic/calculus.js';
import { abs, coordinate, max, mul, neg, select, square, sub, runtimeConstant, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar } from '../../symbolic/notation.js';
import { X, Y, Z } from '../../symbolic/tensor.js';

export interface Extremes {
  /** The largest size of R_abcd R^abcd, and of ρ, where no finer grid lies. */
  readonly kretschmann: number;
  readonly density: number;
  readonly leastLapse: number;
  /** Cells in the shortest length of curvature, within the next level about the origin. */
  readonly cells: number;
}

const axes = ['r', 'z'] as const;
/** One for each box. */
const coverNames = range(0, 3).map((n) => `survey.cover${n}`);

/** Positive outside a rectangle that `boundsOf` sets. */
const outside = (name: string): Expr =>
  max(
    ...axes.flatMap((axis) => [
      sub(runtimeConstant(`${name}.low.${axis}`), coordinate(axis)),
      sub(coordinate(axis), runtimeConstant(`${name}.high.${axis}`)),
    ]),
  );

/** A grid less `margin` points at each edge. Without a grid, nothing. */
const boundsOf = (name: string, grid?: Grid, margin = 0): [string, number][] =>
  axes.flatMap((axis): [string, number][] => {
    const line = grid?.[axis];
    return [
      [`${name}.low.${axis}`, !line ? 1 : line.low === 'mirror' ? 0 : positionOf(line, margin - 0.5)],
      [`${name}.high.${axis}`, !line ? -1 : positionOf(line, line.count - margin - 0.5)],
    ];
  });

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

export function surveyKernel(system: System): KernelDefinition {
  const { slice, matter, params } = system;
  const isElsewhere = max(outside('survey.own'), ...coverNames.map((name) => neg(outside(name))));
  const own = (value: Expr): Expr => select(isElsewhere, -Number.MAX_VALUE, value);
  const perCell = hasLevelsOnDemand(params) ? mul(square(max(spacing.r, spacing.z)), sharpness(system)) : zero;
  const values = [
    own(abs(kretschmann(slice, matter))),
    own(abs(matter.density)),
    own(neg(slice.lapse.tensor.at())),
    select(outside('survey.next'), 0, perCell),
  ];
  const discretise = discretisationFor(system);
  return {
    name: 'survey',
    arrays: [system.evolved, system.fixed],
    reductions: values.map((value) => ({ combine: 'max', value: discretise(value) })),
  };
}

/** Every worker calls the result. Points next to an edge are left to the parent, since their derivatives have a kink. */
export function surveyOf(hierarchy: Hierarchy, kernel: CompiledKernel, level: number): () => Extremes {
  const { levels } = hierarchy.interGrid;
  const sweep = new Sweep(levels[level].strips, kernel);
  const finer = (levels[level + 1]?.strips ?? []).map(({ grid }) => grid);
  sweep.strips.forEach(({ grid, ghostWidth }, n) => {
    const bounds = [
      ...boundsOf('survey.own', grid, ghostWidth),
      ...boundsOf('survey.next', grid.box === 0 ? originGrid(hierarchy.layout.params, level + 1) : undefined),
      ...coverNames.flatMap((name, box) => boundsOf(name, finer[box], ghostWidth)),
    ];
    for (const [name, value] of bounds) sweep.launches[n].set(name, value);
  });
  return () => {
    const [kretschmann, density, negatedLapse, perCell] = sweep.run(hierarchy.inputs).totals();
    return { kretschmann, density, leastLapse: -negatedLapse, cells: perCell ** -0.5 };
  };
}
