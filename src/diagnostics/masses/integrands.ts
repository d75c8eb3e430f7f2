/** Densities whose integrals over the coordinate volume are masses. */
import { smoothStep } from '../../mesh/quadrature.js';
import { curvaturePowers, meanCurvature, physicalTrace } from '../../spacetime/geometry.js';
import { volumeElement } from '../../spacetime/matter.js';
import type { System } from '../../spacetime/system.js';
import { partial, vectorFrom } from '../../symbolic/axisymmetry.js';
import { add, div, max, mul, one, pow, radius, sqrt, sub, runtimeConstant, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, tensor } from '../../symbolic/notation.js';
import { flatInverse } from '../../symbolic/tensor.js';

/** The ψ above which the flux fades. It must exceed ψ near the outer boundary. */
export const fadeStartName = 'mass.fadeStart';

/**
 * The density whose integral is the ADM mass. That mass is the flux of F / 16π at infinity, where
 *
 *     F^i = ψ V^i - 8 g^ij ∂j ψ,    V^i = Γ^i - g^ij Γ^k_jk,
 *
 * and g and Γ belong to the conformal metric. By Gauss's theorem it is the integral of the divergence of w F / 16π, for
 * any w that is 1 at infinity. The Hamiltonian constraint gives the divergence of F in first derivatives alone.
 *
 * The weight w fades to 0 where ψ is large, which keeps a puncture's singularity out of the integral. It is also
 * multiplied by `outside`, a function of position. Whatever lies where w = 0 is counted by the flux around it, and need
 * not satisfy the constraint.
 */
export function admDensity({ slice, matter }: System, outside: Expr): Expr {
  const { inverse, christoffel: Gamma, contracted } = slice.connection;
  const psi = slice.conformalFactor.psiTo(1);
  const K = meanCurvature(slice);
  const traced = tensor('i')`${Gamma}^k_ik`;
  const V = tensor('i')`${contracted}^i - ${inverse}^ij ${traced}_j`;
  const F = tensor('i')`${psi} ${V}^i - 8 ${inverse}^ij ${partial(psi)}_j`;
  // D̃_i F^i = V^i ∂_i ψ - ψ (γ̃^ij Γ̃^l_ik Γ̃^k_jl - Γ̃^k Γ̃^l_kl) + ψ⁵ (16π ρ + Ã_ij Ã^ij - 2/3 K²).
  const divergence = scalar`
    ${V}^i ${partial(psi)}_i - ${psi} (${Gamma}^l_ik ${Gamma}^k_jl ${inverse}^ij - ${contracted}^k ${traced}_k)
    + ${pow(psi, 5)} (16 ${Math.PI} ${matter.density} + ${curvaturePowers(slice).norm} - 2/3 ${K} ${K})`;
  const fade = div(outside, add(1, pow(mul(3, max(0, sub(div(psi, runtimeConstant(fadeStartName)), 1))), 6)));
  return scalar`${1 / (16 * Math.PI)} ${sqrt(slice.determinant.tensor.at())} (${fade} ${divergence} + ${F}^i ${partial(fade)}_i)`;
}

/**
 * ρ + 5 (∇ψ)² / 2πψ⁶ and ρψ⁶ - (∇ψ)² / 2π. Their integrals are the ADM mass only for regular, conformally flat data at
 * rest. With the boundary at R, the first is too low and the second too high, by errors that fall as 1/R.
 */
export function conformallyFlatDensities({ slice: { conformalFactor }, matter }: System): [Expr, Expr] {
  const { phi, psiTo } = conformalFactor;
  const slope2 = scalar`${1 / (2 * Math.PI)} ${flatInverse}^ij ${partial(phi)}_i ${partial(phi)}_j`;
  return [
    scalar`${matter.density} + 5 ${slope2} ${psiTo(-4)}`,
    scalar`${matter.density} ${psiTo(6)} - ${slope2} ${psiTo(2)}`,
  ];
}

/** √γ [α (ρ + S) - 2 β_i J^i]. Its integral is the Tolman-Komar mass, if the metric does not change with time. */
export function komarDensity({ slice, matter }: System): Expr {
  const dragged = scalar`${slice.conformalFactor.psiTo(4)} ${slice.metric.tensor}_ij ${slice.shift.tensor}^i ${matter.momentum}^j`;
  const active = mul(slice.lapse.tensor.at(), add(matter.density, physicalTrace(slice, matter.stress)));
  return mul(sub(active, mul(2, dragged)), volumeElement(slice));
}

/** Rises from 0 to 1 on the spheres between 0.6 and 0.95 of the way to the outer boundary. */
const outskirts = smoothStep(div(sub(div(radius, runtimeConstant('shell.nearestEdge')), 0.6), 0.35));

/**
 * Komar's angular momentum, from the geometry alone: the flux of K^i_j φ^j / 8π, averaged over the surfaces on which
 * `outskirts` rises from 0 to 1. The trace adds nothing, since φ^j lies in those surfaces.
 */
export function angularMomentumDensity({ slice }: System): Expr {
  const around = vectorFrom({ r: zero, z: zero, p: one });
  const A = slice.traceFreeCurvature.tensor;
  // The density is √γ Ã^i_j φ^j ∂_i w / 8π, where w is `outskirts`.
  return scalar`${1 / (8 * Math.PI)} ${volumeElement(slice)} ${partial(outskirts)}_i ${slice.connection.inverse}^ij ${A}_jk ${around}^k`;
}
