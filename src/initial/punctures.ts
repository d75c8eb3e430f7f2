/** Black holes at rest, with a flat conformal metric. Brill and Lindquist, Phys. Rev. 131, 471 (1963). */
import type { Params } from '../params/table.js';
import { add, div, mul, neg, r, radius, sqrt, square, sub, uniform, z } from '../symbolic/expr.js';
import { flatSpace } from './initial-data.js';
import type { InitialData } from './initial-data.js';

export function schwarzschild({ ilapse }: Params): InitialData {
  const potential = div(mul(0.5, uniform('BH1mass')), radius);
  const psi = add(1, potential);
  return { ...flatSpace, psi, lapse: ilapse === 'isotropic' ? div(sub(1, potential), psi) : flatSpace.lapse };
}

export function brillLindquist({ N_BH, eqsym, duplicate_bhs }: Params): InitialData {
  const holes = [1, 2].slice(0, N_BH).map((n) => ({ mass: uniform(`BH${n}mass`), height: uniform(`BH${n}Z`) }));
  const images = eqsym && duplicate_bhs ? holes.map(({ mass, height }) => ({ mass, height: neg(height) })) : [];
  const potentials = [...holes, ...images].map(({ mass, height }) =>
    div(mul(0.5, mass), sqrt(add(square(r), square(sub(z, height))))),
  );
  return { ...flatSpace, psi: add(1, ...potentials) };
}
