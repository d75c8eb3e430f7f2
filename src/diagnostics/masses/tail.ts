/**
 * The part of the ADM mass that lies beyond the grid. It is found from three shells of the base grid, each between two
 * boxes of which the inner is 0.8 times the outer. Shell 0 is the outermost.
 */
import { spacing } from '../../kernel/discretise.js';
import { range, weights } from '../../kernel/stencil.js';
import { clampedToUnit } from '../../mesh/quadrature.js';
import { curvaturePowers } from '../../spacetime/geometry.js';
import type { System } from '../../spacetime/system.js';
import { abs, add, coordinate, div, exp, mul, r, sub, runtimeConstant } from '../../symbolic/expr.js';
import type { Axis, Expr } from '../../symbolic/node.js';
import { sum, weightedSum } from '../../arithmetic.js';

export const shellRatio = 0.8;

export const shellNames = ['aid.shell0', 'aid.shell1', 'aid.shell2'] as const;

/** The shells are multiplied by ψ to this power. */
export const dimmingName = 'shell.dimming';

/** The share of each cell that lies inside the outermost box, scaled about its centre. */
function insideScaled(scale: number): Expr {
  function along(axis: Axis): Expr {
    const distance = abs(sub(coordinate(axis), axis === 'z' ? runtimeConstant('shell.height') : 0));
    return clampedToUnit(
      add(0.5, div(sub(mul(scale, runtimeConstant(`shell.reach.${axis}`)), distance), spacing[axis])),
    );
  }
  return mul(along('r'), along('z'));
}

/** By name. All are sums, but for `aid.outerPsi`, which is a maximum. */
export function shellIntegrands({ params, slice, matter }: System, density: Expr): [string, Expr][] {
  const isBase = runtimeConstant('shell.isBase');
  const ring = mul(isBase, params.eqsym ? 4 * Math.PI : 2 * Math.PI, r, spacing.r, spacing.z);
  const shell = (n: number): Expr => sub(insideScaled(shellRatio ** n), insideScaled(shellRatio ** (n + 1)));
  const { phi, psiTo } = slice.conformalFactor;
  const undimmed = mul(density, exp(mul(runtimeConstant(dimmingName), phi)));
  const charge = matter.electromagnetic ? matter.density : 0;
  return [
    ...shellNames.map((name, n): [string, Expr] => [name, mul(ring, shell(n), undimmed)]),
    ['aid.inTransit', mul(ring, shell(0), abs(density))],
    ['aid.beyondShells', mul(ring, sub(1, insideScaled(1)), density)],
    ['aid.curvatureShell', mul(ring, shell(0), 1 / (16 * Math.PI), psiTo(5), curvaturePowers(slice).norm)],
    ['aid.chargeShell', mul(ring, shell(0), psiTo(5), charge)],
    ['aid.outerPsi', mul(isBase, shell(0), psiTo(1))],
  ];
}

/**
 * Two kinds of density have a long tail. With momentum, that of Ã_ij is a power of the radius over ψ⁷. That of a charge
 * is one over ψ³. If either makes up the outer shell, multiplying by this power of ψ leaves a pure power of the radius.
 */
export function dimmingPower(whole: number, ofCurvature: number, ofCharge: number): number {
  const makesItUp = (part: number): boolean => Math.abs(part / whole - 1) < 0.1;
  return makesItUp(ofCurvature) ? 7 : makesItUp(ofCharge) ? 3 : 0;
}

export interface Tail {
  readonly mass: number;
  /** An estimate of how far off that is. */
  readonly error: number;
}

/** The sum of the shells beyond `outer`, unless they do not fall as a power of the radius, and at least as 1/R. */
function geometricSum(outer: number, inner: number): number | undefined {
  const ratio = outer / inner;
  return ratio > 0 && ratio < shellRatio + 0.02 ? (outer * ratio) / (1 - ratio) : undefined;
}

/** For a density that falls as one power of the radius. `dimmedShell` is shell 0 without the factor ψ^`power`. */
export function powerLawTail([outer, middle, inner]: readonly number[], dimmedShell: number, power: number): Tail {
  const undimmed = geometricSum(outer, middle);
  // At least as much as the outer shell holds is then left out.
  if (undimmed === undefined) return { mass: 0, error: Math.abs(dimmedShell) / (1 - shellRatio) };
  // The same sum from the next pair of shells. Its error is larger by 1 / 0.8², or more.
  const fromInside = (geometricSum(middle, inner) ?? Infinity) - outer;
  const error = Math.min(Math.abs(undimmed), Math.abs(fromInside - undimmed) / (shellRatio ** -2 - 1));
  if (power === 0) return { mass: undimmed, error };
  // ψ - 1 falls as 1/R, from this value in the outer shell.
  const potential = Math.abs(outer / dimmedShell) ** (1 / power) - 1;
  const dimming = (n: number): number => (1 + potential * shellRatio ** n) ** -power - 1;
  return { mass: undimmed + sum(range(1, 49).map((n) => outer * (outer / middle) ** n * dimming(n))), error };
}

/** For a density that is a series in 1/R, as around a Kerr-Schild hole. The mass within a box is extrapolated to 1/R = 0. */
export function seriesTail(shells: readonly number[]): Tail {
  function ofDegree(degree: number): number {
    const boxes = range(0, degree);
    const inverseSizes = boxes.map((n) => shellRatio ** -n);
    const masses = boxes.map((n) => -sum(shells.slice(0, n)));
    return weightedSum(weights(inverseSizes, 0), masses);
  }
  return { mass: ofDegree(2), error: Math.abs(ofDegree(3) - ofDegree(2)) };
}
