/** Damping rates that fall off with distance, so that a coarse base grid does not limit them. */
import type { Params } from '../params/core.js';
import { hasValue } from '../params/reads.js';
import { add, div, max, mul, neg, radius, runtimeConstant, sqrt, square, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { timeStep } from './equation.js';
import { coefficient } from './variable.js';

/** Under `dampingradius`, the most that a rate times the time step can be. The equations double some rates. */
export const mostDampingPerStep = 0.5;

/**
 * The damping rate of this name. With R0 = `dampingradius`, it is divided by √(1 + R² / R0²). A coarse level also has
 * points near the origin, whose values a finer level replaces. The cap keeps its step stable there too.
 */
export function dampingRate<Name extends string>(
  params: Params & Readonly<Record<NoInfer<Name>, number>>,
  name: Name,
): Expr {
  const rate = coefficient<Name>(params, name);
  if (rate === zero || hasValue(params, 'dampingradius', 0)) return rate;
  const faded = div(rate, sqrt(add(1, square(div(radius, runtimeConstant('dampingradius'))))));
  // min(a, b) = -max(-a, -b).
  return neg(max(neg(faded), div(mul(-1, mostDampingPerStep), timeStep)));
}
