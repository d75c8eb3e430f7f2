/** A tensor of the theory, and the arrays that hold it. */
import { hasValue } from '../params/reads.js';
import { covectorFrom, symmetricFrom, symmetricPart, vectorFrom, vectorPart } from '../symbolic/axisymmetry.js';
import type { SymmetricParts, VectorParts } from '../symbolic/axisymmetry.js';
import { solveFor, substitution } from '../symbolic/calculus.js';
import { add, field, mul, r, sub, runtimeConstant, valueOf, zero } from '../symbolic/expr.js';
import type { Operand } from '../symbolic/expr.js';
import type { Expr, Field, Parity } from '../symbolic/node.js';
import { NotationError, refuseAsNumber } from '../symbolic/notation-error.js';
import { asTensor, requireIndices } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';

/** One array of a variable. */
export interface Slot {
  readonly field: Field;
  /** Takes the part that the field holds from any tensor with the variable's indices, such as its right-hand side. */
  readonly of: (tensor: Tensor) => Expr;
}

/** Components without a slot are zero, or are expressions in other fields. */
export interface Variable {
  /** The variable, for use in equations. */
  readonly tensor: Tensor;
  /**
   * The same as `tensor`, unless the part H is solved for: then this has zero in its place. No slot depends on H, so
   * advection and boundary conditions use this shorter form.
   */
  readonly stored: Tensor;
  readonly slots: readonly Slot[];
}

/**
 * A parameter, for use in an equation. Kernels are given its value when they run, so a new value needs no new kernel.
 * If it is zero, the terms that it multiplies are left out.
 */
export const coefficient = <Name extends string>(params: Readonly<Record<NoInfer<Name>, number>>, name: Name): Expr =>
  hasValue(params, name, 0) ? zero : runtimeConstant(name);

/** Each of these parts, times r to this power, is a Cartesian component. */
const radialPowers: Readonly<Partial<Record<string, 1 | 2>>> = { p: 1, C: 1, C2: 1, C1: 2, lambda: 2 };

/** Marks a field that holds a Cartesian component over a power of r. */
const withRadialPower = (part: string, stored: Field): Field =>
  radialPowers[part] ? { ...stored, radialPower: radialPowers[part] } : stored;

const variableOf = (tensor: Tensor, slots: readonly Slot[]): Variable =>
  Object.assign({ tensor, stored: tensor, slots }, { [Symbol.toPrimitive]: refuseAsNumber });

/** A variable that stores nothing, since it is a formula in other fields or a constant. */
export const derivedVariable = (value: Tensor | Expr): Variable => variableOf(asTensor(value), []);

/** A scalar, stored under `name`. `mirrorSign` is its sign under the mirror z → -z: -1 for a pseudoscalar. */
export function scalarVariable(name: string, mirrorSign: Parity = 1): Variable {
  const stored = field(name, 1, mirrorSign);
  return variableOf(asTensor(valueOf(stored)), [{ field: stored, of: (tensor) => tensor.at() }]);
}

export const vectorPartsOf = (hasRotation: boolean): (keyof VectorParts)[] =>
  hasRotation ? ['r', 'z', 'p'] : ['r', 'z'];

/** The r part is odd across the axis. The z part is odd across the equator, or of a pseudovector the other two are. */
function vectorField(name: string, part: keyof VectorParts, mirrorSign: Parity = 1): Field {
  const isOddInZ = mirrorSign > 0 ? part === 'z' : part !== 'z';
  return withRadialPower(part, field(`${name}_${part}`, part === 'r' ? -1 : 1, isOddInZ ? -1 : 1));
}

const vectorSlot = (part: keyof VectorParts, stored: Field): Slot => ({
  field: stored,
  of: (tensor) => vectorPart(tensor, part),
});

function rankOneVariable(
  tensorFrom: (parts: VectorParts) => Tensor,
  name: string,
  hasRotation: boolean,
  given: Partial<VectorParts> = {},
): Variable {
  const parts = { r: zero, z: zero, p: zero, ...given };
  const slots = vectorPartsOf(hasRotation)
    .filter((part) => !given[part])
    .map((part): Slot => {
      const stored = vectorField(name, part);
      parts[part] = valueOf(stored);
      return vectorSlot(part, stored);
    });
  return variableOf(tensorFrom(parts), slots);
}

/**
 * A vector v^i. It stores `name_r` = v^r, `name_z` = v^z and, with rotation, `name_p` = v^φ. A part that is `given`
 * is not stored.
 */
