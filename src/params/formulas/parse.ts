/** Gives a user's formula its meaning, as nodes of the expression graph. */
import {
  add,
  call,
  constant,
  div,
  mul,
  neg,
  power,
  r,
  radius,
  select,
  sub,
  runtimeConstant,
  z,
} from '../../symbolic/expr.js';
import { elementaryFunctions } from '../../symbolic/node.js';
import type { Expr } from '../../symbolic/node.js';
import { question } from '../reads.js';
import { FormulaError, limits, namesIn } from './tokens.js';
import type { Token } from './tokens.js';
import { treeOf } from './tree.js';
import type { Tree } from './tree.js';

const unaryFunctions = ['sqrt', 'abs', ...elementaryFunctions, 'sech'] as const;
export const functionNames: readonly string[] = [...unaryFunctions, 'min', 'max'];

/** `ifGreater` or `ifLess`, as a compares with b. Unlike the `max` of kernels, it never drops a NaN. */
const compared = (a: Expr, b: Expr, ifGreater: Expr, ifLess: Expr): Expr =>
  select(sub(a, b), ifGreater, select(sub(b, a), ifLess, mul(0.5, add(a, b))));

export const mathConstants: ReadonlyMap<string, Expr> = new Map([
  ['pi', constant(Math.PI)],
  ['e', constant(Math.E)],
]);

/** What the names in a formula stand for. */
export interface Scope {
  readonly meaningOf: (name: Token) => Expr;
  /** Functions of one argument, beside the usual ones. */
  readonly functions?: Readonly<Record<string, (argument: Expr, name: Token) => Expr>>;
}

export const numericNames = question('numericNames', (params: object): string[] =>
  Object.entries(params).flatMap(([name, value]) => (typeof value === 'number' ? [name] : [])),
);

const isNumeric = question(
  'isNumeric',
  (params: object, name: string) => typeof Reflect.get(params, name) === 'number',
);

/** The numeric parameters that a formula mentions. */
export function parametersIn(text: string, params: object): string[] {
  const mentioned = new Set(namesIn(text).map((name) => name.toLowerCase()));
  return numericNames(params).filter((name) => mentioned.has(name.toLowerCase()));
}

function variable({ text, position }: Token, params: object, phi: Expr | undefined): Expr {
  const variables: Record<string, Expr> = phi ? { phi } : { r, z, rr: radius };
  const fixed = { ...variables, ...Object.fromEntries(mathConstants) };
  const name = text.toLowerCase();
  const meaning = Object.entries(fixed).find(([other]) => other === name)?.[1];
  if (meaning) return meaning;
  const parameter = Object.keys(params).find((other) => other.toLowerCase() === name);
  if (parameter && isNumeric(params, parameter)) return runtimeConstant(parameter);

  if (functionNames.includes(name)) throw new FormulaError(position, `${name} is a function. Write ${name}(...).`);
  const remedy = `Use ${Object.keys(fixed).join(', ')} and the numeric parameters.`;
  if (parameter) throw new FormulaError(position, `the parameter ${parameter} is not a number. ${remedy}`);
  const mistyped = { word: text, known: [...Object.keys(fixed), ...numericNames(params)] };
  throw new FormulaError(position, `unknown name "${text.slice(0, 40)}". ${remedy}`, mistyped);
}

function applied(token: Token, args: readonly Expr[], { functions = {} }: Scope): Expr {
  const { text, position } = token;
  const name = text.toLowerCase();
  if (name === 'min' || name === 'max') {
    if (args.length < 2) throw new FormulaError(position, `${name} takes two or more arguments. Write ${name}(a, b).`);
    return args.reduce((a, b) => (name === 'max' ? compared(a, b, a, b) : compared(a, b, b, a)));
  }
  const unary = unaryFunctions.find((other) => other === name);
  const own = Object.entries(functions).find(([other]) => other.toLowerCase() === name)?.[1];
  const apply = unary ? (argument: Expr): Expr => call(unary, argument) : own;
  if (!apply) {
    const known = [...functionNames, ...Object.keys(functions)];
    const remedy = `Write * for a product, or use one of ${known.join(', ')}.`;
    const mistyped = { word: name === 'ln' ? 'log' : text, known };
    throw new FormulaError(position, `unknown function "${text.slice(0, 40)}". ${remedy}`, mistyped);
  }
  if (args.length !== 1)
    throw new FormulaError(position, `${unary ?? text} takes one argument. Write ${unary ?? text}(a).`);
  return apply(args[0], token);
}

function operated({ text, position }: Token, operands: readonly Expr[]): Expr {
  const [a, b] = operands;
  if (operands.length === 1) return text === '-' ? neg(a) : a;
  if (text === '+') return add(a, b);
  if (text === '-') return sub(a, b);
  if (text === '*') return mul(a, b);
  if (text === '/') {
    if (b === constant(0)) throw new FormulaError(position, 'this divides by zero. Change the denominator.');
    return div(a, b);
  }
  if (a === constant(Math.E)) return call('exp', b);
  if (b.kind === 'constant' && a.kind !== 'constant' && Math.abs(b.value) > limits.exponent) {
    const remedy = `Keep it from -${limits.exponent} to ${limits.exponent}.`;
    throw new FormulaError(position, `the exponent ${b.value} is too large. ${remedy}`);
  }
  return power(a, b);
}

/** Throws a FormulaError for a bad formula. */
export function parseInScope(text: string, scope: Scope): Expr {
  function meaningOf({ token, operands }: Tree): Expr {
    if (token.kind === 'number') return constant(Number(token.text.replace(/[dq]/i, 'e')));
    if (!operands) return scope.meaningOf(token);
    const values = operands.map(checked);
    return token.kind === 'name' ? applied(token, values, scope) : operated(token, values);
  }
  function checked(tree: Tree): Expr {
    const expr = meaningOf(tree);
    if (expr.kind !== 'constant' || Number.isFinite(expr.value)) return expr;
    const problem = Number.isNaN(expr.value) ? 'has no real value' : 'is infinite, or too large to represent';
    throw new FormulaError(tree.token.position, `this part ${problem}. Check its numbers.`);
  }
  return checked(treeOf(text));
}

/** A function of position, or of `phi`. Parameters become run-time constants, so only their names and types matter. */
export const parseFormula = (text: string, params: object, phi?: Expr): Expr =>
  parseInScope(text, { meaningOf: (name) => variable(name, params, phi) });

/** The formula that a parameter holds, if it was given. `phi` is the field, for a potential. */
export function formulaOf<Name extends string>(
  params: Readonly<Record<NoInfer<Name>, string>>,
  name: Name,
  phi?: Expr,
): Expr | undefined {
  return params[name] === '' ? undefined : parseFormula(params[name], params, phi);
}
