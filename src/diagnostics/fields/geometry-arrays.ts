/** Curvature, constraints, matter sources and speeds by name. */
import {
  connectionConstraint,
  curvatureDivergence,
  curvaturePowers,
  extrinsicCurvature,
} from '../../spacetime/geometry.js';
import { hamiltonianConstraint, meanCurvature, momentumConstraint, physicalHessian } from '../../spacetime/geometry.js';
import { physicalTrace, ricciTensor } from '../../spacetime/geometry.js';
import { speedsAlong } from '../../spacetime/speeds.js';
import type { System } from '../../spacetime/system.js';
import { symmetricPart, vectorPart } from '../../symbolic/axisymmetry.js';
import { dr } from '../../symbolic/calculus.js';
import { div, mul, neg, r, radius, reciprocal, sub, z, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, tensor } from '../../symbolic/notation.js';
import { Tensor, X, Y } from '../../symbolic/tensor.js';
import { cylindricalArrays, regularArrays, symmetricArrays, vectorArrays } from './components.js';
import { named } from '../../model/named-array.js';
import type { NamedArray } from '../../model/named-array.js';

const pairs = ['rr', 'rz', 'zz', 'pp', 'rp', 'zp'];
const overRadiusDerivative = (f: Expr): Expr => dr(div(f, r));

function metricArrays({ slice }: System): NamedArray[] {
  const { connection, conformalFactor, metric, determinant } = slice;
  // The connection of flat cylindrical coordinates, in the Cartesian frame.
  const flat = new Tensor('^k_ij', (k, i, j) => {
    if (k === X) return i === Y && j === Y ? neg(reciprocal(r)) : zero;
    return k === Y && i + j === X + Y ? reciprocal(r) : zero;
  });
  const labels = [...'rzp'].flatMap((upper) => pairs.map((pair) => upper + pair));
  return [
    ...[1, 2, 4].map((power) => named(power === 1 ? 'psi' : `psi${power}`, () => conformalFactor.psiTo(power))),
    named('DD_phir', () => overRadiusDerivative(dr(conformalFactor.phi))),
    ...symmetricArrays('*_PHYS', () => tensor('ij')`${conformalFactor.psiTo(4)} ${metric.tensor}_ij`),
    named('ihdet', () => reciprocal(determinant.tensor.at())),
    named('lamDef', () => symmetricPart(metric.tensor, 'lambda')),
    ...['g_lambda', 'g_lamDef'].map((name) => named(name, () => symmetricPart(connection.inverse, 'lambda'))),
    ...cylindricalArrays('chris_', labels, 1, () => tensor('kij')`${connection.christoffel}^k_ij + ${flat}^k_ij`),
    ...vectorArrays('DelDef', () => connection.contracted),
    named('DD_Delta_rr', () => overRadiusDerivative(vectorPart(slice.Delta.tensor, 'r'))),
    ...regularArrays('RIC_*', () => ricciTensor(slice)),
    named('RSCAL', () => physicalTrace(slice, ricciTensor(slice))),
  ];
}

function curvatureArrays({ slice }: System): NamedArray[] {
  const K = meanCurvature(slice);
  // D̃_j Ã^ij - Γ̃^i_jk Ã^jk.
  const withoutConnection = (): Tensor =>
    tensor('i')`
      ${curvatureDivergence(slice)}^i - ${curvaturePowers(slice).raised}^jk ${slice.connection.christoffel}^i_jk`;
  return [
    ...cylindricalArrays('KT_up_', pairs, 2, () => curvaturePowers(slice).raised),
    ...vectorArrays('DIV_KT', () => curvatureDivergence(slice)),
    ...vectorArrays('DIVA_KT', withoutConnection),
    ...regularArrays('KT2_*', () => curvaturePowers(slice).squared),
    named('KT2', () => curvaturePowers(slice).norm),
    ...symmetricArrays('K*', () => extrinsicCurvature(slice)),
    // K_ij K^ij = Ã_ij Ã^ij + K² / 3.
    named('K2', () => scalar`${curvaturePowers(slice).norm} + 1/3 ${K} ${K}`),
    named('AlamDef', () => symmetricPart(slice.traceFreeCurvature.tensor, 'lambda')),
  ];
}

function gaugeArrays(system: System): NamedArray[] {
  const { slice, transport, gauge } = system;
  const alpha = slice.lapse.tensor.at();
  const speeds = Object.entries({ vl: 'light', va: 'slicing', vs: 'shift' } as const).flatMap(([prefix, kind]) =>
    (['r', 'z'] as const).flatMap((axis) =>
      Object.entries({ p: 1, m: -1 }).map(([suffix, sign]) =>
        named(`${prefix}_${axis}${suffix}`, () =>
          sub(mul(sign, speedsAlong(axis, system)[kind]), transport.velocity[axis]),
        ),
      ),
    ),
  );
  return [
    ...regularArrays('D2cov_alpha_*', () => physicalHessian(slice, alpha)),
    named('Lapla_alpha', () => physicalTrace(slice, physicalHessian(slice, alpha))),
    named('DD_alphar', () => overRadiusDerivative(dr(alpha))),
    named('falpha', () => gauge.slicing.alpha2f(alpha)),
    named('DD_beta_rr', () => overRadiusDerivative(transport.velocity.r), 'shift'),
    ...speeds,
  ];
}

function constraintArrays({ params, slice, matter }: System): NamedArray[] {
  // Under Z4c, OllinAxis-BiB puts K - 2Θ for K.
  const K = params.formulation === 'z4c' ? slice.trace.tensor.at() : meanCurvature(slice);
  return [
    named('ham', () => hamiltonianConstraint(slice, matter, K)),
    ...vectorArrays('mom', () => momentumConstraint(slice, matter, K)),
    ...vectorArrays('CDelta', () => connectionConstraint(slice)),
    // These constraints relate A, H and lambda. Only two of the three are stored, so they hold exactly.
    ...['Clambda', 'CAlambda'].map((name) => named(name, () => zero)),
  ];
}

function sourceArrays({ slice, matter }: System): NamedArray[] {
  return [
    ...Object.entries(matter.arrays).map(([name, expr]) => named(name, () => expr)),
    named('rho', () => matter.density),
    ...vectorArrays('J', () => matter.momentum),
    ...regularArrays('S_*', () => matter.stress),
    named('trS', () => physicalTrace(slice, matter.stress)),
  ];
}

export const geometryArrays = (system: System): NamedArray[] => [
  ...Object.entries({ r, z, rr: radius }).map(([name, expr]) => named(name, () => expr)),
  ...[metricArrays, curvatureArrays, gaugeArrays, constraintArrays, sourceArrays].flatMap((arrays) => arrays(system)),
];
