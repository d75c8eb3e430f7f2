/** Interpolation of seventh order with two continuous derivatives, so that root finders see no steps. */
import { range, weights } from '../kernel/stencil.js';

export const windowSize = 8;
export const windowReach = windowSize / 2;

/** Taylor coefficients about t = 0, for each point of a window, of the polynomial through seven of its points. */
const polynomialThrough = (first: number): number[][] =>
  range(1 - windowReach, windowReach).map((point) =>
    range(0, windowSize - 2).map((power) => {
      const factorial = range(1, power).reduce((a, b) => a * b, 1);
      return (weights(range(first, first + windowSize - 2), 0, power)[point - first] ?? 0) / factorial;
    }),
  );

// Between t = 0 and 1, the polynomial centred on one end gives way to that centred on the other, by 3t² - 2t³.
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
  readonly value = new Float64Array(windowSize);
  /** Per cell. */
  readonly slope = new Float64Array(windowSize);

  /** `index` need not be whole. Near `lowest` and `end` the window stays inside them, and is one-sided. */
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
      let [value, slope] = [0, 0];
      for (let at = (point + 1) * terms - 1; at >= point * terms; at--) {
        slope = slope * t + value;
        value = value * t + coefficients[at];
      }
      this.value[point] = value;
      this.slope[point] = slope;
    }
  }
}
