/** The constraints over the finest data outside the holes, and what else is learnt in the same pass. */
import { discretisationFor } from '../../evolve/evolution-kernels.js';
import type { Hierarchy } from '../../evolve/hierarchy.js';
import { spacing } from '../../kernel/discretise.js';
import type { KernelDefinition, Reduction } from '../../kernel/kernel.js';
import type { CompiledKernel } from '../../kernel/load.js';
import { range } from '../../kernel/stencil.js';
import { Sweep } from '../../mesh/sweep.js';
import type { Outline } from '../../model/callback.js';
import type { Params } from '../../params/core.js';
import { boundsOf, outside } from '../../sampling/rectangles.js';
import { conformalHessian } from '../../spacetime/connection.js';
import { conformalRicci, curvaturePowers, meanCurvature, momentumConstraint } from '../../spacetime/geometry.js';
import { volumeElement } from '../../spacetime/matter.js';
import type { System } from '../../spacetime/system.js';
import { partial } from '../../symbolic/axisymmetry.js';
import { dr, dz } from '../../symbolic/calculus.js';
import {
  abs,
  add,
  div,
  max,
  mul,
  neg,
  r,
  radius,
  runtimeConstant,
  select,
  square,
  sub,
  z,
} from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar } from '../../symbolic/notation.js';
import { directions } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';
import { insideHoles, setOutlines } from './holes.js';

export interface ConstraintSums {
  /** ∫ H² dV, ∫ M_i M^i dV, and the integral of the squares of their terms. */
  readonly hamiltonian: number;
  readonly momentum: number;
  readonly terms: number;
  /** The root-mean-square distance of those terms from their centre. */
  readonly spread: number;
  /** The fewest cells in the length (ψ - 1) / |∇ψ|, which is the distance from a puncture. So it is a hole's radius. */
  readonly cells: number;
  readonly hasHole: boolean;
  readonly hasNegativeEnergy: boolean;
  /** ∫ |ρ| dV, within the sphere that was asked for. */
  readonly matterInside: number;
  /** The height of a filled hole. */
  readonly fillHeight: number;
}

/**
 * Rounding puts about 10⁻¹⁶ / h² into a second derivative, for the spacing h. Terms are taken to be no smaller than
 * this, over h², so that flat space does not give the ratio of two rounding errors.
 */
const leastTerm = 1e-11;

/** ψ - 1 is no less than this at a horizon. Taking no less elsewhere keeps a strong wave from passing for a small hole. */
const leastExcess = 0.3;

/** The grids that may take over from one: the other boxes of its level, and all those of the next. */
const coversOf = ({ Nb }: Params): string[] => range(0, 2 * Nb).map((n) => `constraints.cover${n}`);

const squaresOf = (t: Tensor, indices: readonly number[] = []): Expr =>
  indices.length === t.rank ? square(t.at(...indices)) : add(...directions.map((i) => squaresOf(t, [...indices, i])));

/**
 * H = ψ⁻⁴ (R̃ - 8 D̃²φ - 8 |∇φ|²) + 2/3 K² - Ã_ij Ã^ij - 16π ρ, and M^i as in spacetime/geometry.ts.
 *
 * Both have the dimension of curvature, and share one measure of their terms: in a static star every term of M^i is
 * only noise. That measure has the whole of each tensor whose trace they take, since in a weak wave the trace is zero.
 */
function squaredConstraints({ slice, matter }: System): Record<'hamiltonian' | 'momentum' | 'terms', Expr> {
  const { connection, conformalFactor } = slice;
  const { metric, inverse } = connection;
  const shrink = conformalFactor.psiTo(-4);
  const dPhi = partial(conformalFactor.phi);
  const ricci = conformalRicci(connection, slice.Delta.tensor);
  const hessian = conformalHessian(connection, conformalFactor.phi);
  const K = meanCurvature(slice);
  const A2 = curvaturePowers(slice).norm;
  const source = mul(16 * Math.PI, matter.density);
  const H = scalar`
    ${shrink} ${inverse}^ij (${ricci}_ij - 8 ${hessian}_ij - 8 ${dPhi}_i ${dPhi}_j) + 2/3 ${K} ${K} - ${A2} - ${source}`;
  const M = momentumConstraint(slice, matter, K);
  return {
    hamiltonian: square(H),
    momentum: scalar`${shrink} ${metric}_ij ${M}^i ${M}^j`,
    terms: add(
      mul(square(shrink), add(squaresOf(ricci), mul(64, squaresOf(hessian)))),
      mul(shrink, add(squaresOf(partial(slice.traceFreeCurvature.tensor)), mul(4 / 9, squaresOf(partial(K))))),
      square(add(A2, mul(2 / 3, square(K)))),
      square(source),
      square(div(leastTerm, mul(spacing.r, spacing.z))),
    ),
  };
}

