/** Limits on what formulas may grow to, once the arrays and derivatives in them are written out. */
import { FormulaError } from '../../../params/formulas/tokens.js';
import { memoised, operandsOf } from '../../../symbolic/node.js';
import type { Expr } from '../../../symbolic/node.js';

export const mostDefinitions = 100;

/** In all formulas together. The largest built-in array, curvS, has about 1400. Compiling takes longer with each. */
const mostOperations = 20_000;

/** The longest chain of operations that each need the one before. The compiler recurses along such a chain. */
const longestChain = 500;

const chainLength = memoised<number>((node, lengthOf) => 1 + Math.max(0, ...operandsOf(node).map(lengthOf)));

export class SizeBudget {
  readonly #counted = new Set<Expr>();

  /** Counts the operations that are new in the expression. If they are too many, it throws, and counts none. */
  spend(expr: Expr, position: number): Expr {
    const fresh = new Set([expr]);
    for (const node of fresh)
      for (const operand of operandsOf(node)) if (!this.#counted.has(operand)) fresh.add(operand);
    const refuse = (problem: string): FormulaError =>
      new FormulaError(position, `with its arrays and derivatives written out, ${problem}. Nest fewer of them.`);
    if (this.#counted.size + fresh.size > mostOperations)
      throw refuse(`this brings the formulas to over ${mostOperations} operations`);
    if (chainLength(expr) > longestChain) throw refuse(`this is over ${longestChain} operations deep`);
    for (const node of fresh) this.#counted.add(node);
    return expr;
  }
}
