/** What one time step does to a solution of ∂t u = λ u. This decides whether the integrator is stable. */
import { range } from '../kernel/stencil.js';
import type { Params } from '../params/core.js';

/**
 * The largest stable |λ dt| of each integrator: for waves, where λ is imaginary, and for decay, where it is negative.
 */
export const stableReach = { rk4: { waves: 2 * Math.SQRT2, decay: 2.785 }, icn: { waves: 2, decay: 2 } };

/**
 * The factor |P(λ dt)| by which a step changes |u|, given the real and imaginary parts of λ dt. For Runge-Kutta, P(x) =
 * 1 + x + x²/2 + x³/6 + x⁴/24. For Crank-Nicolson it is 1 + x + x²/2 + x³/4 + ..., a term for each iteration.
 */
export function amplificationOf({ integrator, icniter }: Params): (real: number, imaginary: number) => number {
  const coefficients =
    integrator === 'rk4' ? [1, 1, 1 / 2, 1 / 6, 1 / 24] : [1, ...range(1, icniter).map((power) => 2 ** (1 - power))];
  const highestFirst = coefficients.toReversed();
  return (real, imaginary) => {
    let x = 0;
    let y = 0;
    for (const coefficient of highestFirst) {
      const nextX = x * real - y * imaginary + coefficient;
      y = x * imaginary + y * real;
      x = nextX;
    }
    return Math.hypot(x, y);
  };
}
