/** Kerr in quasi-isotropic coordinates. Brandt and Seidel, Phys. Rev. D 54, 1403 (1996). */
import type { Params } from '../../params/table.js';
import { symmetricFrom, vectorFrom } from '../../symbolic/axisymmetry.js';
import {
  abs,
  div,
  one,
  pow,
  r,
  radius as R,
  reciprocal,
  sqrt,
  square,
  runtimeConstant,
  z,
  zero,
} from '../../symbolic/expr.js';
import { scalar } from '../../symbolic/notation.js';
import { flatSpace } from '../initial-data.js';
import type { InitialData } from '../initial-data.js';

export function kerr({ ilapse, ishift }: Params): InitialData {
  const [M, a] = [runtimeConstant('BH1mass'), runtimeConstant('BH1spin')];
  const a2 = square(a);
  const [sin2, cos2] = [square(div(r, R)), square(div(z, R))];
  const image = scalar`1/4 (${M} ${M} - ${a2}) ${reciprocal(R)}`;
  const rBL = scalar`${R} + ${M} + ${image}`;
  const rBL2 = square(rBL);
  // The root of Boyer and Lindquist's Δ that changes sign at the throat, as the smooth K_ij needs.
  const rootDelta = scalar`${R} - ${image}`;
  const rho2 = scalar`${rBL2} + ${a2} ${cos2}`;
  const Sigma = scalar`(${rBL2} + ${a2}) (${rBL2} + ${a2}) - ${a2} ${square(rootDelta)} ${sin2}`;
  const psi4 = div(rho2, square(R));
  const lapsePerRootDelta = sqrt(div(rho2, Sigma));

  // K_iφ = γ_φφ ∂_i β^φ / 2α. These are Ã_Rφ / r² and Ã_θφ / (z r³), which stay finite on the axis.
  const common = scalar`${a} ${M} ${lapsePerRootDelta} ${pow(rho2, -3)} ${reciprocal(R)}`;
  const radial = scalar`${common} (2 ${rBL2} (${rBL2} + ${a2}) + ${rho2} (${rBL2} - ${a2}))`;
  const polar = scalar`-2 ${common} ${a2} ${rBL} ${rootDelta} ${reciprocal(R)}`;
  const C1 = scalar`(${radial} + ${z} ${z} ${polar} ${reciprocal(R)}) ${reciprocal(R)}`;
  const C2 = scalar`${z} (${radial} - ${r} ${r} ${polar} ${reciprocal(R)}) ${reciprocal(R)}`;

  return {
    ...flatSpace,
    psi: pow(psi4, 1 / 4),
    metric: symmetricFrom({ A: one, B: one, H: div(Sigma, square(rho2)), C: zero, C1: zero, C2: zero }),
    trace: zero,
    traceFreeCurvature: symmetricFrom({ A: zero, B: zero, H: zero, C: zero, C1, C2 }),
    lapse: ilapse === 'quiso_kerr' ? scalar`${abs(rootDelta)} ${lapsePerRootDelta}` : flatSpace.lapse,
    shift:
      ishift === 'quiso_kerr'
        ? vectorFrom({ r: zero, z: zero, p: scalar`-2 ${a} ${M} ${rBL} ${reciprocal(Sigma)}` })
        : flatSpace.shift,
  };
}
