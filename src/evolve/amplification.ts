/** What one time step does to a solution of ∂t u = λ u. */
import { range } from '../kernel/stencil.js';
import type { Params } from '../params/core.js';

/** How far each integrator's stable region reaches in λ dt, along the imaginary and the negative real axis. */
export const stableReach = { rk4: { waves: 2 * Math.SQRT2, decay: 2.785 }, icn: { waves: 2, decay: 2 } };

/** The factor by which a step changes |u|, given the real and the imaginary part of λ dt. It is a polynomial in λ dt. */
export function amplificationOf({ integrator, icniter }: Params): (real: number, imaginary: number) => number {
  const coefficients =
    integrator === 'rk4' ? [1, 1, 1 / 2, 1 / 6, 1 / 24] : [1, ...range(1, icniter).map((power) => 2 ** (1 - power))];
  const highestFirst = coefficients.toReversed();
  return (real, imaginary) => {
    let [x, y] = [0, 0];
    for (const coefficient of highestFirst) [x, y] = [x * real - y * imaginary + coefficient, x * imaginary + y * real];
    return Math.hypot(x, y);
  };
}
