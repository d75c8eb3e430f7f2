/** The fastest waves on a grid, which limit the time step. */
import { shortestWave } from '../kernel/stencil.js';
import type { Stencils } from '../kernel/stencil.js';
import type { Params } from '../params/core.js';

/**
 * The largest eigenvalue of -(∂r² + ∂r / r - m² / r²) at unit spacing, by power iteration. Components that turn
 * m times about the axis see that operator, and for m = 2 the point next to the axis sets the limit.
 */
export function radialEigenvalue({ first, second }: Stencils, m: number): number {
  const reach = second.length;
  const values = Array.from({ length: 16 }, (_, n) => (-1) ** n / (n + 1));
  // The last iterate, with its mirror image before it and zeros after it.
  const previous = new Float64Array(values.length + 2 * reach);
  let size = 1;
  for (let iteration = 0; iteration < 60; iteration++) {
    for (let n = 0; n < values.length; n++) previous[reach + n] = values[n] / size;
    for (let n = 0; n < reach; n++) previous[reach - 1 - n] = (-1) ** m * previous[reach + n];
    for (let n = 0; n < values.length; n++) {
      const r = n + 0.5;
      let total = (second[0] - (m / r) ** 2) * previous[reach + n];
      for (let k = 1; k < reach; k++) {
        const outer = previous[reach + n + k];
        const inner = previous[reach + n - k];
        total += second[k] * (outer + inner) + (first[k] * (outer - inner)) / r;
      }
      values[n] = total;
    }
    size = Math.hypot(...values);
  }
  return Math.max(size, shortestWave(second));
}

/** Beyond eta = 2, violations of the constraints outrun light. */
export const constraintSpeedSquared = ({ formulation, eta }: Params): number =>
  Math.max(1, formulation === 'bssn' ? (2 * eta - 1) / 3 : eta / 2);
