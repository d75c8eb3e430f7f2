/** Terms that keep the evolution quiet at a puncture. Both vanish as the grid is refined. docs/axis.md derives them. */
import { punctureNearness, punctureReach } from '../kernel/discretise.js';
import type { Params } from '../params/core.js';
import { differencingOrder } from '../params/scheme.js';
import { dr, dz } from '../symbolic/calculus.js';
import { div, mul, sub, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { Tensor, Y } from '../symbolic/tensor.js';
import { timeStep } from './equation.js';
import { connectionConstraint } from './geometry.js';
import type { Slice } from './slice.js';

/** Near 1 within about `cells` cells of a puncture, where φ is steep, and near 0 far from one. */
const nearness = ({ conformalFactor: { phi } }: Slice, cells: number): Expr =>
  punctureNearness({ r: dr(phi), z: dz(phi) }, cells);

/**
 * Quotients by r² are not dissipated within this many cells of a puncture. With 7 cells and `geodiss = 0.1`, a hole
 * loses four times as much spin.
 */
const undampedCells = 14;

/** The dissipation on a quotient by r². It fades toward a puncture, where such a quotient rightly grows as 1 / R². */
export const quotientDissipation = (slice: Slice, strength: Expr): Expr =>
  mul(strength, sub(1, nearness(slice, undampedCells)));

/** The share of Δ^i - Γ̃^i that a step removes at a puncture. */
const punctureDampingPerStep = 0.5;

/**
 * A term for ∂t Δ^i that vanishes on exact solutions: -κ (Δ^i - Γ̃^i). A puncture keeps breaking that constraint, and
 * what reaches the horizon changes the hole's mass and spin. κ is next to nothing far from a puncture. See docs/axis.md.
 */
export function punctureDamping(params: Params, slice: Slice, isFilled: boolean): Tensor {
  const kappa = mul(div(punctureDampingPerStep, timeStep), nearness(slice, punctureReach(differencingOrder(params))));
  // A filled interior breaks the constraints on purpose. Damping more than the φ component there wrecks a fast hole.
  const isDamped = (i: number): boolean => i === Y || !isFilled;
  return new Tensor('^i', (i) => (isDamped(i) ? mul(-1, kappa, connectionConstraint(slice).at(i)) : zero));
}
