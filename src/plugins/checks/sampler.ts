/** Evaluates expressions at points, each with a bound on its rounding error. That tells a true value from a rounded zero. */
import type { Point } from '../../params/formulas/samples.js';
import { numericFunctions } from '../../symbolic/expr.js';
import { memoised, operandsOf } from '../../symbolic/node.js';
import type { Expr, Leaf } from '../../symbolic/node.js';

export interface Sample {
  readonly value: number;
  readonly error: number;
}

/** The relative error that is allowed for each operation. It is about 50 times the true one. */
const rounding = 1e-14;

/** Below this, numbers lose digits as they underflow. */
const underflow = 1e-280;

/** |value|, or 0 if rounding could explain it, or if it is not finite. */
export const sizeOf = ({ value, error }: Sample): number =>
  Math.abs(value) > 100 * error + underflow ? Math.abs(value) : 0;

/** a - factor × b. */
export const difference = (a: Sample, b: Sample, factor = 1): Sample => ({
  value: a.value - factor * b.value,
  error: a.error + Math.abs(factor) * b.error,
});

/** The largest of the sizes, and which sample has it. */
export function peakOf(samples: readonly Sample[]): { size: number; at: number } {
  const sizes = samples.map(sizeOf);
  const size = Math.max(0, ...sizes);
  return { size, at: sizes.indexOf(size) };
}

/** One node of the graph. `operands` are the places of earlier steps in the list. */
interface Step {
  readonly kind: 'number' | 'r' | 'z' | 'sum' | 'product' | 'call';
  readonly operands: readonly number[];
  /** The number itself, or the offset of a sum. */
  readonly offset: number;
  readonly coefficients: readonly number[];
  readonly apply: (...args: number[]) => number;
}

/** What stands for a leaf that is not a coordinate: a number, or another expression. */
export type Meaning = (leaf: Expr & Leaf) => Expr | number;

/** The nodes in an order in which each comes after its operands, and the places of the expressions among them. */
function stepsOf(exprs: readonly Expr[], meaningOf: Meaning): { steps: Step[]; outputs: number[] } {
  const steps: Step[] = [];
  function append(kind: Step['kind'], parts: Partial<Step> = {}): number {
    const { operands = [], offset = 0, coefficients = [], apply = Number } = parts;
    return steps.push({ kind, operands, offset, coefficients, apply }) - 1;
  }
  const place = memoised<number>((node, placeOf) => {
    const operands = operandsOf(node).map(placeOf);
    switch (node.kind) {
      case 'constant':
        return append('number', { offset: node.value });
      case 'coordinate':
        return append(node.axis);
      case 'sum':
        return append('sum', {
          operands,
          offset: node.offset,
          coefficients: node.terms.map((term) => term.coefficient),
        });
      case 'product':
        return append('product', { operands });
      case 'call':
        return append('call', { operands, apply: numericFunctions[node.name] });
      default: {
        const meaning = meaningOf(node);
        return typeof meaning === 'number' ? append('number', { offset: meaning }) : placeOf(meaning);
      }
    }
  });
  return { steps, outputs: exprs.map(place) };
}

function evaluate(steps: readonly Step[], point: Point, values: Float64Array, errors: Float64Array): void {
  for (let n = 0; n < steps.length; n++) {
    const { kind, operands, offset, coefficients, apply } = steps[n];
    let value = offset;
    let error = 0;
    if (kind === 'product') {
      const a = operands[0];
      const b = operands[1];
      value = values[a] * values[b];
      error = Math.abs(values[a]) * errors[b] + (Math.abs(values[b]) + errors[b]) * errors[a];
    } else if (kind === 'sum') {
      for (let k = 0; k < operands.length; k++) {
        value += coefficients[k] * values[operands[k]];
        error += Math.abs(coefficients[k]) * errors[operands[k]];
      }
    } else if (kind === 'call') {
      // The error of a function is how far it moves when an argument moves by its own error.
      const args = operands.map((operand) => values[operand]);
      value = apply(...args);
      for (let k = 0; k < args.length; k++) {
        args[k] += errors[operands[k]];
        error += Math.abs(apply(...args) - value);
        args[k] = values[operands[k]];
      }
    } else if (kind !== 'number') value = point[kind];
    values[n] = value;
    errors[n] = error + rounding * Math.abs(value);
  }
}

/** For each expression, its samples at all the points. What the expressions share is evaluated once. */
export function tabulate(exprs: readonly Expr[], points: readonly Point[], meaningOf: Meaning): Sample[][] {
  const { steps, outputs } = stepsOf(exprs, meaningOf);
  const values = new Float64Array(steps.length);
  const errors = new Float64Array(steps.length);
  const table = outputs.map((): Sample[] => []);
  for (const point of points) {
    evaluate(steps, point, values, errors);
    outputs.forEach((output, n) => table[n].push({ value: values[output], error: errors[output] }));
  }
  return table;
}
