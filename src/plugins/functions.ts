/** The elementary functions of an expression that the program's own equations have no name for. */
import { call } from '../symbolic/expr.js';
import type { Operand } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';

/** The natural logarithm. */
export const log = (a: Operand): Expr => call('log', a);
export const sin = (a: Operand): Expr => call('sin', a);
export const cos = (a: Operand): Expr => call('cos', a);
export const tan = (a: Operand): Expr => call('tan', a);
export const atan = (a: Operand): Expr => call('atan', a);
export const sinh = (a: Operand): Expr => call('sinh', a);
export const cosh = (a: Operand): Expr => call('cosh', a);
export const tanh = (a: Operand): Expr => call('tanh', a);
