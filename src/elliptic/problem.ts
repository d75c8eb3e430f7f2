import type { Expr, Field } from '../symbolic/node.js';

/** Equations of second order, one for each unknown, for unknowns that fall off as 1/R or faster. */
export interface EllipticProblem {
  readonly unknowns: readonly Field[];
  /**
   * The equations, each as an expression that should vanish. The nth must hold second derivatives of the nth unknown.
   */
  readonly residuals: readonly Expr[];
  /** Each unknown falls off as 1/R to this power. The default is 1. */
  readonly falloffs?: readonly number[];
  /** Known fields that the equations read, one list for each array. */
  readonly givens?: readonly (readonly Field[])[];
  /**
   * A run-time constant that is solved for too. The extra equation is that unknown number `pins` has a chosen value at
   * the origin.
   */
  readonly eigenvalue?: { readonly runtimeConstant: string; readonly pins: number };
}
