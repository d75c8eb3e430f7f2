/** An array that the output lists can name. */
import type { Expr } from '../symbolic/node.js';

/** What a run must have for the array to exist. */
export type Need = 'angmom' | 'shift';

/** Its expression is built only if it is asked for. */
export interface NamedArray {
  readonly name: string;
  readonly needs: readonly Need[];
  readonly expr: () => Expr;
  /** A user's formula gives it, so it may be neither even nor odd, and need not be finite. */
  readonly isByFormula?: boolean;
}

export const named = (name: string, expr: () => Expr, ...needs: Need[]): NamedArray => ({ name, expr, needs });
