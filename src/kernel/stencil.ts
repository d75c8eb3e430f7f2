/** Weights of finite differences and interpolation, of any order, from the polynomial through the points. */

export const range = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(0, to - from + 1) }, (_, n) => from + n);

const factorial = (n: number): number => range(1, n).reduce((total, factor) => total * factor, 1);

/** The weights that give the `derivative`-th derivative at `at` from values at `points`. */
export function weights(points: readonly number[], at: number, derivative = 0): number[] {
  return points.map((point) => {
    // Taylor coefficients about `at` of this point's Lagrange polynomial; whole numbers stay exact until the division.
    let taylor = [1];
    let denominator = 1;
    for (const other of points) {
      if (other === point) continue;
      const previous = taylor;
      taylor = [...previous, 0].map((coefficient, n) => coefficient * (at - other) + (previous[n - 1] ?? 0));
      denominator *= point - other;
    }
    return (factorial(derivative) * (taylor[derivative] ?? 0)) / denominator;
  });
}

/** Points on each side that the scheme reads: dissipation and upwinding reach one further than derivatives. */
export const haloWidth = (order: number): number => order / 2 + 1;

/** Weights at distances 0, 1, 2 ... on the positive side of a centred stencil. */
export interface Stencils {
  readonly first: readonly number[];
  /** A symmetric difference whose derivative is the leading error of `first`. */
  readonly firstError: readonly number[];
  readonly second: readonly number[];
  /** The Kreiss-Oliger difference, with central weight -1. */
  readonly damping: readonly number[];
  /** The part of an upwind derivative that is even under reflection, as a multiple of `damping`. */
  readonly upwindDamping: number;
}

export function stencilsOf(order: number): Stencils {
  const reach = haloWidth(order);
  const centred = (half: number, derivative: number): number[] =>
    weights(range(-half, half), 0, derivative).slice(half);
  const highest = centred(reach, 2 * reach);
  const lopsided = weights(range(2 - reach, reach), 0, 1);
  const first = centred(reach - 1, 1);
  // What `first` gives at 0 for x^(order + 1) / (order + 1)!, whose derivative vanishes there.
  const errorSize = first.reduce((total, weight, n) => total + 2 * weight * n ** (order + 1), 0) / factorial(order + 1);
  return {
    first,
    firstError: centred(reach - 1, order).map((weight) => errorSize * weight),
    second: centred(reach - 1, 2),
    damping: highest.map((weight) => -weight / highest[0]),
    upwindDamping: -lopsided[reach - 2],
  };
}

/** The size of what a symmetric stencil gives on a wave that alternates from point to point. */
export const shortestWave = (weights: readonly number[]): number =>
  Math.abs(weights.reduce((total, weight, n) => total + (n === 0 ? 1 : 2) * (-1) ** n * weight, 0));
