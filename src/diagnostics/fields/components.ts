/** Names for the components of tensors, in the conventions of OllinAxis-BiB. */
import { named } from '../../model/named-array.js';
import type { NamedArray, Need } from '../../model/named-array.js';
import { symmetricPart, vectorPart } from '../../symbolic/axisymmetry.js';
import { div, mul, r } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { X, Y, Z } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';

export const needing = (need: Need, arrays: readonly NamedArray[]): NamedArray[] =>
  arrays.map((array) => ({ ...array, needs: [...array.needs, need] }));

export const vectorArrays = (prefix: string, v: () => Tensor): NamedArray[] => [
  named(`${prefix}_r`, () => vectorPart(v(), 'r')),
  named(`${prefix}_z`, () => vectorPart(v(), 'z')),
  named(`${prefix}_p`, () => vectorPart(v(), 'p'), 'angmom'),
];

/** The pattern's `*` stands for A, B, H, C, C1 and C2. */
export const symmetricArrays = (pattern: string, t: () => Tensor): NamedArray[] =>
  (['A', 'B', 'H', 'C', 'C1', 'C2'] as const).map((part) => ({
    name: pattern.replace('*', part),
    needs: part.length > 1 ? ['angmom'] : [],
    expr: () => symmetricPart(t(), part),
  }));

/** As `symmetricArrays`, with `lambda` too. */
export const regularArrays = (pattern: string, t: () => Tensor): NamedArray[] => [
  ...symmetricArrays(pattern, t),
  named(pattern.replace('*', 'lambda'), () => symmetricPart(t(), 'lambda')),
];

const directionOf: Readonly<Record<string, number>> = { r: X, p: Y, z: Z };

/** Components in the coordinate basis of (r, z, φ). The first `upper` letters of each label are upper indices. */
export function cylindricalArrays(
  prefix: string,
  labels: readonly string[],
  upper: number,
  t: () => Tensor,
): NamedArray[] {
  return labels.map((label) => {
    const letters = [...label];
    const scaled = (component: Expr, letter: string, slot: number): Expr =>
      letter !== 'p' ? component : slot < upper ? div(component, r) : mul(component, r);
    return {
      name: prefix + label,
      needs: letters.filter((letter) => letter === 'p').length % 2 === 1 ? ['angmom'] : [],
      expr: () => letters.reduce(scaled, t().at(...letters.map((letter) => directionOf[letter]))),
    };
  });
}
