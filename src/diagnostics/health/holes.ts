/** Tells a kernel where the black holes are. No check holds inside one, since the grids do not resolve it there. */
import type { Sweep } from '../../mesh/sweep.js';
import { smoothStep } from '../../mesh/quadrature.js';
import type { Outline } from '../../model/callback.js';
import { range } from '../../kernel/stencil.js';
import { meanCurvature } from '../../spacetime/geometry.js';
import type { System } from '../../spacetime/system.js';
import { partial } from '../../symbolic/axisymmetry.js';
import { abs, add, div, max, mul, neg, r, runtimeConstant, select, sqrt, square, sub, z } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, tensor } from '../../symbolic/notation.js';

/** The most horizons that a search finds. */
export const mostOutlines = 3;

/** At the horizon of a puncture ψ = 2 at first. Under 1+log slicing the lapse there settles between 0.3 and 0.4. */
const atHorizon = { psi: 2, lapse: 0.3 };

/** A Gamma driver brings ψ at the horizon down to about 1.3. The most compact stable stars have less than this. */
const strongPsi = 1.25;

/**
 * The expansion of outgoing light on the surfaces of constant ψ, times |∇φ|². With their normal n = -∇φ / |∇φ|, it is
 * Θ = ψ⁻² (D̃_i n^i - 4 |∇φ|) + Ã_ij n^i n^j - 2/3 K. They are taken for spheres about a puncture, of radius
 * R = (ψ - 1) / |∇ψ|, so that D̃_i n^i = 2 / R. That needs no second derivatives, which are noisy inside a hole.
 */
function levelExpansion({ slice }: System): Expr {
  const { phi, psiTo } = slice.conformalFactor;
  const up = tensor('i')`${slice.connection.inverse}^ij ${partial(phi)}_j`;
  const slope2 = scalar`${up}^i ${partial(phi)}_i`;
  const spreading = mul(psiTo(-2), sqrt(abs(slope2)), sub(div(2, sub(1, psiTo(-1))), 4));
  return scalar`
    ${slope2} (${spreading} - 2/3 ${meanCurvature(slice)}) + ${up}^i ${slice.traceFreeCurvature.tensor}_ij ${up}^j`;
}

/** The square of the distance from the centre of an outline, in units of its size. */
const squaredDistance = (n: number): Expr =>
  add(
    square(mul(r, runtimeConstant(`outline${n}.perRadius`))),
    square(mul(sub(z, runtimeConstant(`outline${n}.centre`)), runtimeConstant(`outline${n}.perHalfHeight`))),
  );

/**
 * Positive within an outline. A hole that no search has found is told by a large ψ, by a collapsed lapse, or by light
 * that cannot get out of a strong field.
 */
export function insideHoles(system: System): Expr {
  const { slice } = system;
  const psi2 = slice.conformalFactor.psiTo(2);
  return max(
    sub(psi2, atHorizon.psi ** 2),
    select(sub(psi2, strongPsi ** 2), neg(levelExpansion(system)), 0),
    sub(atHorizon.lapse, slice.lapse.tensor.at()),
    ...range(0, mostOutlines - 1).map((n) => sub(runtimeConstant(`outline${n}.isThere`), squaredDistance(n))),
  );
}

/**
 * Rises from 0 in the holes to 1 a few of their radii away, gently enough for integrals of its gradient. It leaves a
 * star nearly whole. A filled hole shows neither in ψ nor in the lapse, so the
 * first outline must be set to it.
 */
export function clearOfHoles({ slice, isFilled }: System): Expr {
  return mul(
    smoothStep(div(sub(1.9, slice.conformalFactor.psiTo(1)), 0.7)),
    smoothStep(div(sub(slice.lapse.tensor.at(), 0.2), 0.5)),
    isFilled ? smoothStep(sub(sqrt(squaredDistance(0)), 1)) : 1,
  );
}

export function setOutlines(sweep: Sweep, outlines: readonly Outline[]): void {
  for (let n = 0; n < mostOutlines; n++) {
    const { centre, radius, halfHeight } = outlines[n] ?? { centre: 0, radius: Infinity, halfHeight: Infinity };
    sweep.set(`outline${n}.isThere`, Number(n < outlines.length)).set(`outline${n}.centre`, centre);
    sweep.set(`outline${n}.perRadius`, 1 / radius).set(`outline${n}.perHalfHeight`, 1 / halfHeight);
  }
}
