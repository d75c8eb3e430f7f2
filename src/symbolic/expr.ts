/**
 * Builds expressions, and simplifies them on the way. Terms that vanish are dropped, and numbers are moved outward:
 * (2a)(3b) becomes 6 (ab), so that ab can be shared with other expressions.
 */
import { canonicalOrder, intern } from './node.js';
import type { Axis, Expr, Field, FieldOperator, FunctionName, Parity, Term } from './node.js';
import { describeMisfit, NotationError } from './notation-error.js';

export type Operand = Expr | number;

/** A short cut past `intern`, since most operations make a constant. */
const constants = new Map<number, Expr>();

/** Adding 0 turns -0 into 0. */
export function constant(value: number): Expr {
  let expr = constants.get(value);
  if (!expr) constants.set(value, (expr = intern({ kind: 'constant', value: value + 0 })));
  return expr;
}

export const isOperand = (value: unknown): value is Operand =>
  typeof value === 'number' ? !Number.isNaN(value) : (value as Partial<Expr> | undefined)?.hash !== undefined;

/** The operand as an expression. Every function here passes its operands through this check. */
export function lift(operand: Operand): Expr {
  if (!isOperand(operand))
    throw new NotationError(`An operand of add, mul, exp or the like is ${describeMisfit(operand)}.`);
  return typeof operand === 'number' ? constant(operand) : operand;
}

export const zero = constant(0);
export const one = constant(1);

export const coordinate = (axis: Axis): Expr => intern({ kind: 'coordinate', axis });
export const r = coordinate('r');
export const z = coordinate('z');

/** A number that is the same at every point and is given when a kernel runs. */
export const runtimeConstant = (name: string): Expr => intern({ kind: 'runtimeConstant', name });

export const field = (name: string, parityR: Parity = 1, parityZ: Parity = 1): Field => ({
  name,
  parity: { r: parityR, z: parityZ },
});
export const operate = (operator: FieldOperator, on: Field): Expr => intern({ kind: 'field', field: on, operator });
export const valueOf = (of: Field): Expr => operate('value', of);

/** An expression as a number times the rest of it. */
export function splitCoefficient(expr: Expr): Term {
  if (expr.kind === 'constant') return { coefficient: expr.value, expr: one };
  const isScaled = expr.kind === 'sum' && expr.terms.length === 1 && expr.offset === 0;
  return isScaled ? expr.terms[0] : { coefficient: 1, expr };
}

function scaled(coefficient: number, expr: Expr): Expr {
  if (coefficient === 0 || expr === one) return constant(coefficient);
  return coefficient === 1 ? expr : intern({ kind: 'sum', terms: [{ coefficient, expr }], offset: 0 });
}

/**
 * The number to take out of a sum: the commonest size of its coefficients, with the sign of the first. Then a - b and
 * 2b - 2a share one node.
 */
function commonFactor(terms: readonly Term[]): number {
  let best = Math.abs(terms[0].coefficient);
  let bestCount = 0;
  for (const term of terms) {
    const size = Math.abs(term.coefficient);
    let count = 0;
    for (const other of terms) if (Math.abs(other.coefficient) === size) count++;
    if (count < bestCount || (count === bestCount && !(size < best))) continue;
    best = size;
    bestCount = count;
  }
  return Math.sign(terms[0].coefficient) * best;
}

export function add(...operands: readonly Operand[]): Expr {
  const collected = new Map<Expr, number>();
  for (const operand of operands) {
    const { coefficient, expr } = splitCoefficient(lift(operand));
    collected.set(expr, (collected.get(expr) ?? 0) + coefficient);
  }
  const offset = collected.get(one) ?? 0;
  const terms: Term[] = [];
  for (const [expr, coefficient] of collected) if (expr !== one && coefficient !== 0) terms.push({ coefficient, expr });
  if (terms.length === 0) return constant(offset);
  if (terms.length === 1 && offset === 0) return scaled(terms[0].coefficient, terms[0].expr);
  terms.sort((a, b) => canonicalOrder(a.expr, b.expr));
  const factor = commonFactor(terms);
  const reduced = terms.map(({ coefficient, expr }) => ({ coefficient: coefficient / factor, expr }));
  return scaled(factor, intern({ kind: 'sum', terms: reduced, offset: offset / factor + 0 }));
}

const isReciprocalOf = (a: Expr, b: Expr): boolean => a.kind === 'call' && a.name === 'reciprocal' && a.args[0] === b;
const cancel = (a: Expr, b: Expr): boolean => isReciprocalOf(a, b) || isReciprocalOf(b, a);

