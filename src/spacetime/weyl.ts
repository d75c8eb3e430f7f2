/** The curvature of spacetime, from one slice: the Weyl tensor, and the scalars that are made from it. */
import type { StressEnergy } from './matter-fields.js';
import { partial } from '../symbolic/axisymmetry.js';
import { add, div, mul, one, r, reciprocal, select, sqrt, square, sub, z, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric, tensor } from '../symbolic/notation.js';
import { permutation, symmetrised, Tensor, Y } from '../symbolic/tensor.js';
import { traceFree } from './connection.js';
import { curvaturePowers, meanCurvature, physicalTrace, ricciTensor } from './geometry.js';
import type { Slice } from './slice.js';

export type Complex = Readonly<Record<'re' | 'im', Expr>>;

export interface Weyl {
  /** E_ij, with physical indices down. */
  readonly electric: Tensor;
  /** B_ij, likewise. */
  readonly magnetic: Tensor;
}

/**
 * The electric and magnetic parts of the Weyl tensor:
 *
 *   E_ij = R_ij + K K_ij - K_ik K^k_j - 4π (S_ij + γ_ij (4ρ - S) / 3),
 *   B_ij = ε_i^mn (D_m K_nj - 4π γ_jm J_n).
 *
 * The trace of E_ij is the Hamiltonian constraint, and the antisymmetric part of B_ij is the momentum constraint. Both
 * vanish on an exact solution, so both are removed. That makes the symmetries exact, and takes out ρ and J^i.
 */
export function weylTensor(slice: Slice, matter: StressEnergy): Weyl {
  const { connection, conformalFactor, determinant } = slice;
  const { metric: g, christoffel: Gamma } = connection;
  const { psiTo, phi } = conformalFactor;
  const A = slice.traceFreeCurvature.tensor;
  // E_ij = [R_ij + ψ⁴ (K Ã_ij / 3 - Ã_ik Ã^k_j) - 4π S_ij]^TF.
  const electric = symmetric('ij')`
    ${ricciTensor(slice)}_ij + ${psiTo(4)} (1/3 ${meanCurvature(slice)} ${A}_ij - ${curvaturePowers(slice).squared}_ij)
    - 4 ${Math.PI} ${matter.stress}_ij`;
  // B_ij is the symmetric part of ψ² γ̃_ik [kmn] (∂_m Ã_nj - Γ̃^l_mj Ã_nl + 2 Ã_nj ∂_m φ) / √γ̃.
  const gradient = tensor('mnj')`${partial(A)}_mnj - ${Gamma}^l_mj ${A}_nl + 2 ${partial(phi)}_m ${A}_nj`;
  const curl = tensor('ij')`
    ${div(psiTo(2), sqrt(determinant.tensor.at()))} ${g}_ik (${permutation}^kmn ${gradient}_mnj)`;
  return { electric: traceFree(connection, electric), magnetic: symmetrised(curl) };
}

/**
 * The vectors e_R, e_θ and e_φ, orthonormal in the physical metric and right-handed. Gram-Schmidt makes them from ∂_R,
 * ∂_φ and ∂_θ, in that order. It works in the conformal metric, and a factor ψ⁻² then gives the physical length.
 */
export function sphericalTriad({ metric, conformalFactor }: Slice): Record<'R' | 'theta' | 'phi', Tensor> {
  const dot = (u: Tensor, v: Tensor): Expr => scalar`${u}^i ${metric.tensor}_ij ${v}^j`;
  const unit = (v: Tensor): Tensor => tensor('i')`${reciprocal(sqrt(dot(v, v)))} ${v}^i`;
  const orthogonalTo = (v: Tensor, e: Tensor): Tensor => tensor('i')`${v}^i - ${dot(v, e)} ${e}^i`;
  const physical = (e: Tensor): Tensor => tensor('i')`${conformalFactor.psiTo(-2)} ${e}^i`;
  const R = unit(new Tensor('^i', (i) => [r, zero, z][i]));
  const phi = unit(orthogonalTo(new Tensor('^i', (i) => (i === Y ? one : zero)), R));
  const theta = unit(orthogonalTo(orthogonalTo(new Tensor('^i', (i) => [z, zero, mul(-1, r)][i]), R), phi));
  return { R: physical(R), theta: physical(theta), phi: physical(phi) };
}

/**
 * The Newman-Penrose scalars, for the null vectors (n ± e_R) / √2 and m = (e_θ + i e_φ) / √2. With Q = E - iB,
 *
 *   Ψ0 = Q(m, m),  Ψ1 = -Q(e_R, m) / √2,  Ψ2 = Q(e_R, e_R) / 2,  Ψ3 = Q(e_R, m̄) / √2,  Ψ4 = Q(m̄, m̄).
 */
