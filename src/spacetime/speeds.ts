/** Characteristic speeds along the coordinate axes, relative to the normal observers. */
import { abs, mul, sqrt, zero } from '../symbolic/expr.js';
import type { Axis, Expr } from '../symbolic/node.js';
import { X, Z } from '../symbolic/tensor.js';
import type { System } from './system.js';

export type Speeds = Readonly<Record<'light' | 'slicing' | 'shift', Expr>>;

export function speedsAlong(axis: Axis, { slice, gauge }: System): Speeds {
  const alpha = slice.lapse.tensor.at();
  const direction = axis === 'r' ? X : Z;
  const conformal = sqrt(abs(slice.connection.inverse.at(direction, direction)));
  const physical = mul(conformal, abs(slice.conformalFactor.psiTo(-2)));
  const { farSpeed = zero, factor } = gauge.shift;
  return {
    // α √γ^xx, for the direction x.
    light: mul(abs(alpha), physical),
    // α √(f γ^xx). A slicing that is solved for has no waves, and is given the speed of light.
    slicing: mul(gauge.slicing.isSolved ? abs(alpha) : sqrt(abs(gauge.slicing.alpha2f(alpha))), physical),
    // √(4ξ F γ̃^xx / 3). This has no conformal factor, so shift waves do not slow down near a puncture.
    shift: mul(farSpeed, sqrt(abs(factor.tensor.at())), conformal),
  };
}