function cancelledProduct(a: Expr, b: Expr): Expr | undefined {
  if (a === one) return b;
  if (cancel(a, b)) return one;
  if (a.kind !== 'product') return undefined;
  if (cancel(a.left, b)) return a.right;
  return cancel(a.right, b) ? a.left : undefined;
}

function product(first: Expr, second: Expr): Expr {
  if (first === zero || second === zero) return zero;
  if (first === one) return second;
  if (second === one) return first;
  const a = splitCoefficient(first);
  const b = splitCoefficient(second);
  const [left, right] = canonicalOrder(a.expr, b.expr) < 0 ? [a.expr, b.expr] : [b.expr, a.expr];
  const bare =
    cancelledProduct(left, right) ?? cancelledProduct(right, left) ?? intern({ kind: 'product', left, right });
  return scaled(a.coefficient * b.coefficient, bare);
}

export const mul = (...operands: readonly Operand[]): Expr => operands.map(lift).reduce(product, one);
export const neg = (a: Operand): Expr => mul(-1, a);
export const sub = (a: Operand, b: Operand): Expr => add(a, neg(b));
export const square = (a: Operand): Expr => mul(a, a);

export const numericFunctions: Readonly<Record<FunctionName, (...args: number[]) => number>> = {
  reciprocal: (x) => 1 / x,
  sqrt: Math.sqrt,
  abs: Math.abs,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  sech: (x) => 1 / Math.cosh(x),
  power: Math.pow,
  logAbs: (x) => Math.log(Math.abs(x)),
  max: Math.max,
  select: (condition, a, b) => (condition > 0 ? a : b),
  staged: (x) => x,
  shared: (x) => x,
  unsplit: (x) => x,
  rarely: (x) => x,
};

export function call(name: FunctionName, ...operands: readonly Operand[]): Expr {
  const args = operands.map(lift);
  const values = args.flatMap((arg) => (arg.kind === 'constant' ? [arg.value] : []));
  if (values.length === args.length) return constant(numericFunctions[name](...values));
  if (name === 'select' && args[1] === args[2]) return args[1];
  if (name === 'select' && args[0].kind === 'constant') return args[0].value > 0 ? args[1] : args[2];
  if (name !== 'reciprocal') return intern({ kind: 'call', name, args });
  const { coefficient, expr } = splitCoefficient(args[0]);
  if (expr.kind === 'call' && expr.name === 'reciprocal') return mul(constant(1 / coefficient), expr.args[0]);
  return scaled(1 / coefficient, intern({ kind: 'call', name, args: [expr] }));
}

export const reciprocal = (a: Operand): Expr => call('reciprocal', a);
export const div = (a: Operand, b: Operand): Expr => mul(a, reciprocal(b));
export const sqrt = (a: Operand): Expr => call('sqrt', a);
export const abs = (a: Operand): Expr => call('abs', a);
export const exp = (a: Operand): Expr => call('exp', a);
/** ln |a|. */
export const logAbs = (a: Operand): Expr => call('logAbs', a);
export const max = (...operands: readonly Operand[]): Expr => operands.map(lift).reduce((a, b) => call('max', a, b));
/** `a` where the condition is positive, `b` elsewhere. */
export const select = (condition: Operand, a: Operand, b: Operand): Expr => call('select', condition, a, b);

/** base^exponent, by multiplications and square roots where possible. A fractional power uses |base|. */
export function pow(base: Operand, exponent: number): Expr {
  if (!Number.isFinite(exponent))
    throw new NotationError('The exponent of pow must be a plain, finite number. For an expression, use power(a, b).');
  if (exponent < 0) return pow(reciprocal(base), -exponent);
  if (exponent === 0) return one;
  if (Number.isInteger(exponent)) return mul(square(pow(base, Math.floor(exponent / 2))), exponent % 2 ? base : 1);
  if (Number.isInteger(4 * exponent)) return pow(sqrt(abs(base)), 2 * exponent);
  return exp(mul(exponent, logAbs(base)));
}

/** The real power, with any exponent. It is NaN where the base is negative and the exponent is not whole. */
export function power(base: Operand, exponent: Operand): Expr {
  const x = lift(base);
  const y = lift(exponent);
  if (x.kind === 'constant' || y.kind !== 'constant' || !Number.isInteger(y.value)) return call('power', x, y);
  // Keep c x whole. Otherwise it would be raised as c^n x^n, and c^n alone could overflow or underflow.
  return pow(x.kind === 'sum' ? call('unsplit', x) : x, y.value);
}

/** Distance from the origin. */
export const radius = sqrt(add(square(r), square(z)));
