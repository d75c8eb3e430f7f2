/** The fastest waves on a grid, which limit the time step. */
import { shortestWave } from '../kernel/stencil.js';
import type { Stencils } from '../kernel/stencil.js';
import type { Params } from '../params/core.js';

/**
 * The largest eigenvalue of -(∂r² + ∂r / r - m² / r²) at unit spacing, by power iteration. Components that turn
 * m times about the axis see that operator, and for m = 2 the point next to the axis sets the limit.
 */
export function radialEigenvalue({ first, second }: Stencils, m: number): number {
  let values = Array.from({ length: 16 }, (_, n) => (-1) ** n / (n + 1));
  let size = 1;
  for (let iteration = 0; iteration < 60; iteration++) {
    const previous = values.map((value) => value / size);
    const at = (n: number): number => (n < 0 ? (-1) ** m * previous[-1 - n] : (previous[n] ?? 0));
    values = previous.map((value, n) => {
      const r = n + 0.5;
      let total = (second[0] - (m / r) ** 2) * value;
      for (let k = 1; k < second.length; k++)
        total += second[k] * (at(n + k) + at(n - k)) + (first[k] * (at(n + k) - at(n - k))) / r;
      return total;
    });
    size = Math.hypot(...values);
  }
  return Math.max(size, shortestWave(second));
}

/** Beyond eta = 2, violations of the constraints outrun light. */
export const constraintSpeedSquared = ({ formulation, eta }: Params): number =>
  Math.max(1, formulation === 'bssn' ? (2 * eta - 1) / 3 : eta / 2);
