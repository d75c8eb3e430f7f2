/** Finds a root or a maximum of a function y(x). Both end after a bounded number of trials, even if y has jumps. */

export interface Trial {
  readonly x: number;
  readonly y: number;
}

const mostTrials = 50;

/**
 * A root between two trials of opposite sign, by Chandrupatla's method: inverse quadratic interpolation where that is
 * safe, and bisection elsewhere. If |dy / d ln x| exceeds `steepest`, the change of sign is taken for a jump, and the
 * trial that is returned has a y that is not small.
 */
export function rootBetween<T extends Trial>(
  attempt: (x: number) => T,
  first: T,
  second: T,
  tolerance: number,
  steepest: number,
): T {
  let [a, b] = [first, second];
  let share = Math.max(0.05, Math.min(0.95, a.y / (a.y - b.y)));
  for (let trials = 0; trials < mostTrials; trials++) {
    const next = attempt(a.x + share * (b.x - a.x));
    const keepsB = next.y > 0 === a.y > 0;
    const c = keepsB ? a : b;
    [a, b] = [next, keepsB ? b : a];
    const limit = 1e-14 * Math.abs(a.x / (b.x - a.x));
    const isJump = Math.abs((b.y - a.y) * a.x) > steepest * Math.abs(b.x - a.x);
    if (!(Math.abs(a.y) > tolerance) || limit > 0.5 || isJump) break;
    const xi = (a.x - b.x) / (c.x - b.x);
    const phi = (a.y - b.y) / (c.y - b.y);
    const inverseQuadratic =
      (a.y / (b.y - a.y)) * (c.y / (b.y - c.y)) +
      ((c.x - a.x) / (b.x - a.x)) * (a.y / (c.y - a.y)) * (b.y / (c.y - b.y));
    share = phi ** 2 < xi && (1 - phi) ** 2 < 1 - xi ? inverseQuadratic : 0.5;
    share = Math.max(limit, Math.min(1 - limit, share));
  }
  return Math.abs(a.y) < Math.abs(b.y) ? a : b;
}

const goldenShare = (3 - Math.sqrt(5)) / 2;
const goldenTrials = 18;

/** Golden-section search for the maximum that three trials bracket. It stops early once y is positive. */
export function climb<T extends Trial>(attempt: (x: number) => T, left: T, middle: T, right: T): T {
  let [near, best, far] = [left, middle, right];
  for (let trials = 0; trials < goldenTrials && best.y <= 0; trials++) {
    if (Math.abs(near.x - best.x) > Math.abs(far.x - best.x)) [near, far] = [far, near];
    const next = attempt(best.x + goldenShare * (far.x - best.x));
    if (next.y > best.y) [near, best] = [best, next];
    else far = next;
  }
  return best;
}
