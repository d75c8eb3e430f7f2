/**
 * What the hyperbolic Gamma drivers share. In their equations ∂0 is ∂t or, under `driveradv`, ∂t - β·∇ on each
 * cylindrical component. The factor F is 1, except in the shock-avoiding drivers, where ∂0 F = -2/3 F div β.
 */
import type { Risk } from '../../evolve/risk.js';
import { shiftModule } from '../../model/gauge.js';
import type { ShiftModule } from '../../model/gauge.js';
import type { ParamsWith, RiskContext } from '../../model/module.js';
import { isRefined } from '../../params/run-length.js';
import { equationsFor } from '../../spacetime/equation.js';
import type { Equation } from '../../spacetime/equation.js';
import type { ShiftCondition } from '../../spacetime/gauge.js';
import { hasTheta } from '../../spacetime/slice.js';
import type { Slice } from '../../spacetime/slice.js';
import { coefficient, derivedVariable, scalarVariable, vectorVariable } from '../../spacetime/variable.js';
import type { Variable } from '../../spacetime/variable.js';
import { vectorFrom, vectorPart } from '../../symbolic/axisymmetry.js';
import { mul, one, sqrt, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, tensor } from '../../symbolic/notation.js';
import type { Tensor } from '../../symbolic/tensor.js';
import { fixedShift } from './fixed.js';
import { gammaDriver, hyperbolicParameters } from './gamma-driver.js';
import { dampingRate } from '../../spacetime/damping.js';

type DriverParams = ParamsWith<typeof hyperbolicParameters>;

/** What a driver's equations are written with. */
export interface DriverTerms {
  readonly slice: Slice;
  /** The coupling ξ and the damping η. */
  readonly xi: Expr;
  readonly eta: Expr;
  /** Δ^i, less its initial value under `driverD0`. */
  readonly Delta: Tensor;
  readonly dtDelta: Tensor;
  /** B^i, in a driver of second order. */
  readonly B: Variable;
  readonly F: Expr;
  readonly d0F: Expr;
  readonly farSpeed?: Expr;
  /** (∂t - ∂0) v^i: the advection of each cylindrical component under `driveradv`, and otherwise zero. */
  readonly advection: (vector: Tensor) => Tensor;
}

export interface HyperbolicDriver<Name extends string> {
  readonly name: Name;
  readonly summary: string;
  readonly order: 1 | 2;
  readonly avoidsShocks: boolean;
  readonly equations: (terms: DriverTerms) => Equation[];
}

function build(params: DriverParams, { order, avoidsShocks, equations }: HyperbolicDriver<string>): ShiftCondition {
  const xi = coefficient(params, 'drivercsi');
  const eta = dampingRate(params, 'drivereta');
  const { initialDelta, dtShift } = fixedShift(params, true);
  const B = order === 2 ? vectorVariable('dtbeta', params.angmom) : dtShift;
  const factor = avoidsShocks ? scalarVariable('fdriver') : derivedVariable(one);
  // Far away, longitudinal shift waves travel at √(4ξ / 3).
  const farSpeed = xi === zero ? undefined : sqrt(mul(4 / 3, xi));

  const driver = gammaDriver(params, order, (slice, transport, dtDelta) => {
    const ofScalar = (f: Expr): Expr => (params.driveradv ? transport.scalarAdvection(f) : zero);
    const advection = (v: Tensor): Tensor =>
      vectorFrom({ r: ofScalar(vectorPart(v, 'r')), z: ofScalar(vectorPart(v, 'z')), p: ofScalar(vectorPart(v, 'p')) });
    const Delta = tensor('i')`${slice.Delta.tensor}^i - ${Number(params.driverD0)} ${initialDelta.tensor}^i`;
    const F = factor.tensor.at();
    const d0F = avoidsShocks ? scalar`-2/3 ${F} ${transport.divergence}` : zero;
    return [
      ...equations({ slice, xi, eta, Delta, dtDelta, B, F, d0F, farSpeed, advection }),
      ...equationsFor(factor, scalar`${ofScalar(F)} + ${d0F}`, { needsBoundary: true }),
    ];
  });
  // B^i = ξ Δ^i at the start, or 0 under `driverD0`.
  const initialDtShift = (Delta: Tensor): Tensor => tensor('i')`${params.driverD0 ? zero : xi} ${Delta}^i`;
  return { ...driver, dtShift: B, initialDtShift, factor, farSpeed };
}

function risks(params: DriverParams, { holes, gauge }: RiskContext): Risk[] {
  const found: Risk[] = [];
  // A driver of first order subtracts the initial Δ at every step, and that stays where the hole began.
  if (gauge.shift.order === 1 && params.driverD0 && holes.some(({ velocity }) => velocity)) {
    const message =
      'driverD0 goes on forcing the shift at the place that the moving hole has left, until the run breaks down there. Remove it, or use shift = Gammadriver2.';
    if (params.spacetime === 'dynamic') found.push({ parameter: 'driverD0', message });
  }
  if (isRefined(params) && hasTheta(params) && Math.abs(params.drivercsi - 0.75) < 0.05) {
    const reason = `with drivercsi near 0.75 the shift keeps pace with light, where ${params.formulation} is only weakly hyperbolic and box edges amplify short waves`;
    const message = `${reason}, so errors will grow until they end the run. Use drivercsi = 1.`;
    found.push({ parameter: 'drivercsi', message, isMild: true });
  }
  return found;
}

export const hyperbolicDriver = <const Name extends string>(
  driver: HyperbolicDriver<Name>,
): ShiftModule<Name, typeof hyperbolicParameters> =>
  shiftModule({
    name: driver.name,
    summary: driver.summary,
    parameters: hyperbolicParameters,
    risks,
    build: (params) => build(params, driver),
  });
