/** Initial data in the variables that a run stores. */
import { assign } from '../spacetime/variable.js';
import { initialTrace, dtLapse } from '../spacetime/gauge.js';
import type { Assignments } from '../spacetime/projection.js';
import type { System } from '../spacetime/system.js';
import { dr, dz, substitution } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import { add, mul, one, pow, zero } from '../symbolic/expr.js';
import { determinant } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';
import { matterValues } from './matter-values.js';
import type { InitialData, Solve } from '../model/initial-data.js';

export interface InitialValues {
  /** In terms of the coordinates, and of what the solves find or a checkpoint holds. */
  readonly given: Assignments;
  /** In terms of derivatives of the given fields. */
  readonly differentiated: Assignments;
  readonly metric: Tensor;
  readonly solves: readonly Solve[];
}

/** The same slice with det γ̃ = 1. With h = det γ̃: ψ → h^(1/12) ψ, and γ̃_ij and Ã_ij are multiplied by h^(-1/3). */
export function withUnitDeterminant(data: InitialData): InitialData {
  const det = determinant(data.metric);
  const rescaled = (t: Tensor): Tensor => t.map((component) => mul(component, pow(det, -1 / 3)));
  return {
    ...data,
    psi: mul(data.psi, pow(det, 1 / 12)),
    metric: rescaled(data.metric),
    traceFreeCurvature: rescaled(data.traceFreeCurvature),
  };
}

export function valuesFor(system: System, data: InitialData): InitialValues {
  const { slice, matter } = system;
  const { shift } = system.gauge;
  const ofMatter = matterValues(system, data);
  const Delta = slice.connection.contracted;
  const matterFields = matter.equations.map(({ field }) => field);
  const follows = (name: string): boolean => name in matter.initially;
  return {
    metric: data.metric,
    solves: data.solves,
    given: [
      ...assign(slice.conformalFactor.variable, slice.conformalFactor.fromPsi(data.psi)),
      ...assign(slice.metric, data.metric),
      ...assign(slice.determinant, determinant(data.metric)),
      ...assign(slice.trace, data.trace),
      ...assign(initialTrace, data.trace),
      ...assign(slice.traceFreeCurvature, data.traceFreeCurvature),
      ...assign(slice.Theta, zero),
      ...assign(slice.lapse, data.lapse),
      ...assign(dtLapse, zero),
      ...assign(slice.shift, data.shift),
      ...assign(shift.factor, one),
      ...matterFields
        .filter(({ name }) => !follows(name))
        .map((field) => [field, ofMatter.get(field.name) ?? zero] as const),
    ],
    differentiated: [
      ...assign(slice.Delta, Delta),
      ...assign(shift.initialDelta, Delta),
      ...assign(shift.dtShift, shift.initialDtShift(Delta)),
      ...matterFields
        .filter(({ name }) => follows(name))
        .map((field) => [field, matter.initially[field.name]] as const),
    ],
  };
}

/** Puts the initial values, with their exact derivatives, in place of the stored fields. */
export function inTermsOf({ transport: { velocity } }: System, { given, differentiated }: InitialValues): Transform {
  const formulas = new Map([...given, ...differentiated].map(([field, value]) => [field.name, value]));
  const exact: Transform = substitution((leaf) => {
    const formula = leaf.kind === 'field' ? formulas.get(leaf.field.name) : undefined;
    if (leaf.kind !== 'field' || !formula) return undefined;
    const f = exact(formula);
    if (leaf.operator === 'dissipate') return zero;
    if (leaf.operator === 'advect') return add(mul(exact(velocity.r), dr(f)), mul(exact(velocity.z), dz(f)));
    const axes = leaf.operator === 'value' ? [] : [...leaf.operator.replace('upwind-', '')];
    return axes.reduce((derivative, axis) => (axis === 'r' ? dr : dz)(derivative), f);
  });
  return exact;
}
