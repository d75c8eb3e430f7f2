/**
 * Weights for integrals over all space, from the finest data at each place. The grids share the integrand through
 * smooth windows, so the midpoint rule is of high order on each, but for a correction at the axis.
 */
import type { GridArray } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { discretisation, gridIndex, sample, spacing } from '../kernel/discretise.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { range, weights } from '../kernel/stencil.js';
import { add, coordinate, field, max, mul, neg, pow, r, select, sub, runtimeConstant } from '../symbolic/expr.js';
import type { Axis, Expr } from '../symbolic/node.js';
import { positionOf } from './grid.js';
import type { Grid } from './grid.js';
import type { ArrayOf } from './inter-grid.js';
import type { Strip } from './strip.js';

export const weightField = field('quadrature.weight');

export const clampedToUnit = (x: Expr): Expr => neg(max(-1, neg(max(0, x))));

/** From 0 at x = 0 to 1 at x = 1, with four continuous derivatives. */
export function smoothStep(x: Expr): Expr {
  const t = clampedToUnit(x);
  return mul(
    pow(t, 5),
    [70, -315, 540, -420, 126].reduce((total: Expr, term) => add(mul(total, t), term), mul(0)),
  );
}

const windowAlong = (axis: Axis): Expr =>
  mul(
    smoothStep(
      mul(sub(coordinate(axis), runtimeConstant(`window.low.${axis}`)), runtimeConstant(`window.slope.${axis}`)),
    ),
    smoothStep(
      mul(sub(runtimeConstant(`window.high.${axis}`), coordinate(axis)), runtimeConstant(`window.slope.${axis}`)),
    ),
  );

/** What the midpoint rule lacks for ∫ r f dr at the first points, for even f, by Euler and Maclaurin's formula. */
function axisCorrections(order: number): number[] {
  // B_2n(1/2) / 2n: what it lacks for f = r^(2n - 2).
  const missing = [-1 / 24, 7 / 960, -31 / 8064, 127 / 30720, -511 / 67584].slice(0, order / 2 + 1);
  const squares = missing.map((_, n) => (n + 0.5) ** 2);
  const factorial = (n: number): number => range(1, n).reduce((a, b) => a * b, 1);
  return squares.map((_, point) =>
    missing.reduce((total, lack, n) => total + (lack * weights(squares, 0, n)[point]) / factorial(n), 0),
  );
}

export interface QuadratureKernels {
  readonly own: KernelDefinition;
  readonly cede: KernelDefinition;
}

export function quadratureKernels(order: number, eqsym: boolean): QuadratureKernels {
  const discretise = discretisation({ order });
  const window = mul(windowAlong('r'), windowAlong('z'));
  const correction = axisCorrections(order).reduceRight(
    (rest: Expr, value, column) => select(sub(column + 0.5, gridIndex('r')), value, rest),
    mul(0),
  );
  const ring = mul(
    eqsym ? 4 * Math.PI : 2 * Math.PI,
    spacing.r,
    spacing.z,
    add(r, mul(runtimeConstant('window.isOnAxis'), spacing.r, correction)),
  );
  const storing = (name: string, value: Expr): KernelDefinition => ({
    name,
    arrays: [[weightField]],
    stores: [{ field: weightField, value: discretise(value) }],
  });
  return {
    own: storing('own weights', mul(ring, window)),
    cede: storing('ceded weights', mul(sample(weightField), sub(1, window))),
  };
}

function windowOf(grid: Grid): Record<string, number> {
  const entries = (['r', 'z'] as const).flatMap((axis): [string, number][] => {
    const line = grid[axis];
    const [low, high] = [positionOf(line, 0), positionOf(line, line.count - 1)];
    return [
      [`window.low.${axis}`, line.low === 'parent' ? low : -1e300],
      [`window.high.${axis}`, line.high === 'parent' ? high : 1e300],
      [`window.slope.${axis}`, (line.low === 'parent' ? 4 : 2) / (high - low)],
    ];
  });
  return { ...Object.fromEntries(entries), 'window.isOnAxis': Number(grid.r.low === 'mirror') };
}

/** The strips go from coarse to fine, and each cedes its share to those after it. */
export function quadratureWeights(strips: readonly Strip[], kernels: Compiled<QuadratureKernels>): ArrayOf {
  const arrays = new Map(strips.map((strip) => [strip, strip.array(1)]));
  const arrayOf = (strip: Strip): GridArray => arrays.get(strip) as GridArray;
  strips.forEach((strip, n) => {
    const [own, cede] = [strip.launch(kernels.own), strip.launch(kernels.cede)];
    for (const other of strips.slice(n)) {
      const launch = other === strip ? own : cede;
      for (const [name, value] of Object.entries(windowOf(other.grid))) launch.set(name, value);
      launch.run(arrayOf(strip));
    }
  });
  return arrayOf;
}
