/** Continuation: reaches a solution that is hard to guess by small steps along a family, from one that is known. */
import type { EllipticSolver, Outcome } from './solver.js';

const leastStride = 1e-3;

/**
 * `solveAt(share)` solves the member of the family at a share of the way from 0 to 1. The solver must hold the solution
 * at 0, and ends with that at 1. Each guess is extrapolated linearly from the last two solutions. The stride grows
 * after a success, and shrinks after a failure.
 */
export function continued(
  { space, unknowns }: EllipticSolver,
  solveAt: (share: number) => Outcome,
  firstStride: number,
  longestStride = 1,
): Outcome {
  const last = space.create();
  const slope = space.create();
  space.combine(last, 1, unknowns);
  for (let share = 0, stride = Math.min(1, firstStride); ;) {
    const next = Math.min(1, share + stride);
    space.combine(unknowns, 1, last, next - share, slope);
    const outcome = solveAt(next);
    if (outcome.hasConverged) {
      if (next === 1) return outcome;
      space.combine(slope, 1 / (next - share), unknowns, -1 / (next - share), last);
      space.combine(last, 1, unknowns);
      share = next;
      stride = Math.min(longestStride, 1.3 * stride);
    } else if ((stride = (next - share) / 3) < leastStride) return outcome;
  }
}
