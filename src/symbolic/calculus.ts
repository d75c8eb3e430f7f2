/** Whole-graph operations: derivatives, substitution and numerical evaluation. */
import {
  add,
  call,
  constant,
  mul,
  neg,
  numericFunctions,
  one,
  operate,
  power,
  reciprocal,
  select,
  square,
  sub,
  zero,
} from './expr.js';
import { memoised } from './node.js';
import type { Axis, Expr, FieldOperator, FunctionName, Leaf } from './node.js';
import { NotationError } from './notation-error.js';

export type Transform = (expr: Expr) => Expr;

function chainRule(node: Expr, name: FunctionName, args: readonly Expr[], d: Transform): Expr {
  const [x, y, w] = args;
  switch (name) {
    case 'reciprocal':
      return neg(mul(d(x), node, node));
    case 'sqrt':
      return mul(0.5, d(x), reciprocal(node));
    case 'abs':
      return select(x, d(x), neg(d(x)));
    case 'exp':
      return mul(node, d(x));
    case 'log':
    case 'logAbs':
      return mul(d(x), reciprocal(x));
    case 'sin':
      return mul(d(x), call('cos', x));
    case 'cos':
      return neg(mul(d(x), call('sin', x)));
    case 'tan':
      return mul(d(x), add(1, square(node)));
    case 'atan':
      return mul(d(x), reciprocal(add(1, square(x))));
    case 'sinh':
      return mul(d(x), call('cosh', x));
    case 'cosh':
      return mul(d(x), call('sinh', x));
    // Written with tanh and sech only, since cosh and sinh overflow for large arguments.
    case 'tanh':
      return mul(d(x), square(call('sech', x)));
    case 'sech':
      return neg(mul(d(x), node, call('tanh', x)));
    case 'power':
      return add(mul(d(x), y, power(x, sub(y, 1))), mul(d(y), node, call('log', x)));
    case 'max':
      return select(sub(x, y), d(x), d(y));
    case 'select':
      return select(x, d(y), d(w));
    case 'staged':
    case 'shared':
    case 'unsplit':
    case 'rarely':
      return d(x);
  }
}

/** A derivative d, defined by what it does to leaves. The sum, product and chain rules give the rest. */
export function derivation(ofLeaf: (leaf: Expr & Leaf) => Expr): Transform {
  return memoised<Expr>((node, d) => {
    switch (node.kind) {
      case 'constant':
        return zero;
      case 'sum':
        return add(...node.terms.map(({ coefficient, expr }) => mul(constant(coefficient), d(expr))));
      case 'product':
        return add(mul(d(node.left), node.right), mul(node.left, d(node.right)));
      case 'call':
        return chainRule(node, node.name, node.args, d);
      default:
        return ofLeaf(node);
    }
  });
}

const nextDerivative: Readonly<Record<Axis, Partial<Record<FieldOperator, FieldOperator>>>> = {
  r: { value: 'r', r: 'rr', z: 'rz' },
  z: { value: 'z', r: 'rz', z: 'zz' },
};

const partialAlong = (axis: Axis): Transform =>
  derivation((leaf) => {
    if (leaf.kind === 'runtimeConstant') return zero;
    if (leaf.kind === 'coordinate') return leaf.axis === axis ? one : zero;
    const operator = leaf.kind === 'field' ? nextDerivative[axis][leaf.operator] : undefined;
    if (leaf.kind !== 'field' || !operator) {
      throw new NotationError(
        'A stored field can be differentiated at most twice, and its advection not at all. ' +
          'For a higher derivative, evolve a lower one as a variable of its own.',
      );
    }
    return operate(operator, leaf.field);
  });

export const dr = partialAlong('r');
export const dz = partialAlong('z');

/** The derivative with respect to one leaf, all others held fixed. */
export const derivativeBy = (variable: Expr): Transform => derivation((leaf) => (leaf === variable ? one : zero));

/** Replaces each leaf for which `replacement` has an answer. */
export function substitution(replacement: (leaf: Expr & Leaf) => Expr | undefined): Transform {
  return memoised<Expr>((node, replace) => {
    switch (node.kind) {
      case 'constant':
        return node;
      case 'sum':
        return add(
          constant(node.offset),
          ...node.terms.map(({ coefficient, expr }) => mul(constant(coefficient), replace(expr))),
        );
      case 'product':
        return mul(replace(node.left), replace(node.right));
      case 'call':
        return call(node.name, ...node.args.map(replace));
      default:
        return replacement(node) ?? node;
    }
  });
}

/**
 * Solves a x² + b x + c = 0 for the unknown x, as x = -2c / (b + √(b² - 4ac)). For b > 0 this is the root that stays
 * finite as a goes to 0.
 */
export function solveFor(unknown: Expr, vanishing: Expr): Expr {
  const d = derivativeBy(unknown);
  const atZero = substitution((leaf) => (leaf === unknown ? zero : undefined));
  const [c, b, twiceA] = [vanishing, d(vanishing), d(d(vanishing))].map(atZero);
  if (twiceA === zero) return neg(mul(c, reciprocal(b)));
  return mul(-2, c, reciprocal(add(b, call('sqrt', sub(square(b), mul(2, twiceA, c))))));
}

/** The numerical value of an expression, given the values of its leaves. */
export function evaluation(ofLeaf: (leaf: Expr & Leaf) => number): (expr: Expr) => number {
  return memoised<number>((node, value) => {
    switch (node.kind) {
      case 'constant':
        return node.value;
      case 'sum':
        return node.terms.reduce((total, { coefficient, expr }) => total + coefficient * value(expr), node.offset);
      case 'product':
        return value(node.left) * value(node.right);
      case 'call':
        return numericFunctions[node.name](...node.args.map(value));
      default:
        return ofLeaf(node);
    }
  });
}
