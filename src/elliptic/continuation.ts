/** Follows a family of solutions from one that is known to one that no guess would find. */
import type { EllipticSolver, Outcome } from './solver.js';

const leastStride = 1e-3;

/**
 * The solver holds the solution at a share of 0, and is left with that at 1. Each guess is extrapolated from the last
 * two solutions, and a stride that fails is shortened.
 */
export function continued(
  { space, unknowns }: EllipticSolver,
  solveAt: (share: number) => Outcome,
  firstStride: number,
  longestStride = 1,
): Outcome {
  const [last, slope] = [space.create(), space.create()];
  space.combine(last, 1, unknowns);
  for (let share = 0, stride = Math.min(1, firstStride); ;) {
    const next = Math.min(1, share + stride);
    space.combine(unknowns, 1, last, next - share, slope);
    const outcome = solveAt(next);
    if (outcome.hasConverged) {
      if (next === 1) return outcome;
      space.combine(slope, 1 / (next - share), unknowns, -1 / (next - share), last);
      space.combine(last, 1, unknowns);
      [share, stride] = [next, Math.min(longestStride, 1.3 * stride)];
    } else if ((stride = (next - share) / 3) < leastStride) return outcome;
  }
}
