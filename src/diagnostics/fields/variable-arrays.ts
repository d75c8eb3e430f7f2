/** The evolved variables by name, with their derivatives in space and in time. */
import { dtLapse } from '../../spacetime/gauge.js';
import type { System } from '../../spacetime/system.js';
import { partial, symmetricPart } from '../../symbolic/axisymmetry.js';
import { derivation, dr, dz, substitution } from '../../symbolic/calculus.js';
import type { Transform } from '../../symbolic/calculus.js';
import { add, mul, operate, valueOf, zero } from '../../symbolic/expr.js';
import { memoised, operandsOf } from '../../symbolic/node.js';
import type { Axis, Expr } from '../../symbolic/node.js';
import { tensor } from '../../symbolic/notation.js';
import type { Tensor } from '../../symbolic/tensor.js';
import { needing, regularArrays, symmetricArrays, vectorArrays } from './components.js';
import { named } from '../../model/named-array.js';
import type { NamedArray } from '../../model/named-array.js';

/** The time derivative of anything made of the fields and their first derivatives. */
function timeDerivative(system: System): Transform {
  const { velocity } = system.transport;
  const rhsOf = (name: string): Expr | undefined => system.equations.find(({ field }) => field.name === name)?.rhs;
  const continuum = substitution((leaf) => {
    if (leaf.kind !== 'field') return undefined;
    if (leaf.operator === 'dissipate') return zero;
    const [r, z] = [operate('r', leaf.field), operate('z', leaf.field)];
    return leaf.operator === 'advect' ? add(mul(velocity.r, r), mul(velocity.z, z)) : undefined;
  });
  return derivation((leaf) => {
    const ownRhs = leaf.kind === 'field' ? rhsOf(leaf.field.name) : undefined;
    if (leaf.kind !== 'field' || !ownRhs) return zero;
    return leaf.operator === 'value' ? ownRhs : (leaf.operator === 'r' ? dr : dz)(continuum(ownRhs));
  });
}

function upwindDerivative({ params }: System, axis: Axis): Transform {
  const centred = axis === 'r' ? dr : dz;
  if (!params.shiftadvect) return centred;
  return derivation((leaf) =>
    leaf.kind === 'field' && leaf.operator === 'value' ? operate(`upwind-${axis}`, leaf.field) : centred(leaf),
  );
}

const prefixed = (arrays: readonly NamedArray[], operators: Readonly<Record<string, Transform>>): NamedArray[] =>
  Object.entries(operators).flatMap(([prefix, operator]) =>
    arrays.map(({ name, needs, expr }) => ({ name: prefix + name, needs, expr: () => operator(expr()) })),
  );

const holdsDerivative = memoised<boolean>((node, holds) =>
  node.kind === 'field' ? node.operator !== 'value' : operandsOf(node).some(holds),
);

export function variableArrays(system: System): NamedArray[] {
  const { params, slice, transport, evolved } = system;
  const driver = system.gauge.shift;
  const { connection, conformalFactor } = slice;
  const isEvolved = (expr: Expr): boolean => evolved.some((field) => valueOf(field) === expr);
  const dtalpha = dtLapse.tensor.at();
  // V^i = γ̃^il γ̃^jk (∂_j γ̃_kl - ∂_l γ̃_jk).
  const V = (): Tensor =>
    tensor('i')`
      ${connection.inverse}^jk (${partial(connection.metric)}_jkl - ${partial(connection.metric)}_ljk)
      ${connection.inverse}^li`;

  const fields = [
    named('alpha', () => slice.lapse.tensor.at()),
    named('dtalpha', () => (isEvolved(dtalpha) ? dtalpha : zero)),
    ...needing('shift', [
      ...vectorArrays('beta', () => slice.shift.tensor),
      ...vectorArrays('dtbeta', () => driver.dtShift.tensor),
      named('fdriver', () => driver.factor.tensor.at()),
    ]),
    named('phi', () => conformalFactor.phi),
    named('chi', () => conformalFactor.psiTo(-params.chipower)),
    ...regularArrays('*', () => slice.metric.tensor),
    named('trK', () => slice.trace.tensor.at()),
    ...symmetricArrays('KT*', () => slice.traceFreeCurvature.tensor),
    named('Alambda', () => symmetricPart(slice.traceFreeCurvature.tensor, 'lambda')),
    named('z4theta', () => slice.Theta.tensor.at()),
  ];
  // These may hold first derivatives already.
  const connections = [
    ...vectorArrays('Delta', () => slice.Delta.tensor),
    ...vectorArrays('Delta0', () => driver.initialDelta.tensor),
    ...vectorArrays('V', V),
  ];
  const matterVariables = Object.entries(system.matter.variables).map(([name, expr]) => named(name, () => expr));
  const [matterFields, gradients] = [false, true].map((wanted) =>
    matterVariables.filter(({ expr }) => holdsDerivative(expr()) === wanted),
  );
  fields.push(...matterFields);
  connections.push(...gradients);
  const others = [
    ...symmetricArrays('g_*', () => connection.inverse),
    named('hdet', () => slice.determinant.tensor.at()),
    named('DIV_beta', () => transport.divergence, 'shift'),
  ];
  const variables = [...fields, ...connections];
  return [
    ...variables,
    ...others,
    ...prefixed([...variables, ...others], { Dr_: dr, Dz_: dz }),
    ...prefixed(fields, { Drr_: (f) => dr(dr(f)), Dzz_: (f) => dz(dz(f)), Drz_: (f) => dr(dz(f)) }),
    ...needing(
      'shift',
      prefixed(variables, { DAr_: upwindDerivative(system, 'r'), DAz_: upwindDerivative(system, 'z') }),
    ),
    ...prefixed(variables, { s: timeDerivative(system) }),
  ];
}
