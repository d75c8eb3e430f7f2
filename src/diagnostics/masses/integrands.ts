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

/** The ψ above which the flux fades. It must exceed ψ near the outer edge. */
export const fadeStartName = 'mass.fadeStart';

/**
 * The ADM mass is the flux of F at infinity, and the Hamiltonian constraint gives the divergence of F in first
 * derivatives alone. A puncture would add a flux of its own, so F is faded out where ψ is large: that changes
 * nothing at infinity, and counts a black hole by the flux around it. The same is done where `outside`, a function of
 * position, falls from 1 to 0. Whatever lies in there is counted by its flux, and need not meet the constraint.
 */
export function admDensity({ slice, matter }: System, outside: Expr): Expr {
  const { inverse, christoffel: Gamma, contracted } = slice.connection;
  const [psi, K] = [slice.conformalFactor.psiTo(1), meanCurvature(slice)];
  const traced = tensor('i')`${Gamma}^k_ik`;
  const V = tensor('i')`${contracted}^i - ${inverse}^ij ${traced}_j`;
  const F = tensor('i')`${psi} ${V}^i - 8 ${inverse}^ij ${partial(psi)}_j`;
  const divergence = scalar`
    ${V}^i ${partial(psi)}_i - ${psi} (${Gamma}^l_ik ${Gamma}^k_jl ${inverse}^ij - ${contracted}^k ${traced}_k)
    + ${pow(psi, 5)} (16 ${Math.PI} ${matter.density} + ${curvaturePowers(slice).norm} - 2/3 ${K} ${K})`;
  const fade = div(outside, add(1, pow(mul(3, max(0, sub(div(psi, runtimeConstant(fadeStartName)), 1))), 6)));
  return scalar`${1 / (16 * Math.PI)} ${sqrt(slice.determinant.tensor.at())} (${fade} ${divergence} + ${F}^i ${partial(fade)}_i)`;
}

/** Two more that hold for regular, conformally flat data at rest. They converge as 1/R: from below, and from above. */
export function conformallyFlatDensities({ slice: { conformalFactor }, matter }: System): [Expr, Expr] {
  const { phi, psiTo } = conformalFactor;
  const slope2 = scalar`${1 / (2 * Math.PI)} ${flatInverse}^ij ${partial(phi)}_i ${partial(phi)}_j`;
  return [
    scalar`${matter.density} + 5 ${slope2} ${psiTo(-4)}`,
    scalar`${matter.density} ${psiTo(6)} - ${slope2} ${psiTo(2)}`,
  ];
}

/** The Tolman-Komar mass, where the lapse and the shift make the spacetime stationary. */
export function komarDensity({ slice, matter }: System): Expr {
  const dragged = scalar`${slice.conformalFactor.psiTo(4)} ${slice.metric.tensor}_ij ${slice.shift.tensor}^i ${matter.momentum}^j`;
  const active = mul(slice.lapse.tensor.at(), add(matter.density, physicalTrace(slice, matter.stress)));
  return mul(sub(active, mul(2, dragged)), volumeElement(slice));
}

/** Rises from 0 to 1 on the spheres between 0.6 and 0.95 of the way to the nearest edge. */
const outskirts = smoothStep(div(sub(div(radius, runtimeConstant('shell.nearestEdge')), 0.6), 0.35));

/**
 * Komar's angular momentum, from the geometry alone: the flux of K^i_j φ^j / 8π, averaged over the surfaces on which
 * `outskirts` rises from 0 to 1. The trace adds nothing, since φ^j lies in those surfaces.
 */
export function angularMomentumDensity({ slice }: System): Expr {
  const [around, A] = [vectorFrom({ r: zero, z: zero, p: one }), slice.traceFreeCurvature.tensor];
  return scalar`${1 / (8 * Math.PI)} ${volumeElement(slice)} ${partial(outskirts)}_i ${slice.connection.inverse}^ij ${A}_jk ${around}^k`;
}
