/** Works out whether an expression is even or odd under r → -r or z → -z, from the parities of its fields. */
import { substitution } from './calculus.js';
import { mul } from './expr.js';
import { memoised, operandsOf } from './node.js';
import type { Axis, Expr, FunctionName, Parity } from './node.js';

const oddFunctions = new Set<FunctionName>(['reciprocal', 'sin', 'tan', 'atan', 'sinh', 'tanh', 'unsplit']);
const evenFunctions = new Set<FunctionName>(['abs', 'logAbs', 'cos', 'cosh', 'sech']);

/** 1 for an even expression, -1 for an odd one, and 0 for one that is neither. */
const signUnderReflection = (axis: Axis): ((expr: Expr) => number) =>
  memoised<number>((node, sign) => {
    const signs = operandsOf(node).map(sign);
    const shared = (list: number[]): number => (list.every((other) => other === list[0]) ? list[0] : 0);
    switch (node.kind) {
      case 'coordinate':
        return node.axis === axis ? -1 : 1;
      case 'field': {
        // Each derivative along the reflected axis changes the sign.
        const axes = /^(?:upwind-)?([rz]+)$/.exec(node.operator)?.[1] ?? '';
        return node.field.parity[axis] * (-1) ** (axes.split(axis).length - 1);
      }
      case 'sum':
        return shared(node.offset === 0 ? signs : [...signs, 1]);
      case 'product':
        return signs[0] * signs[1];
      case 'call':
        if (oddFunctions.has(node.name)) return signs[0];
        if (evenFunctions.has(node.name)) return Math.abs(signs[0]);
        if (node.name === 'select') return signs[0] === 1 ? shared(signs.slice(1)) : 0;
        return shared([...signs, 1]);
      default:
        return 1;
    }
  });

const signs = { r: signUnderReflection('r'), z: signUnderReflection('z') };

/** The sign that an expression takes on when one coordinate changes sign, if it has one. */
export function parityOf(expr: Expr, axis: Axis): Parity | undefined {
  const sign = signs[axis](expr);
  return sign === 0 ? undefined : sign > 0 ? 1 : -1;
}

/** The expression whose value at a point is that of `expr` at the point's mirror image. */
export const reflected = (expr: Expr, axis: Axis): Expr => substitution((leaf) => mul(signs[axis](leaf), leaf))(expr);
