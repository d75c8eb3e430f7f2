/**
 * The expansion Θ = D_i s^i + K_ij s^i s^j - K of a surface of revolution, at one point of its curve. The curve runs
 * from the north pole along (cos β, -sin β), so its outward normal in the flat (r, z) plane is (sin β, cos β).
 */
import type { Sampler } from '../../sampling/sampler.js';

export type FieldSource = Pick<Sampler, 'values' | 'dr' | 'dz' | 'spacing' | 'sample'>;

/** The places of the fields that fields.ts defines. */
const [W, RR, RZ, ZZ, H, P_RR, P_RZ, P_ZZ, SPIN_R, SPIN_Z] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const [E_R, E_Z, B_R, B_Z] = [10, 11, 12, 13];

export class Expansion {
  /**
   * ψ² Θ = `stiffness` × (dβ/ds - `marginalTurn`), where s is the flat arc length. So a curve with Θ = 0 turns at the
   * rate dβ/ds = `marginalTurn`.
   */
  stiffness = 0;
  marginalTurn = 0;
  /** dA/ds, and dJ/ds for J = ∮ K_ij φ^i s^j dA / 8π. */
  areaRate = 0;
  spinRate = 0;
  /** dQ/ds, and dA_φ/ds, which is the magnetic flux per unit of s, divided by 2π. */
  chargeRate = 0;
  potentialRate = 0;

  constructor(readonly source: FieldSource) {}

  /** ψ⁻² on the axis. */
  depthAt(z: number): number {
    this.source.sample(0, z);
    return this.source.values[W];
  }

  /** Computes all of the above for a curve that passes through (r, z) at the angle β. */
  moveTo(r: number, z: number, beta: number): void {
    this.source.sample(r, z);
    const { values: q, dr, dz } = this.source;
    const mr = Math.sin(beta);
    const mz = Math.cos(beta);
    const tr = mz;
    const tz = -mr;

    // The unit normal of the conformal metric, with its index up.
    const determinant = q[RR] * q[ZZ] - q[RZ] * q[RZ];
    const tangentSquared = q[RR] * tr * tr + 2 * q[RZ] * tr * tz + q[ZZ] * tz * tz;
    const norm = Math.sqrt(tangentSquared / determinant);
    const sr = (q[ZZ] * mr - q[RZ] * mz) / (determinant * norm);
    const sz = (q[RR] * mz - q[RZ] * mr) / (determinant * norm);

    // Γ_abc t^b t^c, for the tangent t.
    const gammaR = 0.5 * dr[RR] * tr * tr + dz[RR] * tr * tz + (dz[RZ] - 0.5 * dr[ZZ]) * tz * tz;
    const gammaZ = 0.5 * dz[ZZ] * tz * tz + dr[ZZ] * tr * tz + (dr[RZ] - 0.5 * dz[RR]) * tr * tr;

    // The parts of Θ: the curvature along the curve and around the axis, the gradient of ψ, and the extrinsic
    // curvature.
    const alongCurve = -(sr * gammaR + sz * gammaZ) / tangentSquared;
    const aboutAxis = sr / r + (sr * dr[H] + sz * dz[H]) / (2 * q[H]);
    const conformal = -2 * (sr * dr[W] + sz * dz[W]);
    const extrinsic = (q[P_RR] * mr * mr + 2 * q[P_RZ] * mr * mz + q[P_ZZ] * mz * mz) / (norm * norm);
    this.stiffness = 1 / (norm * tangentSquared);
    this.marginalTurn = -(alongCurve + aboutAxis + (conformal + extrinsic) / q[W]) / this.stiffness;

    this.areaRate = (2 * Math.PI * r * Math.sqrt(q[H] * tangentSquared)) / (q[W] * q[W]);
    const twist = q.length > SPIN_R ? (r * r * (q[SPIN_R] * mr + q[SPIN_Z] * mz)) / (norm * q[W]) : 0;
    this.spinRate = (twist * this.areaRate) / (8 * Math.PI);

    if (q.length <= E_R) return;
    const fluxArea = this.areaRate / (norm * q[W]);
    this.chargeRate = (fluxArea * (q[E_R] * mr + q[E_Z] * mz)) / (4 * Math.PI);
    this.potentialRate = (fluxArea * (q[B_R] * mr + q[B_Z] * mz)) / (2 * Math.PI);
  }
}
