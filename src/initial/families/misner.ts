/** Two equal black holes at rest that join the same two sheets. Misner, Phys. Rev. 118, 1110 (1960). */
import { real } from '../../params/entry.js';
import type { Expr } from '../../symbolic/node.js';
import { title } from '../black-holes.js';
import { exactData } from '../family.js';
import { add, div, r, sqrt, square, sub, z } from '../../symbolic/expr.js';
import { sum } from '../../arithmetic.js';
import { range } from '../../kernel/stencil.js';
import type { HoleOutline } from '../../model/advice.js';

/**
 * ψ = 1 + Σ (1 / R₊ + 1 / R₋) / sinh nμ, over n = 1, 2, ..., where R± is the distance from z = ±coth nμ on the axis.
 * Each term is an image: a puncture inside one of the throats. No grid point lies on the axis, so none meets one.
 */
export function misnerPsi(mu: number): Expr {
  // The weights fall by e^(-μ) from each image to the next, so this leaves a tail below round-off.
  const count = Math.ceil(-Math.log(Number.EPSILON) / mu) + 1;
  const images = Array.from({ length: count }, (_, n) => (n + 1) * mu).flatMap((nMu) =>
    [1, -1].map((side) => div(1 / Math.sinh(nMu), sqrt(add(square(r), square(sub(z, side / Math.tanh(nMu))))))),
  );
  return add(1, ...images);
}

/** Each hole has half of the ADM mass, which is 4 Σ 1 / sinh nμ. Below μ = 1 the two are one nearly round hole. */
function holesOf(mu: number): HoleOutline[] {
  const mass = 2 * sum(range(1, Math.ceil(10 / mu)).map((n) => 1 / Math.sinh(n * mu)));
  if (mu < 1) return [{ mass: 2 * mass, z: 0, radius: mass / 2 }];
  return [1, -1].map((side) => ({ mass, z: side / Math.tanh(mu), radius: 1 / Math.sinh(mu) }));
}

export const misner = exactData({
  name: 'Misner',
  title,
  summary: 'Two equal black holes at rest, joined by a wormhole.',
  parameters: {
    misner_mu: real({
      default: 2,
      min: 0.1,
      max: 20,
      because:
        'below that range the series for psi needs thousands of terms, and above it no grid resolves the throats',
      isNew: true,
      help: "Misner's separation parameter. The throats are centred at z = ±coth(mu), with radius 1/sinh(mu).",
    }),
  },
  // The first term of the series for the mass of one hole.
  holes: ({ misner_mu }) => [{ mass: 2 / Math.sinh(misner_mu) }],
  advice: ({ misner_mu }) => ({ hasPulse: false, radiates: true, holes: holesOf(misner_mu) }),
  data: ({ misner_mu }) => ({ psi: misnerPsi(misner_mu) }),
});
