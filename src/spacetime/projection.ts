/**
 * The algebraic conditions: det γ̃ keeps its value, and γ̃^ij Ã_ij = 0. Brown et al., Phys. Rev. D 85, 084004 (2012),
 * eq. 2. Numerical error breaks them, so they are imposed again after every stage of a step.
 */
import type { Params } from '../params/core.js';
import { substitution } from '../symbolic/calculus.js';
import { add, div, mul, square, sub, valueOf } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';
import { scalar } from '../symbolic/notation.js';
import { determinant } from '../symbolic/tensor.js';
import type { Slice } from './slice.js';

/** New values for some fields, in terms of the present ones. */
export type Assignments = readonly (readonly [Field, Expr])[];

/** x^(-1/3) from one step of Halley's method and two of Newton's: exact to rounding within 10% of x = 1. */
export function inverseCubeRoot(x: Expr): Expr {
  // y → y (4 - x y³) / 3. Halley's step from y = 1 gives the start, (2 + x) / (1 + 2x).
  const newton = (y: Expr): Expr => mul(y, sub(4 / 3, mul(1 / 3, mul(x, y), square(y))));
  return newton(newton(div(add(2, x), add(1, mul(2, x)))));
}

/** To be applied in order. A component that is solved for instead of evolved satisfies its condition already. */
export function projections(params: Params, slice: Slice): Assignments[] {
  const { metric, traceFreeCurvature: curvature } = slice;
  const steps: Assignments[] = [];
  if (params.bssnflavor === 'lagrangian' && params.evolveH) {
    // γ̃_ij → (det γ̃ / h)^(-1/3) γ̃_ij, where h is the value that the determinant should have.
    const scale = inverseCubeRoot(div(determinant(metric.tensor), slice.determinant.tensor.at()));
    steps.push(metric.slots.map(({ field }) => [field, mul(scale, valueOf(field))]));
  }
  if (params.evolveKTH) {
    // Ã_ij → Ã_ij - γ̃_ij γ̃^kl Ã_kl / 3.
    const third = scalar`1/3 ${slice.connection.inverse}^ij ${curvature.tensor}_ij`;
    steps.push(curvature.slots.map(({ field, of }) => [field, sub(valueOf(field), mul(third, of(metric.tensor)))]));
  }
  return steps;
}

/** The values after the projections, given those before. */
export function project(steps: readonly Assignments[], before: Assignments): Assignments {
  return steps.reduce((values, step) => {
    const current = new Map(values.map(([field, value]) => [valueOf(field), value]));
    const inTermsOfBefore = substitution((leaf) => current.get(leaf));
    const changed = new Map(step.map(([field, value]) => [field.name, inTermsOfBefore(value)]));
    return values.map(([field, value]) => [field, changed.get(field.name) ?? value]);
  }, before);
}
