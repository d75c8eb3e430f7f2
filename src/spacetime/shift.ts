/**
 * The Gamma drivers, after Brown et al., Phys. Rev. D 85, 084004 (2012), eq. 10. With ∂0 = ∂t, or ∂t - β·∇ on each
 * cylindrical component under `driveradv`:
 *
 *   0: ∂t β = ξ ∂t Δ        1: ∂0 β = ξ F Δ - η β        2: ∂0 β = B,  ∂0 B = ξ ∂0 (F Δ) - η B
 *
 * F is 1, but in the shock-avoiding drivers, where ∂0 F = -2/3 F div β.
 */
import type { Params } from '../params/table.js';
import { vectorFrom, vectorPart } from '../symbolic/axisymmetry.js';
import { mul, one, sqrt, runtimeConstant, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, tensor } from '../symbolic/notation.js';
import { zeroTensor } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';
import { equationsFor, outgoingWave } from './equation.js';
import type { Equation } from './equation.js';
import type { Slice } from './slice.js';
import type { Transport } from './transport.js';
import { coefficient, derivedVariable, scalarVariable, vectorVariable } from './variable.js';
import type { Variable } from './variable.js';

/** Set before each step: 0 until the time `shiftafter`, and 1 from then on. */
const shiftSwitchName = 'step.isShiftOn';

export interface Driver {
  readonly order?: 0 | 1 | 2;
  /** B^i. */
  readonly rate: Variable;
  /** F. */
  readonly factor: Variable;
  /** The initial Δ^i, which `driverD0` subtracts. */
  readonly initialDelta: Variable;
  /** The speed of longitudinal shift waves far away; none where the driver has no waves. */
  readonly farSpeed?: Expr;
}

export function driverOf(params: Params): Driver {
  const order = ([0, 1, 2] as const).find((n) => params.shift.endsWith(`${n}`));
  return {
    order,
    rate: order === 2 ? vectorVariable('dtbeta', params.angmom) : derivedVariable(zeroTensor('^i')),
    factor: params.shift.includes('shock') ? scalarVariable('fdriver') : derivedVariable(one),
    initialDelta: vectorVariable('Delta0', params.angmom),
    farSpeed: order && params.drivercsi !== 0 ? sqrt(mul(4 / 3, runtimeConstant('drivercsi'))) : undefined,
  };
}

/** `dtDelta` includes its dissipation, so that B - ξ Δ is not driven by it. */
export function shiftEquations(params: Params, slice: Slice, transport: Transport, dtDelta: Tensor): Equation[] {
  const driver = driverOf(params);
  const [xi, eta] = [coefficient(params, 'drivercsi'), coefficient(params, 'drivereta')];
  const [beta, B, F] = [slice.shift.tensor, driver.rate.tensor, driver.factor.tensor.at()];
  const scalarAdvection = (f: Expr): Expr => (params.driveradv ? transport.scalarAdvection(f) : zero);
  const carried = (v: Tensor): Tensor =>
    vectorFrom({
      r: scalarAdvection(vectorPart(v, 'r')),
      z: scalarAdvection(vectorPart(v, 'z')),
      p: scalarAdvection(vectorPart(v, 'p')),
    });
  const Delta = tensor('i')`${slice.Delta.tensor}^i - ${Number(params.driverD0)} ${driver.initialDelta.tensor}^i`;
  const d0F = F === one ? zero : scalar`-2/3 ${F} ${transport.divergence}`;
  const factorEquations = equationsFor(driver.factor, scalar`${scalarAdvection(F)} + ${d0F}`, { needsBoundary: true });

  function equations(): Equation[] {
    switch (driver.order) {
      case undefined:
        return [];
      case 0:
        // A diffusion equation for the shift, which needs a value on the edge.
        return equationsFor(slice.shift, tensor('i')`${xi} ${dtDelta}^i`, {
          outgoingRhs: zeroTensor(1),
          needsBoundary: true,
        });
      case 1:
        return equationsFor(slice.shift, tensor('i')`${carried(beta)}^i + ${xi} ${F} ${Delta}^i - ${eta} ${beta}^i`);
      case 2: {
        // The initial Δ is not advected here: that would go on forcing the shift at the place which a hole has left.
        const d0Delta = tensor('i')`${dtDelta}^i - ${carried(slice.Delta.tensor)}^i`;
        const dtB = tensor('i')`${carried(B)}^i + ${xi} (${F} ${d0Delta}^i + ${d0F} ${Delta}^i) - ${eta} ${B}^i`;
        const outgoingRhs = driver.farSpeed && outgoingWave(driver.rate, driver.farSpeed);
        return [
          ...equationsFor(slice.shift, tensor('i')`${carried(beta)}^i + ${B}^i`),
          ...equationsFor(driver.rate, dtB, { outgoingRhs, needsBoundary: true }),
        ];
      }
    }
  }

  const isOn = params.shiftafter > 0 ? runtimeConstant(shiftSwitchName) : one;
  return [...equations(), ...factorEquations].map((equation) => ({
    ...equation,
    rhs: mul(isOn, equation.rhs),
    outgoingRhs: equation.outgoingRhs && mul(isOn, equation.outgoingRhs),
  }));
}
