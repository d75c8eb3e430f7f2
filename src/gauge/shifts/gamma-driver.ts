/** What all Gamma drivers share. They move the coordinates so that Δ^i changes little. Brown et al. (2012), eq. 10. */
import type { ParamsWith } from '../../model/module.js';
import { differencing, dynamic, shiftWave } from '../../params/core/evolution.js';
import { shift } from '../../params/core/selectors.js';
import { logical, real } from '../../params/entry.js';
import type { Equation } from '../../spacetime/equation.js';
import type { ShiftCondition } from '../../spacetime/gauge.js';
import { coefficient } from '../../spacetime/variable.js';
import { mul, one, runtimeConstant } from '../../symbolic/expr.js';
import { fixedShift } from './fixed.js';

export const driverParameters = {
  drivercsi: real({
    default: 0.75,
    min: 0,
    because: 'a driver with a negative coupling is ill posed',
    needs: [dynamic],
    neededFor: 'a Gamma-driver shift',
    help:
      'How strongly Delta drives the shift. ' +
      'With 3/4, longitudinal waves in the shift travel at the speed of light far away.',
  }),
  shiftafter: shift.shiftafter,
  shiftadvect: differencing.shiftadvect,
};

const neededFor = 'a hyperbolic Gamma-driver shift (any but Gammadriver0)';

export const hyperbolicParameters = {
  ...driverParameters,
  drivereta: real({
    default: 0,
    min: 0,
    because: 'negative damping makes the shift grow exponentially',
    needs: [dynamic],
    neededFor,
    rate: { kind: 'damping', waves: [shiftWave], on: 'field' },
    help: 'Damping rate of the Gamma driver, in 1/length. Use about 2/M for a black hole of mass M.',
  }),
  driveradv: logical({
    default: false,
    needs: [dynamic],
    neededFor,
    help: 'Add advection along the shift to the time derivatives in the Gamma driver.',
  }),
  driverD0: logical({
    default: false,
    needs: [dynamic],
    neededFor,
    help: 'Drive the shift by the change in Delta since t = 0, so that it starts at rest on any initial data.',
  }),
};

/** Set before each step: 0 until the time `shiftafter`, and 1 from then on. */
const isShiftOn = runtimeConstant('step.isShiftOn');

/** A driver of this order, whose equations act only after the time `shiftafter`. */
export function gammaDriver(
  params: ParamsWith<typeof driverParameters>,
  order: ShiftCondition['order'],
  equations: ShiftCondition['equations'],
): ShiftCondition {
  const isOn = params.shiftafter > 0 ? isShiftOn : one;
  const delayed = (equation: Equation): Equation => ({
    ...equation,
    rhs: mul(isOn, equation.rhs),
    outgoingRhs: equation.outgoingRhs && mul(isOn, equation.outgoingRhs),
  });
  return {
    ...fixedShift(params, true),
    order,
    coupling: {
      // Read only on demand, since no kernel depends on it.
      get value() {
        return params.drivercsi;
      },
      expr: coefficient(params, 'drivercsi'),
    },
    equations: (slice, transport, dtDelta) => equations(slice, transport, dtDelta).map(delayed),
  };
}
