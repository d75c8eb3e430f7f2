/**
 * Interpolation between grids, one axis at a time. The weights are run-time constants, so the same two kernels serve
 * for prolongation, for restriction and for copying.
 */
import { gridIndex, sample } from '../kernel/discretise.js';
import { endColumnConstant } from '../kernel/kernel.js';
import type { KernelDefinition, Store } from '../kernel/kernel.js';
import { range } from '../kernel/stencil.js';
import { add, div, field, mul, pow, select, sub, runtimeConstant } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';

export interface TransferKernels {
  readonly alongR: KernelDefinition;
  readonly alongZ: KernelDefinition;
}

/** The run-time constant that holds the weight of one point of the stencil. */
export const weightName = (point: number): string => `transfer.weight${point}`;

/** A vector kernel writes whole vectors, even past its last column. This store keeps the old values out there. */
export const exactStore = (target: Field, value: Expr): Store => ({
  field: target,
  value: select(sub(runtimeConstant(endColumnConstant), gridIndex('r')), value, sample(target)),
});

/**
 * The run-time constants that give radii, in cells of the source grid: that of the first target point, that of the
 * first point of its stencil, and the distance from one target point to the next.
 */
export const radialPlaces = { target: 'transfer.target', stencil: 'transfer.tap', step: 'transfer.step' };

/** r at a point of the stencil, divided by r at the target point. */
function radiusRatio(point: number): Expr {
  const moved = mul(gridIndex('r'), runtimeConstant(radialPlaces.step));
  return div(
    add(runtimeConstant(radialPlaces.stencil), moved, point),
    add(runtimeConstant(radialPlaces.target), moved),
  );
}

/**
 * f(target) = Σ w_k f_k over the `stencilWidth` points of the stencil. A component with a power p in `powers` is
 * interpolated along r as r^p f, and then divided by r^p again.
 */
export function transferKernels(
  components: number,
  stencilWidth: number,
  powers: readonly number[] = [],
): TransferKernels {
  const arrays = ['from', 'to'].map((role) => range(1, components).map((n) => field(`${role}${n}`)));
  const [from, to] = arrays;
  // Written as f_m + Σ w_k (f_k - f_m), with m the middle point, so that a constant comes through without rounding.
  function weighted(valueAt: (point: number) => Expr): Expr {
    const middle = stencilWidth / 2 - 1;
    const others = range(0, stencilWidth - 1).filter((point) => point !== middle);
    return add(
      valueAt(middle),
      add(...others.map((point) => mul(runtimeConstant(weightName(point)), sub(valueAt(point), valueAt(middle))))),
    );
  }
  return {
    alongR: {
      name: 'transfer along r',
      arrays,
      isScalar: true,
      stores: to.map((target, n) => ({
        field: target,
        value: weighted((point) => mul(pow(radiusRatio(point), powers[n] ?? 0), sample(from[n], point, 0))),
      })),
    },
    alongZ: {
      name: 'transfer along z',
      arrays,
      stores: to.map((target, n) =>
        exactStore(
          target,
          weighted((point) => sample(from[n], 0, point)),
        ),
      ),
    },
  };
}
