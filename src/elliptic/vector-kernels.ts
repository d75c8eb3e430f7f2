/** The kernels that treat the unknowns as vectors. */
import { gridIndex, sample } from '../kernel/discretise.js';
import { copiesOf } from '../kernel/kernel.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { range } from '../kernel/stencil.js';
import { exactStore } from '../mesh/transfer-kernels.js';
import { abs, add, max, mul, neg, select, sub, runtimeConstant, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import type { EllipticProblem } from './problem.js';

export interface VectorKernels {
  /** out = a x + b y. */
  readonly combine: KernelDefinition;
  readonly dot: KernelDefinition;
  /** The reductions are -min(u) for each unknown u, and then max |u| over them all. */
  readonly extremes: KernelDefinition;
  /** The value at the origin of the unknown that the eigenvalue pins. */
  readonly origin: KernelDefinition;
}

/** The width of the stencil that interpolates to the origin. */
export const originPoints = 4;

export function vectorKernels({ unknowns, eigenvalue }: EllipticProblem): VectorKernels {
  const [x, y, out] = ['x', 'y', 'out'].map((role) => copiesOf(role, unknowns));
  const weightAlong = (axis: 'r' | 'z'): Expr => {
    const offset = sub(gridIndex(axis), runtimeConstant(`origin.first.${axis}`));
    const inWindow = range(0, originPoints - 1).reduceRight(
      (rest: Expr, n) => select(sub(n + 0.5, offset), runtimeConstant(`origin.weight.${axis}${n}`), rest),
      zero,
    );
    return select(add(offset, 0.5), inWindow, 0);
  };
  const combined = (n: number): Expr =>
    add(mul(runtimeConstant('combine.x'), sample(x[n])), mul(runtimeConstant('combine.y'), sample(y[n])));
  return {
    combine: { name: 'combine', arrays: [x, y, out], stores: out.map((each, n) => exactStore(each, combined(n))) },
    dot: {
      name: 'dot',
      arrays: [x, y],
      reductions: [{ combine: 'sum', value: add(...x.map((each, n) => mul(sample(each), sample(y[n])))) }],
    },
    extremes: {
      name: 'extremes',
      arrays: [x],
      reductions: [...x.map((each) => neg(sample(each))), max(...x.map((each) => abs(sample(each))))].map((value) => ({
        combine: 'max',
        value,
      })),
    },
    origin: {
      name: 'origin',
      arrays: [x],
      reductions: [
        { combine: 'sum', value: mul(weightAlong('r'), weightAlong('z'), sample(x[eigenvalue?.pins ?? 0])) },
      ],
    },
  };
}
