/**
 * Interpolation of seventh order whose result has two continuous derivatives. Plain Lagrange interpolation has a kink
 * wherever its stencil moves on by a point, which would upset the root finders.
 */
import { range, weights } from '../kernel/stencil.js';

/** The window is the stencil: the points that one interpolation reads. */
export const windowSize = 8;
export const windowReach = windowSize / 2;

/**
 * The polynomial through seven points from `first` on, as the Taylor coefficients about t = 0 of each point's weight.
 */
function polynomialThrough(first: number): number[][] {
  const byPower = range(0, windowSize - 2).map((power) => {
    const factorial = range(1, power).reduce((a, b) => a * b, 1);
    return weights(range(first, first + windowSize - 2), 0, power).map((weight) => weight / factorial);
  });
  return range(1 - windowReach, windowReach).map((point) => byPower.map((ofPoints) => ofPoints[point - first] ?? 0));
}

// Between the points at t = 0 and 1, the result is (1 - s) left + s right, with s = 3t² - 2t³. `left` is the polynomial
// centred on t = 0, and `right` that centred on t = 1.
const [left, right] = [polynomialThrough(1 - windowReach), polynomialThrough(2 - windowReach)];
const terms = windowSize + 2;
const coefficients = Float64Array.from(
  left.flatMap((near, point) => {
    const gap = (power: number): number => (right[point][power] ?? 0) - (near[power] ?? 0);
    return range(0, terms - 1).map((power) => (near[power] ?? 0) + 3 * gap(power - 2) - 2 * gap(power - 3));
  }),
);

export class Window {
  /** The index of the first point. */
  first = 0;
  /** The weights that give the value. */
  readonly value = new Float64Array(windowSize);
  /** The weights that give the derivative with respect to the index. */
  readonly slope = new Float64Array(windowSize);

  /**
   * Finds the weights at a fractional `index`. The window stays within [lowest, end), so near those it is one-sided.
   */
  moveTo(index: number, lowest: number, end: number): void {
    const centred = Math.floor(index) + 1 - windowReach;
    this.first = Math.max(lowest, Math.min(centred, end - windowSize));
    if (this.first !== centred || centred + windowSize > end) {
      const points = range(this.first, Math.min(end, this.first + windowSize) - 1);
      this.value.fill(0).set(weights(points, index));
      this.slope.fill(0).set(weights(points, index, 1));
      return;
    }
    const t = index - Math.floor(index);
    for (let point = 0; point < windowSize; point++) {
      let value = 0;
      let slope = 0;
      for (let at = (point + 1) * terms - 1; at >= point * terms; at--) {
        slope = slope * t + value;
        value = value * t + coefficients[at];
      }
      this.value[point] = value;
      this.slope[point] = slope;
    }
  }
}
