/** A tensor of the theory, and the arrays that hold it. */
import type { Params } from '../params/table.js';
import { symmetricFrom, symmetricPart, vectorFrom, vectorPart } from '../symbolic/axisymmetry.js';
import type { SymmetricParts, VectorParts } from '../symbolic/axisymmetry.js';
import { solveFor, substitution } from '../symbolic/calculus.js';
import { add, field, mul, r, uniform, valueOf, zero } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';
import { asTensor } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';

export interface Slot {
  readonly field: Field;
  /** The component that the field holds, taken from any tensor of the variable's kind. */
  readonly of: (tensor: Tensor) => Expr;
}

/** Components without a slot are zero, or are expressions in other fields. */
export interface Variable {
  readonly tensor: Tensor;
  readonly slots: readonly Slot[];
}

export type NumericParameter = { [Name in keyof Params]: Params[Name] extends number ? Name : never }[keyof Params];

/** A parameter as a factor. Kernels are given its value when they run, and drop its terms when it is zero. */
export const coefficient = (params: Params, name: NumericParameter): Expr =>
  params[name] === 0 ? zero : uniform(name);

export const derivedVariable = (value: Tensor | Expr): Variable => ({ tensor: asTensor(value), slots: [] });

export function scalarVariable(name: string): Variable {
  const stored = field(name);
  return { tensor: asTensor(valueOf(stored)), slots: [{ field: stored, of: (tensor) => tensor.at() }] };
}

export const vectorPartsOf = (hasRotation: boolean): (keyof VectorParts)[] =>
  hasRotation ? ['r', 'z', 'p'] : ['r', 'z'];

/** Stores `name_r`, `name_z` and `name_p`, but for the parts that are given. */
export function vectorVariable(name: string, hasRotation: boolean, given: Partial<VectorParts> = {}): Variable {
  const parts = { r: zero, z: zero, p: zero, ...given };
  const slots = vectorPartsOf(hasRotation)
    .filter((part) => !given[part])
    .map((part): Slot => {
      const stored = field(`${name}_${part}`, part === 'r' ? -1 : 1, part === 'z' ? -1 : 1);
      parts[part] = valueOf(stored);
      return { field: stored, of: (tensor) => vectorPart(tensor, part) };
    });
  return { tensor: vectorFrom(parts), slots };
}

export const symmetricPartsOf = (hasRotation: boolean): (keyof SymmetricParts)[] =>
  hasRotation ? ['A', 'B', 'H', 'C', 'C1', 'C2'] : ['A', 'B', 'H', 'C'];

interface SymmetricStorage {
  readonly prefix: string;
  readonly hasRotation: boolean;
  /** The name under which to store (A - H) / r² in place of A, which keeps the axis regular by construction. */
  readonly lambda?: string;
  /** An expression that vanishes, from which H is found instead of being stored. */
  readonly fixingH?: (tensor: Tensor) => Expr;
}

export function symmetricVariable({ prefix, hasRotation, lambda, fixingH }: SymmetricStorage): Variable {
  const parts = { A: zero, B: zero, H: zero, C: zero, C1: zero, C2: zero };
  const slots = symmetricPartsOf(hasRotation).map((part): Slot => {
    const isLambda = part === 'A' && lambda !== undefined;
    const stored = field(isLambda ? lambda : prefix + part, 1, part === 'C' || part === 'C2' ? -1 : 1);
    parts[part] = valueOf(stored);
    return { field: stored, of: (tensor) => symmetricPart(tensor, isLambda ? 'lambda' : part) };
  });
  if (lambda !== undefined) parts.A = add(parts.H, mul(r, mul(r, parts.A)));
  const tensor = symmetricFrom(parts);
  if (!fixingH) return { tensor, slots };
  const H = solveFor(parts.H, fixingH(tensor));
  return {
    tensor: tensor.map(substitution((leaf) => (leaf === parts.H ? H : undefined))),
    slots: slots.filter((slot) => valueOf(slot.field) !== parts.H),
  };
}

/** What each of a variable's fields holds when the variable has this value. */
export const assign = (variable: Variable, value: Tensor | Expr): [Field, Expr][] =>
  variable.slots.map((slot) => [slot.field, slot.of(asTensor(value))]);
