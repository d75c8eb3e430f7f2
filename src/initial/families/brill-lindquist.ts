/** Black holes at rest, with a flat conformal metric. Brill and Lindquist, Phys. Rev. 131, 471 (1963). */
import type { Params } from '../../params/table.js';
import { add, div, mul, neg, r, radius, sqrt, square, sub, runtimeConstant, z } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { flatSpace } from '../initial-data.js';
import type { InitialData } from '../initial-data.js';

export function schwarzschild({ ilapse }: Params): InitialData {
  const potential = div(mul(0.5, runtimeConstant('BH1mass')), radius);
  const psi = add(1, potential);
  return { ...flatSpace, psi, lapse: ilapse === 'isotropic' ? div(sub(1, potential), psi) : flatSpace.lapse };
}

export interface Puncture {
  /** Whose parameters it has. */
  readonly number: 1 | 2;
  /** -1 for a mirror image. */
  readonly side: 1 | -1;
  readonly height: Expr;
}

export function puncturesOf({ N_BH, eqsym, duplicate_bhs }: Params): Puncture[] {
  const holes = ([1, 2] as const)
    .slice(0, N_BH)
    .map((number): Puncture => ({ number, side: 1, height: runtimeConstant(`BH${number}Z`) }));
  const images = holes.map(({ number, height }): Puncture => ({ number, side: -1, height: neg(height) }));
  return eqsym && duplicate_bhs ? [...holes, ...images] : holes;
}

export const distanceFrom = ({ height }: Puncture): Expr => sqrt(add(square(r), square(sub(z, height))));

export function brillLindquist(params: Params): InitialData {
  const potentials = puncturesOf(params).map((puncture) =>
    div(mul(0.5, runtimeConstant(`BH${puncture.number}mass`)), distanceFrom(puncture)),
  );
  return { ...flatSpace, psi: add(1, ...potentials) };
}
