/** Weights of finite differences and interpolation, of any order, from the polynomial through the points. */

/** The whole numbers from `from` to `to`, both included. */
export function range(from: number, to: number): number[] {
  const numbers: number[] = [];
  for (let n = 0; n <= to - from; n++) numbers.push(from + n);
  return numbers;
}

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** Π (at - other) / (point - other), over the other points. */
function lagrangeWeight(points: readonly number[], point: number, at: number): number {
  let numerator = 1;
  let denominator = 1;
  for (let n = 0; n < points.length; n++) {
    if (points[n] === point) continue;
    numerator *= at - points[n];
    denominator *= point - points[n];
  }
  // Adding 0 keeps the sign off a weight of zero.
  return (numerator + 0) / denominator;
}

/** The weights that give the `derivative`-th derivative at `at` from values at `points`. */
export function weights(points: readonly number[], at: number, derivative = 0): number[] {
  if (derivative === 0) return points.map((point) => lagrangeWeight(points, point, at));
  return points.map((point) => {
    // The Taylor coefficients about `at` of this point's Lagrange polynomial, Π (x - other) / (point - other). Dividing
    // last keeps whole numbers exact for as long as possible.
    const taylor = [1];
    let denominator = 1;
    for (const other of points) {
      if (other === point) continue;
      taylor.push(0);
      for (let n = taylor.length - 1; n >= 0; n--) taylor[n] = taylor[n] * (at - other) + (n > 0 ? taylor[n - 1] : 0);
      denominator *= point - other;
    }
    return (factorial(derivative) * (taylor[derivative] ?? 0)) / denominator;
  });
}

/** How many points the stencils read on each side. Dissipation and upwinding reach one further than derivatives do. */
export const ghostWidthForOrder = (order: number): number => order / 2 + 1;

/** Each list has the weights of a centred stencil at 0, 1, 2 ... points to the right, for unit spacing. */
export interface Stencils {
  /** The first derivative. The weights on the left have the opposite sign. */
  readonly first: readonly number[];
  /** A symmetric difference whose derivative is the leading error of `first`: -δ⁴ f / 30 at order four. */
  readonly firstError: readonly number[];
  /** The second derivative. */
  readonly second: readonly number[];
  /** The difference of Kreiss-Oliger dissipation, scaled so that its central weight is -1. */
  readonly damping: readonly number[];
  /** An upwind derivative is `first` ± `upwindDamping` × `damping`. */
  readonly upwindDamping: number;
}

const stencilsByOrder = new Map<number, Stencils>();

export function stencilsOf(order: number): Stencils {
  const stencils = stencilsByOrder.get(order) ?? deriveStencils(order);
  stencilsByOrder.set(order, stencils);
  return stencils;
}

function deriveStencils(order: number): Stencils {
  const reach = ghostWidthForOrder(order);
  const centred = (half: number, derivative: number): number[] =>
    weights(range(-half, half), 0, derivative).slice(half);
  const highest = centred(reach, 2 * reach);
  const lopsided = weights(range(2 - reach, reach), 0, 1);
  const first = centred(reach - 1, 1);
  // The size of that error is what `first` gives at x = 0 for x^(order + 1) / (order + 1)!, in place of zero.
  const errorSize = first.reduce((total, weight, n) => total + 2 * weight * n ** (order + 1), 0) / factorial(order + 1);
  return {
    first,
    firstError: centred(reach - 1, order).map((weight) => errorSize * weight),
    second: centred(reach - 1, 2),
    damping: highest.map((weight) => -weight / highest[0]),
    upwindDamping: -lopsided[reach - 2],
  };
}

/** The size of a symmetric stencil's result on the shortest wave of the grid, f_n = (-1)^n. */
export const shortestWave = (weights: readonly number[]): number =>
  Math.abs(weights.reduce((total, weight, n) => total + (n === 0 ? 1 : 2) * (-1) ** n * weight, 0));
