/** Two equal black holes at rest that join the same two sheets. Misner, Phys. Rev. 118, 1110 (1960). */
import type { Params } from '../../params/table.js';
import { add, div, r, sqrt, square, sub, z } from '../../symbolic/expr.js';
import { flatSpace } from '../initial-data.js';
import type { InitialData } from '../initial-data.js';

/** The images lie on the axis, which the grid staggers, and each is a puncture inside one of the throats. */
export function misner({ misner_mu: mu }: Params): InitialData {
  // The weights fall by e^(-μ) from each image to the next, so this leaves a tail below round-off.
  const count = Math.ceil(-Math.log(Number.EPSILON) / mu) + 1;
  const images = Array.from({ length: count }, (_, n) => (n + 1) * mu).flatMap((nMu) =>
    [1, -1].map((side) => div(1 / Math.sinh(nMu), sqrt(add(square(r), square(sub(z, side / Math.tanh(nMu))))))),
  );
  return { ...flatSpace, psi: add(1, ...images) };
}