export function weylScalars(slice: Slice, { electric, magnetic }: Weyl): Complex[] {
  const { R, theta, phi } = sphericalTriad(slice);
  const [E, B] = [electric, magnetic].map((t) => {
    const on = (u: Tensor, v: Tensor): Expr => scalar`${u}^i ${t}_ij ${v}^j`;
    return {
      radial: mul(1 / 2, on(R, R)),
      polar: mul(1 / 2, on(R, theta)),
      axial: mul(1 / 2, on(R, phi)),
      plus: mul(1 / 2, sub(on(theta, theta), on(phi, phi))),
      cross: on(theta, phi),
    };
  });
  return [
    { re: scalar`${E.plus} + ${B.cross}`, im: scalar`${E.cross} - ${B.plus}` },
    { re: scalar`- ${E.polar} - ${B.axial}`, im: scalar`${B.polar} - ${E.axial}` },
    { re: E.radial, im: scalar`- ${B.radial}` },
    { re: scalar`${E.polar} - ${B.axial}`, im: scalar`- ${B.polar} - ${E.axial}` },
    { re: scalar`${E.plus} - ${B.cross}`, im: scalar`- ${E.cross} - ${B.plus}` },
  ];
}

/** T^i_j = γ^ik T_kj. */
const raised = ({ connection, conformalFactor }: Slice, t: Tensor): Tensor =>
  tensor('ij')`${conformalFactor.psiTo(-4)} ${connection.inverse}^ik ${t}_kj`;

const normSquared = ({ re, im }: Complex): Expr => add(square(re), square(im));
const times = (a: Complex, b: Complex): Complex => ({
  re: scalar`${a.re} ${b.re} - ${a.im} ${b.im}`,
  im: scalar`${a.re} ${b.im} + ${a.im} ${b.re}`,
});

/** Below this, |I|² is about to underflow. */
const leastNormSquared = 1e-280;

/**
 * With Q = E - iB, the invariants are I = tr Q² / 2 and J = -tr Q³ / 6. The speciality index S = 27 J² / I³ is 1 for a
 * Kerr hole, and is taken as 1 where I vanishes.
 */
export function weylInvariants(slice: Slice, { electric, magnetic }: Weyl): Record<'I' | 'J' | 'S', Complex> {
  const E = raised(slice, electric);
  const B = raised(slice, magnetic);
  const I = { re: scalar`1/2 (${E}^i_j ${E}^j_i - ${B}^i_j ${B}^j_i)`, im: scalar`- ${E}^i_j ${B}^j_i` };
  const J = {
    re: scalar`1/2 ${B}^i_j ${B}^j_k ${E}^k_i - 1/6 ${E}^i_j ${E}^j_k ${E}^k_i`,
    im: scalar`1/2 ${E}^i_j ${E}^j_k ${B}^k_i - 1/6 ${B}^i_j ${B}^j_k ${B}^k_i`,
  };
  const overI = { re: div(I.re, normSquared(I)), im: div(mul(-1, I.im), normSquared(I)) };
  const ratio = times(J, overI);
  const { re, im } = times(times(ratio, ratio), overI);
  const isCurved = sub(normSquared(I), leastNormSquared);
  // Where I vanishes, Im I stands in for 0. Like Im S it is odd across the equator, and both branches need one parity.
  return { I, J, S: { re: select(isCurved, mul(27, re), 1), im: select(isCurved, mul(27, im), I.im) } };
}

/**
 * R_abcd R^abcd = C_abcd C^abcd + 2 R_ab R^ab - R² / 3. Einstein's equations give the Ricci tensor from the matter, so
 * this is 16 Re I + (8π)² (2 T_ab T^ab - T² / 3).
 */
export function kretschmann(slice: Slice, matter: StressEnergy): Expr {
  const { density: rho, momentum: J, stress } = matter;
  const S = raised(slice, stress);
  // T_ab T^ab = ρ² - 2 J_i J^i + S_ij S^ij.
  const stressSquared = scalar`
    ${rho} ${rho} - 2 ${slice.conformalFactor.psiTo(4)} ${J}^i ${slice.metric.tensor}_ij ${J}^j + ${S}^i_j ${S}^j_i`;
  // T = S - ρ.
  const trace = sub(physicalTrace(slice, stress), rho);
  return scalar`
    16 ${weylInvariants(slice, weylTensor(slice, matter)).I.re}
    + ${(8 * Math.PI) ** 2} (2 ${stressSquared} - 1/3 ${trace} ${trace})`;
}
