/** Richardson extrapolation of one number from three resolutions. */

export type Estimate =
  | { readonly verdict: 'converges'; readonly value: number; readonly error: number; readonly order: number }
  | { readonly verdict: 'round-off' | 'oscillates'; readonly value: number; readonly error: number }
  | { readonly verdict: 'not-converging' };

/** At a lower order than this, the differences shrink too slowly to say what the limit is. */
export const leastOrder = 0.5;

/** The horizon finders and the elliptic solver stop at about this relative error. */
const noise = 1e-10;

/** Roache's factor of safety for an order observed on three grids, and for one that is only assumed. */
const safety = { observed: 1.25, assumed: 3 };

/**
 * With q the ratio of the spacings, the observed order is p = ln |(medium - coarse) / (fine - medium)| / ln q, and the
 * limit is fine + (fine - medium) / (q^p - 1).
 */
export function extrapolate([coarse, medium, fine]: readonly number[], ratio: number, expected: number): Estimate {
  const [first, second] = [medium - coarse, fine - medium];
  const floor = noise * Math.abs(fine);
  if (Math.max(Math.abs(first), Math.abs(second)) <= floor) return { verdict: 'round-off', value: fine, error: floor };
  const order = Math.log(Math.abs(first / second)) / Math.log(ratio);
  if (!(order >= leastOrder)) return { verdict: 'not-converging' };
  // If the differences change sign, the error is not yet a single power of the spacing. Only the spread is known.
  if (first * second <= 0) return { verdict: 'oscillates', value: fine, error: Math.max(Math.abs(first), floor) };
  // An order above the scheme's may be a chance cancellation, so the error is not allowed to fall faster.
  const gain = ratio ** Math.min(order, expected);
  const errorOfFine = Math.abs(first) / gain / (gain - 1);
  const factor = Math.abs(order - expected) <= 0.1 * expected ? safety.observed : safety.assumed;
  const value = fine + second / (ratio ** order - 1);
  return { verdict: 'converges', value, error: Math.max(factor * errorOfFine, floor), order };
}