export const vectorVariable = (name: string, hasRotation: boolean, given: Partial<VectorParts> = {}): Variable =>
  rankOneVariable(vectorFrom, name, hasRotation, given);

/** A covector w_i. It stores `name_r` = w_r, `name_z` = w_z and, with rotation, `name_p` = w_φ / r². */
export const covectorVariable = (name: string, hasRotation: boolean): Variable =>
  rankOneVariable(covectorFrom, name, hasRotation);

/**
 * A vector v^i whose curl or divergence drives a wave, such as an electric field. It always stores all three parts of a
 * `vectorVariable`. Their derivatives along r are differenced in the form ∂r (r f) / r, which keeps such a wave stable
 * on the axis. `mirrorSign` is -1 for a pseudovector.
 */
export function fluxVariable(name: string, mirrorSign: Parity = 1): Variable {
  const slots = vectorPartsOf(true).map((part) =>
    vectorSlot(part, { ...vectorField(name, part, mirrorSign), isFlux: part !== 'z' }),
  );
  const [r, z, p] = slots.map((slot) => valueOf(slot.field));
  return variableOf(vectorFrom({ r, z, p }), slots);
}

const symmetricPartsOf = (hasRotation: boolean): (keyof SymmetricParts)[] =>
  hasRotation ? ['A', 'B', 'H', 'C', 'C1', 'C2'] : ['A', 'B', 'H', 'C'];

interface SymmetricStorage {
  readonly prefix: string;
  readonly hasRotation: boolean;
  /** The name under which to store (A - H) / r² in place of A, which keeps the axis regular by construction. */
  readonly lambda?: string;
  /** An expression that vanishes, from which H is found instead of being stored. */
  readonly fixingH?: (tensor: Tensor) => Expr;
}

/** A symmetric tensor T_ij. It stores the parts of `symmetricFrom`, each under its name after the prefix. */
export function symmetricVariable({ prefix, hasRotation, lambda, fixingH }: SymmetricStorage): Variable {
  const parts = { A: zero, B: zero, H: zero, C: zero, C1: zero, C2: zero };
  const slots = symmetricPartsOf(hasRotation).map((part): Slot => {
    const stored = withRadialPower(part, field(prefix + part, 1, part === 'C' || part === 'C2' ? -1 : 1));
    parts[part] = valueOf(stored);
    return { field: stored, of: (tensor) => symmetricPart(tensor, part) };
  });
  if (lambda !== undefined) {
    slots[0] = { field: withRadialPower('lambda', field(lambda)), of: (tensor) => symmetricPart(tensor, 'lambda') };
    parts.A = add(parts.H, mul(r, mul(r, valueOf(slots[0].field))));
  } else if (fixingH) {
    // Store A - H in place of A, so that solving for H moves both. The stages of a step miss the condition by O(dt²).
    // If H alone made up for that, A - H would not vanish on the axis, where the equations divide it by r², and the
    // constraints there would converge slowly or not at all.
    const of = (tensor: Tensor): Expr => sub(symmetricPart(tensor, 'A'), symmetricPart(tensor, 'H'));
    slots[0] = { field: field(`${prefix}A-${prefix}H`), of };
    parts.A = add(parts.H, valueOf(slots[0].field));
  }
  const tensor = symmetricFrom(parts);
  if (!fixingH) return variableOf(tensor, slots);
  const withH = (H: Expr): Tensor => tensor.map(substitution((leaf) => (leaf === parts.H ? H : undefined)));
  return {
    tensor: withH(solveFor(parts.H, fixingH(tensor))),
    stored: withH(zero),
    slots: slots.filter((slot) => valueOf(slot.field) !== parts.H),
  };
}

/** The value as a tensor, if it has the indices of the variable. `role` begins the message, as in 'The value'. */
export function requireIndicesOf(variable: Variable, value: Tensor | Operand, role: string): Tensor {
  if (!Array.isArray(variable?.slots))
    throw new NotationError(
      `${role} is given for something that is not a Variable. Pass the variable, not its .tensor.`,
    );
  const names = variable.slots.map((slot: Slot) => slot.field.name).join(', ');
  return requireIndices(value, variable.tensor.positions, `${role} of ${names || 'a variable'}`);
}

/** What each of a variable's fields holds when the variable has this value. */
export function assign(variable: Variable, value: Tensor | Operand): [Field, Expr][] {
  const checked = requireIndicesOf(variable, value, 'The value');
  return variable.slots.map((slot) => [slot.field, slot.of(checked)]);
}
