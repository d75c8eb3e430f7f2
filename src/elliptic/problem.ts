import type { Expr, Field } from '../symbolic/node.js';

/** Equations of second order, one for each unknown, for unknowns that fall off as 1/R or faster. */
export interface EllipticProblem {
  readonly unknowns: readonly Field[];
  /** Each vanishes at the solution, and holds second derivatives of its own unknown. */
  readonly residuals: readonly Expr[];
  /** The power of 1/R with which each unknown falls off, where they are not all 1. */
  readonly falloffs?: readonly number[];
  /** The components of further arrays that the equations read. */
  readonly givens?: readonly (readonly Field[])[];
  /** A uniform that is solved for too, so that the unknown of this index has a chosen value at the origin. */
  readonly eigenvalue?: { readonly runtimeConstant: string; readonly pins: number };
}
