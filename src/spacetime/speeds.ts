/** Characteristic speeds along the coordinate axes, relative to the normal observers. */
import type { Params } from '../params/table.js';
import { abs, mul, sqrt, zero } from '../symbolic/expr.js';
import type { Axis, Expr } from '../symbolic/node.js';
import { X, Z } from '../symbolic/tensor.js';
import { slicingFunction } from './lapse.js';
import { driverOf } from './shift.js';
import type { Slice } from './slice.js';

export type Speeds = Readonly<Record<'light' | 'slicing' | 'shift', Expr>>;

export function speedsAlong(axis: Axis, params: Params, slice: Slice): Speeds {
  const alpha = slice.lapse.tensor.at();
  const direction = axis === 'r' ? X : Z;
  const conformal = sqrt(abs(slice.connection.inverse.at(direction, direction)));
  const physical = mul(conformal, abs(slice.conformalFactor.psiTo(-2)));
  const { farSpeed = zero, factor } = driverOf(params);
  return {
    light: mul(abs(alpha), physical),
    slicing: mul(params.slicing === 'maximal' ? abs(alpha) : sqrt(abs(slicingFunction(params, alpha))), physical),
    // The drivers contain no conformal factor, so their waves do not slow down near a puncture.
    shift: mul(farSpeed, sqrt(abs(factor.tensor.at())), conformal),
  };
}
