/** The order at which three values converge, at resolutions whose ratios need not be equal. */

type Triple = readonly [number, number, number];

const highestOrder = 20;

/**
 * The p for which the errors go as resolution⁻ᵖ. It is NaN, which meets no target, if the changes differ in sign or no
 * positive p fits them.
 */
export function orderOfConvergence([coarse, medium, fine]: Triple, values: Triple): number {
  const ratio = (values[2] - values[1]) / (values[1] - values[0]);
  const ratioAt = (p: number): number => (fine ** -p - medium ** -p) / (medium ** -p - coarse ** -p);
  let low = 1e-3;
  let high = highestOrder;
  if (!(ratio < ratioAt(low) && ratio > ratioAt(high))) return NaN;
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (ratioAt(middle) > ratio) low = middle;
    else high = middle;
  }
  return low;
}