export function constraintKernel(system: System): KernelDefinition {
  const { params, slice, matter, isFilled } = system;
  const { phi, psiTo } = slice.conformalFactor;
  const psi = psiTo(1);
  const change2 = add(square(mul(spacing.r, dr(phi))), square(mul(spacing.z, dz(phi))));
  const discretise = discretisationFor(system);
  const isElsewhere = max(outside('constraints.own'), ...coversOf(params).map((name) => neg(outside(name))));
  const ring = mul(r, spacing.r, spacing.z);
  const reduced = (combine: Reduction['combine'], value: Expr, unless = isLeftOut): Reduction => ({
    combine,
    value: discretise(select(unless, 0, value)),
  });
  const { hamiltonian, momentum, terms } = squaredConstraints(system);
  const isInHole = insideHoles(system);
  const isLeftOut = max(isElsewhere, isInHole);
  const isBeyondSphere = sub(radius, runtimeConstant('constraints.sphere'));
  // Ã_ij Ã^ij peaks in a hole and falls as 1/R⁴ or faster, so the centroid of its square is where the hole is.
  const peaked = mul(ring, square(curvaturePowers(slice).norm));
  return {
    name: 'constraints',
    arrays: [system.evolved, system.fixed],
    reductions: [
      ...[hamiltonian, momentum, terms, mul(terms, z), mul(terms, add(square(r), square(z)))].map((each) =>
        reduced('sum', mul(each, mul(ring, volumeElement(slice)))),
      ),
      reduced('max', mul(change2, square(div(psi, max(sub(psi, 1), leastExcess))))),
      reduced('max', isInHole, isElsewhere),
      reduced('max', neg(matter.density)),
      reduced('sum', mul(abs(matter.density), mul(ring, volumeElement(slice))), max(isLeftOut, isBeyondSphere)),
      ...(isFilled ? [peaked, mul(z, peaked)].map((each) => reduced('sum', each, isElsewhere)) : []),
    ],
  };
}

/**
 * Every worker calls the result. Points next to a refinement boundary are left to the parent, since derivatives have a
 * kink there. Those next to the outer boundary follow the boundary condition, and are left out.
 */
export function constraintsOn(
  { strips, inputs, layout }: Hierarchy,
  kernel: CompiledKernel,
): (outlines: readonly Outline[], sphere?: number) => ConstraintSums {
  const sweep = new Sweep(strips, kernel);
  strips.forEach(({ grid, ghostWidth }, n) => {
    // With the quarter of a cell no point lies on a bound, where rounding would decide.
    const margin = ghostWidth + 0.25;
    const covers = strips.slice(n + 1).filter((other) => other.grid.level <= grid.level + 1);
    const bounds = [
      ...boundsOf('constraints.own', grid, margin),
      ...coversOf(layout.params).flatMap((name, box) => boundsOf(name, covers[box]?.grid, margin)),
    ];
    for (const [name, value] of bounds) sweep.launches[n].set(name, value);
  });
  return (outlines, sphere = 0) => {
    sweep.set('constraints.sphere', sphere);
    setOutlines(sweep, outlines);
    const [hamiltonian, momentum, terms, moment, secondMoment, ...others] = sweep.run(inputs).totals();
    const [slope, depth, deficit, matterInside, peak, peakMoment] = others;
    const centre = layout.params.eqsym ? 0 : moment / terms;
    return {
      hamiltonian,
      momentum,
      terms,
      spread: Math.sqrt(secondMoment / terms - centre ** 2),
      cells: slope ** -0.5,
      hasHole: depth > 0,
      hasNegativeEnergy: deficit > 0,
      matterInside,
      fillHeight: peak > 0 && !layout.params.eqsym ? peakMoment / peak : 0,
    };
  };
}
