import { formulaOf } from '../model/formulas.js';
import { coefficient } from '../model/variable.js';
import type { Params } from '../params/table.js';
import { div, exp, r, square, uniform, z } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar } from '../symbolic/notation.js';

/** The q of a Brill wave, whose conformal metric is e^(2q) (dr² + dz²) + r² dφ². By default that of Holz et al. */
export function brillSeed(params: Params): Expr {
  const exponent = scalar`- ${square(div(r, uniform('brill_sr0')))} - ${square(div(z, uniform('brill_sz0')))}`;
  return formulaOf(params, 'brill_q') ?? scalar`${coefficient(params, 'brill_a0')} ${r} ${r} ${exp(exponent)}`;
}
