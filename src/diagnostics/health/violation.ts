/** How far the constraints are broken, as a share of their terms, and how much of that a run may have. */
import { percent } from '../../model/health.js';
import type { Finding } from '../../model/health.js';
import type { Params } from '../../params/core.js';
import { differencingOrder } from '../../params/scheme.js';
import type { ConstraintSums } from './constraints.js';

/** What a run remembers of the terms of the constraints. Plain data, which a checkpoint keeps. */
export interface Source {
  /** The largest size that they have had, and the least that they have been spread out. */
  readonly terms: number;
  readonly spread: number;
  /** Whether the field has dispersed. One with a hole never does. */
  readonly hasLeft: boolean;
  readonly beganWithHole: boolean;
}

/**
 * While the source is in place. A Brill wave whose constraints reach 7% radiates an energy that is 9% off. Holes and
 * stars go wrong sooner, at about 3%, but the checks of their areas and charges see that.
 */
const mostViolation = 0.1;
/**
 * Once the field has spread to this many times its least size, it has left. It then runs into coarse levels and the
 * edge, which break the constraints in good runs too. So only a field that is mostly noise counts from then on.
 */
const spreadOnLeaving = 2;
const mostLateViolation = 0.5;

export const finerGrid = (params: Params, where: string): string =>
  `Use ${differencingOrder(params) === 2 ? 'order = four with integrator = rk4, or ' : ''}a finer grid ${where}.`;

/** Once a horizon forms, the terms inside it no longer count. So the source begins anew there, as a hole. */
export function sourceAfter(
  before: Source | undefined,
  { terms, spread }: ConstraintSums,
  hasHole: boolean,
  hasHorizon: boolean,
): Source {
  if (!before || (hasHorizon && !before.beganWithHole))
    return { terms, spread, hasLeft: false, beganWithHole: hasHole };
  const { beganWithHole } = before;
  return {
    terms: Math.max(before.terms, terms),
    spread: Math.min(before.spread, spread),
    hasLeft: before.hasLeft || (!beganWithHole && spread > spreadOnLeaving * before.spread),
    beganWithHole,
  };
}

/** The terms count with the largest size that they have had. Otherwise, once a wave has left, noise would read 1. */
export function violationOf(
  sums: ConstraintSums,
  { terms, hasLeft }: Source,
  params: Params,
): { hamiltonian: number; momentum: number; finding: Finding } {
  const [hamiltonian, momentum] = [sums.hamiltonian, sums.momentum].map((each) => Math.sqrt(each / terms));
  const figure = Math.max(hamiltonian, momentum);
  const name = momentum > hamiltonian ? 'momentum' : 'Hamiltonian';
  const finding = {
    check: hasLeft ? 'late_constraints' : 'constraints',
    figure,
    limit: hasLeft ? mostLateViolation : mostViolation,
    explain: () => ({
      message: `the ${name} constraint is broken by ${percent(figure)} of the size of its terms.`,
      remedy: `${finerGrid(params, 'where the fields change fastest')} Add ham to outvars2D to see where that is.`,
    }),
  };
  return { hamiltonian, momentum, finding };
}
