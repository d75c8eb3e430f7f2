/**
 * Kerr in quasi-isotropic coordinates. Brandt and Seidel, Phys. Rev. D 54, 1403 (1996).
 *
 *   dl² = ψ⁴ (dr² + dz² + r² (Σ / ρ⁴) dφ²),   ψ⁴ = ρ² / R²,   α = ρ √(Δ / Σ),   β^φ = -2 a M r_BL / Σ.
 */
import type { SliceData } from '../../model/initial-data.js';
import type { ParamsWith } from '../../model/module.js';
import type { InputProblems } from '../../params/input-problems.js';
import { BH1mass, BH1spin, title } from '../black-holes.js';
import { exactData } from '../family.js';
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

const parameters = { BH1mass, BH1spin };
type Params = ParamsWith<typeof parameters>;

function data(): Partial<SliceData> {
  const M = runtimeConstant('BH1mass');
  const a = runtimeConstant('BH1spin');
  const a2 = square(a);
  const [sin2, cos2] = [square(div(r, R)), square(div(z, R))];
  // Boyer and Lindquist's radius is r_BL = R + M + (M² - a²) / 4R.
  const image = scalar`1/4 (${M} ${M} - ${a2}) ${reciprocal(R)}`;
  const rBL = scalar`${R} + ${M} + ${image}`;
  const rBL2 = square(rBL);
  // √Δ = R - (M² - a²) / 4R. This root changes sign at the throat, which keeps K_ij smooth there.
  const rootDelta = scalar`${R} - ${image}`;
  // ρ² = r_BL² + a² cos²θ.
  const rho2 = scalar`${rBL2} + ${a2} ${cos2}`;
  // Σ = (r_BL² + a²)² - a² Δ sin²θ.
  const Sigma = scalar`(${rBL2} + ${a2}) (${rBL2} + ${a2}) - ${a2} ${square(rootDelta)} ${sin2}`;
  const psi4 = div(rho2, square(R));
  const lapsePerRootDelta = sqrt(div(rho2, Sigma));

  // K_iφ = γ_φφ ∂_i β^φ / 2α. `radial` is Ã_Rφ / r² and `polar` is Ã_θφ / (z r³). Both are finite on the axis.
  const common = scalar`${a} ${M} ${lapsePerRootDelta} ${pow(rho2, -3)} ${reciprocal(R)}`;
  const radial = scalar`${common} (2 ${rBL2} (${rBL2} + ${a2}) + ${rho2} (${rBL2} - ${a2}))`;
  const polar = scalar`-2 ${common} ${a2} ${rBL} ${rootDelta} ${reciprocal(R)}`;
  // In cylindrical coordinates, C1 = Ã_rφ / r³ and C2 = Ã_zφ / r².
  const C1 = scalar`(${radial} + ${z} ${z} ${polar} ${reciprocal(R)}) ${reciprocal(R)}`;
  const C2 = scalar`${z} (${radial} - ${r} ${r} ${polar} ${reciprocal(R)}) ${reciprocal(R)}`;

  return {
    psi: pow(psi4, 1 / 4),
    metric: symmetricFrom({ A: one, B: one, H: div(Sigma, square(rho2)), C: zero, C1: zero, C2: zero }),
    trace: zero,
    traceFreeCurvature: symmetricFrom({ A: zero, B: zero, H: zero, C: zero, C1, C2 }),
    lapse: scalar`${abs(rootDelta)} ${lapsePerRootDelta}`,
    shift: vectorFrom({ r: zero, z: zero, p: scalar`-2 ${a} ${M} ${rBL} ${reciprocal(Sigma)}` }),
  };
}

function check({ angmom, BH1mass, BH1spin }: Params, problems: InputProblems): void {
  if (!angmom && problems.isValid('angmom')) {
    problems.error('idata', 'idata = kerr rotates, so it needs the azimuthal metric components. Set angmom = .true.');
  }
  if (Math.abs(BH1spin) >= BH1mass && problems.isValid('BH1mass', 'BH1spin')) {
    problems.error(
      'BH1spin',
      `BH1spin = ${BH1spin} must be smaller in size than BH1mass = ${BH1mass}: the horizon of Kerr shrinks to the ` +
        'puncture at |a| = M, and beyond that the singularity is naked. BH1spin is a = J/M.',
    );
  }
}

export const kerr = exactData({
  name: 'kerr',
  title,
  summary: 'A spinning black hole, in quasi-isotropic coordinates.',
  parameters,
  ownLapse: 'quiso_kerr',
  ownShift: 'quiso_kerr',
  holes: (params) => [{ mass: params.BH1mass, spin: Math.abs(params.BH1spin) / params.BH1mass }],
  advice: () => ({ hasPulse: false, choices: [{ reason: 'The hole rotates.', values: { angmom: true } }] }),
  check,
  data,
});
