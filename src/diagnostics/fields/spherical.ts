/** The conformal metric in spherical coordinates (R, θ, φ), with θ measured from the axis. */
import type { Slice } from '../../spacetime/slice.js';
import { dr, dz } from '../../symbolic/calculus.js';
import { div, r, radius, reciprocal, sqrt, square, z, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, symmetric } from '../../symbolic/notation.js';
import { adjugate, determinant, Tensor } from '../../symbolic/tensor.js';
import { named } from '../../model/named-array.js';
import type { NamedArray } from '../../model/named-array.js';

/** ∂x^i / ∂(R, θ, φ), with the spherical index first. */
const jacobian = new Tensor(
  '_a^i',
  (a, i) =>
    [
      [div(r, radius), zero, div(z, radius)],
      [z, zero, scalar`-${r}`],
      [zero, r, zero],
    ][a][i],
);

const sphericalMetric = ({ metric }: Slice): Tensor =>
  symmetric('ab')`${jacobian}_a^i ${metric.tensor}_ij ${jacobian}_b^j`;

/**
 * M = (s / 2) (1 - (∂R s)² / γ_RR), with s the areal radius. This is the mass only in spherical symmetry with K_ij = 0.
 */
export function schwarzschildMass(slice: Slice): Expr {
  const { psiTo } = slice.conformalFactor;
  const g = sphericalMetric(slice);
  // M = R_a (1 - (∂_R R_a)² / γ_RR) / 2, where the areal radius is R_a = √γ_θθ.
  const areal = scalar`${psiTo(2)} ${sqrt(g.at(1, 1))}`;
  const slope = scalar`(${r} ${dr(areal)} + ${z} ${dz(areal)}) ${reciprocal(radius)}`;
  return scalar`1/2 ${areal} (1 - ${square(slope)} ${psiTo(-4)} ${reciprocal(g.at(0, 0))})`;
}

export function sphericalArrays(slice: Slice): NamedArray[] {
  const g = (): Tensor => sphericalMetric(slice);
  const components = ['rr', 'tt', 'pp', 'rt', 'rp', 'tp'].flatMap((label) => {
    const [a, b] = [...label].map((letter) => 'rtp'.indexOf(letter));
    return [
      named(`g${label}`, () => g().at(a, b)),
      named(`ginv${label}`, () => div(adjugate(g()).at(a, b), determinant(g()))),
    ];
  });
  return [...components, named('hdetsph', () => determinant(g())), named('mass_sch', () => schwarzschildMass(slice))];
}
