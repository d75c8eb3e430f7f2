/** What every stored field holds at t = 0. */
import type { Params } from '../params/table.js';
import { lapseRate } from '../physics/lapse.js';
import type { Assignments } from '../physics/projection.js';
import type { System } from '../physics/system.js';
import { assign, coefficient } from '../physics/variable.js';
import { add, mul, one, pow, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { tensor } from '../symbolic/notation.js';
import { determinant } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';
import { flatSpace } from './initial-data.js';
import type { InitialData } from './initial-data.js';
import { kerr } from './kerr.js';
import { pulseOf, shell, shellVector, torus, torusVector } from './pulse.js';
import { brillLindquist, schwarzschild } from './punctures.js';
import { teukolsky } from './teukolsky.js';

const families: Partial<Record<Params['idata'], (params: Params) => InitialData>> = {
  minkowski: () => flatSpace,
  schwarzschild,
  BrillLindquist: brillLindquist,
  kerr,
  testgw: teukolsky,
};

/** The same slice, with the determinant moved from the conformal metric into ψ. */
function withUnitDeterminant(data: InitialData): InitialData {
  const det = determinant(data.metric);
  const rescaled = (t: Tensor): Tensor => t.map((component) => mul(component, pow(det, -1 / 3)));
  return {
    ...data,
    psi: mul(data.psi, pow(det, 1 / 12)),
    metric: rescaled(data.metric),
    traceFreeCurvature: rescaled(data.traceFreeCurvature),
  };
}

function initialLapse(params: Params, data: InitialData): Expr {
  const { ilapse, lapsepert, lapsegauss, eqsym } = params;
  const lapse = ilapse === 'psiminus2' ? pow(data.psi, -2) : ilapse === 'psiminus4' ? pow(data.psi, -4) : data.lapse;
  const pulse = pulseOf(params, 'lapse');
  if (lapsepert === 'none') return lapse;
  if (ilapse === 'shell') return add(lapse, shell(pulse));
  return ilapse === 'torus' || lapsegauss ? add(lapse, torus(pulse, eqsym)) : lapse;
}

function initialShift(params: Params, data: InitialData): Tensor {
  const pulse = pulseOf(params, 'shift');
  if (params.shiftpert === 'none' || (params.ishift !== 'shell' && params.ishift !== 'torus')) return data.shift;
  const bump = params.ishift === 'shell' ? shellVector(pulse) : torusVector(pulse, params.eqsym);
  return tensor('i')`${data.shift}^i + ${bump}^i`;
}

export interface InitialValues {
  /** In terms of the coordinates. */
  readonly given: Assignments;
  /** In terms of derivatives of the given fields. */
  readonly differentiated: Assignments;
  readonly metric: Tensor;
}

export function initialValues(system: System): InitialValues {
  const { params } = system;
  const family = families[params.idata];
  if (!family) throw new Error(`idata = ${params.idata} has no formula.`);
  const data = params.factorhdet ? withUnitDeterminant(family(params)) : family(params);
  return valuesFor(system, { ...data, lapse: initialLapse(params, data), shift: initialShift(params, data) });
}

export function valuesFor({ params, slice, driver }: System, data: InitialData): InitialValues {
  const Delta = slice.connection.contracted;
  const driverShare = params.driverD0 ? zero : coefficient(params, 'drivercsi');
  return {
    metric: data.metric,
    given: [
      ...assign(slice.conformalFactor.variable, slice.conformalFactor.fromPsi(data.psi)),
      ...assign(slice.metric, data.metric),
      ...assign(slice.determinant, determinant(data.metric)),
      ...assign(slice.trace, data.trace),
      ...assign(slice.traceFreeCurvature, data.traceFreeCurvature),
      ...assign(slice.Theta, zero),
      ...assign(slice.lapse, data.lapse),
      ...assign(lapseRate, zero),
      ...assign(slice.shift, data.shift),
      ...assign(driver.factor, one),
    ],
    differentiated: [
      ...assign(slice.Delta, Delta),
      ...assign(driver.initialDelta, Delta),
      ...assign(driver.rate, tensor('i')`${driverShare} ${Delta}^i`),
    ],
  };
}
