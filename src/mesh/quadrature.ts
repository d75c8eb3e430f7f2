/**
 * Weights for integrals over all space, which use the finest grid at each place.
 *
 * Each grid has a window W, which is 1 in its middle and falls smoothly to 0 at its refinement boundaries. A grid
 * integrates f W Π (1 - W'), with the product over all finer grids. These shares add up to f, and each is smooth, so
 * the midpoint rule is of high order on each grid. Only the axis needs a correction.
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

/**
 * 126 x⁵ - 420 x⁶ + 540 x⁷ - 315 x⁸ + 70 x⁹, which rises from 0 at x = 0 to 1 at x = 1 with four continuous
 * derivatives. It is constant outside that range.
 */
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

/**
 * The midpoint rule for ∫ r f dr, with f even in r, has an error from the end at r = 0, which the Euler-Maclaurin
 * formula gives in terms of f's derivatives there. Adding these numbers to r / dr in the first columns cancels it.
 */
function axisCorrections(order: number): number[] {
  // B_2n(1/2) / 2n, with B a Bernoulli polynomial: what the rule misses for f = r^(2n - 2) at unit spacing.
  const missing = [-1 / 24, 7 / 960, -31 / 8064, 127 / 30720, -511 / 67584].slice(0, order / 2 + 1);
  const squares = missing.map((_, n) => (n + 0.5) ** 2);
  const factorial = (n: number): number => range(1, n).reduce((a, b) => a * b, 1);
  return squares.map((_, point) =>
    missing.reduce((total, lack, n) => total + (lack * weights(squares, 0, n)[point]) / factorial(n), 0),
  );
}

export interface QuadratureKernels {
  /** Sets the weights to the volume of each cell's ring, 2π r dr dz, times the grid's own window. */
  readonly ownWindow: KernelDefinition;
  /** Multiplies the weights by 1 - W, for the window W of a finer grid. */
  readonly leaveToFiner: KernelDefinition;
}

export function quadratureKernels(order: number, eqsym: boolean): QuadratureKernels {
  const discretise = discretisation({ order });
  const window = mul(windowAlong('r'), windowAlong('z'));
  const correction = axisCorrections(order).reduceRight(
    (rest: Expr, value, column) => select(sub(column + 0.5, gridIndex('r')), value, rest),
    mul(0),
  );
  const ringVolume = mul(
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
    ownWindow: storing('own weights', mul(ringVolume, window)),
    leaveToFiner: storing('ceded weights', mul(sample(weightField), sub(1, window))),
  };
}

/** The run-time constants that place a grid's window. */
function windowOf(grid: Grid): Record<string, number> {
  const entries = (['r', 'z'] as const).flatMap((axis): [string, number][] => {
    const line = grid[axis];
    const [low, high] = [positionOf(line, 0), positionOf(line, line.count - 1)];
    return [
      [`window.low.${axis}`, line.low === 'refinement' ? low : -1e300],
      [`window.high.${axis}`, line.high === 'refinement' ? high : 1e300],
      [`window.slope.${axis}`, (line.low === 'refinement' ? 4 : 2) / (high - low)],
    ];
  });
  return { ...Object.fromEntries(entries), 'window.isOnAxis': Number(grid.r.low === 'mirror') };
}

/** The array of weights on each strip. The strips must go from coarse to fine. */
export function quadratureWeights(strips: readonly Strip[], kernels: Compiled<QuadratureKernels>): ArrayOf {
  const arrays = new Map(strips.map((strip) => [strip, strip.array(1)]));
  const arrayOf = (strip: Strip): GridArray => arrays.get(strip) as GridArray;
  strips.forEach((strip, n) => {
    const ownWindow = strip.launch(kernels.ownWindow);
    const leaveToFiner = strip.launch(kernels.leaveToFiner);
    for (const other of strips.slice(n)) {
      const launch = other === strip ? ownWindow : leaveToFiner;
      for (const [name, value] of Object.entries(windowOf(other.grid))) launch.set(name, value);
      launch.run(arrayOf(strip));
    }
  });
  return arrayOf;
}
