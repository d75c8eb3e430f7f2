import { formulaOf } from '../../params/formulas/parse.js';
import { coefficient } from '../../spacetime/variable.js';
import type { Params } from '../../params/table.js';
import {
  add,
  div,
  exp,
  logAbs,
  mul,
  neg,
  pow,
  r,
  radius,
  square,
  sub,
  runtimeConstant,
  z,
} from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar } from '../../symbolic/notation.js';

function holzShape(): Expr {
  const exponent = scalar`- ${square(div(r, runtimeConstant('brill_sr0')))} - ${square(div(z, runtimeConstant('brill_sz0')))}`;
  return scalar`${r} ${r} ${exp(exponent)}`;
}

/** The same on both sides of a hole's throat. De Oliveira and Rodrigues, Phys. Rev. D 86, 064007 (2012), eq. 14. */
function throatShape({ brill_n }: Params): Expr {
  const [eta, centre] = [logAbs(div(mul(2, radius), runtimeConstant('BH1mass'))), runtimeConstant('brill_eta0')];
  const gaussian = (x: Expr): Expr => exp(neg(square(div(x, runtimeConstant('brill_sigma')))));
  return mul(pow(div(r, radius), brill_n), add(gaussian(add(eta, centre)), gaussian(sub(eta, centre))));
}

/** The q of a Brill wave, whose conformal metric is e^(2q) (dr² + dz²) + r² dφ². */
export function brillSeed(params: Params): Expr {
  const shape = params.idata === 'BHBrillWave' ? throatShape(params) : holzShape();
  return formulaOf(params, 'brill_q') ?? mul(coefficient(params, 'brill_a0'), shape);
}
