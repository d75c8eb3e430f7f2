/** Interpolation between grids, one axis at a time. The weights are uniforms, so two kernels serve every ratio. */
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

export const tapWeight = (tap: number): string => `transfer.weight${tap}`;

/** A store of a vector kernel that leaves alone the points past its rectangle. */
export const exactStore = (target: Field, value: Expr): Store => ({
  field: target,
  value: select(sub(runtimeConstant(endColumnConstant), gridIndex('r')), value, sample(target)),
});

/** Uniforms that place the points along r, in cells of the source: the first target, its first tap, and their step. */
export const radialPlaces = { target: 'transfer.target', tap: 'transfer.tap', step: 'transfer.step' };

/** r at a tap, over r at the target. */
function radiusRatio(tap: number): Expr {
  const moved = mul(gridIndex('r'), runtimeConstant(radialPlaces.step));
  return div(add(runtimeConstant(radialPlaces.tap), moved, tap), add(runtimeConstant(radialPlaces.target), moved));
}

/** A component that has one of `powers` is multiplied by r to that power, interpolated, and divided again. */
export function transferKernels(
  components: number,
  stencilWidth: number,
  powers: readonly number[] = [],
): TransferKernels {
  const arrays = ['from', 'to'].map((role) => range(1, components).map((n) => field(`${role}${n}`)));
  const [from, to] = arrays;
  // Differences from one tap, so that a constant comes through exactly.
  function weighted(tapAt: (tap: number) => Expr): Expr {
    const middle = stencilWidth / 2 - 1;
    const others = range(0, stencilWidth - 1).filter((tap) => tap !== middle);
    return add(
      tapAt(middle),
      add(...others.map((tap) => mul(runtimeConstant(tapWeight(tap)), sub(tapAt(tap), tapAt(middle))))),
    );
  }
  return {
    alongR: {
      name: 'transfer along r',
      arrays,
      isScalar: true,
      stores: to.map((target, n) => ({
        field: target,
        value: weighted((tap) => mul(pow(radiusRatio(tap), powers[n] ?? 0), sample(from[n], tap, 0))),
      })),
    },
    alongZ: {
      name: 'transfer along z',
      arrays,
      stores: to.map((target, n) =>
        exactStore(
          target,
          weighted((tap) => sample(from[n], 0, tap)),
        ),
      ),
    },
  };
}
