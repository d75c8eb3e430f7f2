/** The nodes of the expression graph. Equal expressions are one object, so whatever repeats is shared. */
import { refuseAsNumber } from './notation-error.js';

export type Axis = 'r' | 'z';
export type Parity = 1 | -1;

/** One stored function of r and z, with its signs under reflection in the axis and in the equator. */
export interface Field {
  readonly name: string;
  readonly parity: Readonly<Record<Axis, Parity>>;
  /** The field is a Cartesian component divided by r to this power. See docs/axis.md. */
  readonly radialPower?: 1 | 2;
  /** Its Cartesian component F enters first-order equations as ∂r (r F) / r, and is differenced in that form. */
  readonly isFlux?: boolean;
  /** For a field that is odd in r: which special stencil for ∂r f makes ∂r f - f / r vanish on the axis. */
  readonly axisStencil?: 'corrected' | 'quotient';
}

export type Derivative = 'value' | 'r' | 'z' | 'rr' | 'rz' | 'zz';

/**
 * `advect` is the upwinded β·∇, and `dissipate` the Kreiss-Oliger difference. kernel/discretise.ts has the stencils.
 */
export type FieldOperator = Derivative | 'advect' | 'upwind-r' | 'upwind-z' | 'dissipate';

/**
 * A node with no operands. Equations are written with the first three kinds. Discretising leaves run-time constants,
 * the `index` of a column or row, and `sample`s: a field's value `di` columns and `dj` rows from the point.
 */
export type Leaf =
  | { readonly kind: 'coordinate'; readonly axis: Axis }
  | { readonly kind: 'runtimeConstant'; readonly name: string }
  | { readonly kind: 'field'; readonly field: Field; readonly operator: FieldOperator }
  | { readonly kind: 'index'; readonly axis: Axis }
  | { readonly kind: 'sample'; readonly field: Field; readonly di: number; readonly dj: number };

/** These come straight from the maths library. */
export const elementaryFunctions = ['exp', 'log', 'sin', 'cos', 'tan', 'atan', 'sinh', 'cosh', 'tanh'] as const;

/**
 * select(c, a, b) is a where c > 0, and b elsewhere. `staged`, `shared`, `unsplit` and `rarely` return their argument unchanged:
 * they are hints to the scheduler, explained in kernel/discretise.ts.
 */
export type FunctionName =
  | (typeof elementaryFunctions)[number]
  | 'reciprocal'
  | 'sqrt'
  | 'abs'
  | 'logAbs'
  | 'sech'
  | 'power'
  | 'max'
  | 'select'
  | 'staged'
  | 'shared'
  | 'unsplit'
  | 'rarely';

export interface Term {
  readonly coefficient: number;
  readonly expr: Expr;
}

/** A node, before it has been interned. A sum is offset + Σ coefficient × expr. */
export type Shape =
  | Leaf
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'sum'; readonly terms: readonly Term[]; readonly offset: number }
  | { readonly kind: 'product'; readonly left: Expr; readonly right: Expr }
  | { readonly kind: 'call'; readonly name: FunctionName; readonly args: readonly Expr[] };

export type Expr = Shape & { readonly id: number; readonly hash: number };

/** Every node so far, by its hash. Nodes whose hashes collide form a chain. */
interface Entry {
  readonly expr: Expr;
  readonly label: string;
  readonly next?: Entry;
}

const interned = new Map<number, Entry>();
let nodeCount = 0;

export function operandsOf(node: Shape): readonly Expr[] {
  if (node.kind === 'sum') return node.terms.map((term) => term.expr);
  if (node.kind === 'product') return [node.left, node.right];
  return node.kind === 'call' ? node.args : [];
}

const fieldLabel = ({ name, parity, radialPower, isFlux, axisStencil }: Field): string =>
  `${name} ${parity.r} ${parity.z} ${radialPower ?? 0}${isFlux ? ' flux' : ''}${axisStencil ? ` ${axisStencil}` : ''}`;

function labelOf(node: Shape): string {
  switch (node.kind) {
    case 'constant':
      return `#${node.value}`;
    case 'coordinate':
    case 'index':
      return `${node.kind} ${node.axis}`;
    case 'runtimeConstant':
      return `$${node.name}`;
    case 'field':
      return `${fieldLabel(node.field)} ${node.operator}`;
    case 'sample':
      return `${fieldLabel(node.field)} ${node.di} ${node.dj}`;
    case 'sum':
      return `+${node.offset} ${node.terms.map((term) => term.coefficient).join()}`;
    case 'product':
      return '*';
    case 'call':
      return node.name;
  }
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

const areSame = (a: readonly Expr[], b: readonly Expr[]): boolean =>
  a.length === b.length && a.every((expr, n) => expr === b[n]);

/** The one object that stands for this expression, which is made if it is new. */
export function intern(node: Shape): Expr {
  const label = labelOf(node);
  const operands = operandsOf(node);
  let hash = 1;
  for (let at = 0; at < label.length; at++) hash = mix(hash, label.charCodeAt(at));
  for (const operand of operands) hash = mix(hash, operand.hash);
  const first = interned.get(hash);
  for (let entry = first; entry; entry = entry.next)
    if (entry.label === label && areSame(operandsOf(entry.expr), operands)) return entry.expr;
  const expr = Object.assign(node, { id: nodeCount++, hash, [Symbol.toPrimitive]: refuseAsNumber });
  interned.set(hash, { expr, label, next: first });
  return expr;
}

/**
 * The order of the terms in a sum, which decides the rounding. It goes by a hash of their structure and names, and so
 * does not depend on what else the process has built before.
 */
export const canonicalOrder = (a: Expr, b: Expr): number => a.hash - b.hash || a.id - b.id;

/** Makes a recursive function of expressions that remembers its results, and so visits each node only once. */
export function memoised<T>(visit: (node: Expr, recurse: (node: Expr) => T) => T): (node: Expr) => T {
  const results = new Map<Expr, T>();
  const recurse = (node: Expr): T => {
    const known = results.get(node);
    if (known !== undefined || results.has(node)) return known as T;
    const result = visit(node, recurse);
    results.set(node, result);
    return result;
  };
  return recurse;
}
