/**
 * Estimates the tail: the part of the ADM mass that lies beyond the grid. The mass is measured in three shells of the
 * base grid, and the series is continued to infinity. Each shell lies between two boxes, the inner 0.8 times the size
 * of the outer. Shell 0 is the outermost.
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

/** The run-time constant p: the density in the shells is multiplied by ψ^p. */
export const psiPowerName = 'shell.dimming';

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

/** The integrands by name. All are summed, except that `aid.outerPsi` is a maximum. */
export function shellIntegrands({ params, slice, matter }: System, density: Expr): [string, Expr][] {
  const isBase = runtimeConstant('shell.isBase');
  const ring = mul(isBase, params.eqsym ? 4 * Math.PI : 2 * Math.PI, r, spacing.r, spacing.z);
  const shell = (n: number): Expr => sub(insideScaled(shellRatio ** n), insideScaled(shellRatio ** (n + 1)));
  const { phi, psiTo } = slice.conformalFactor;
  const timesPsiPower = mul(density, exp(mul(runtimeConstant(psiPowerName), phi)));
  const charge = matter.electromagnetic ? matter.density : 0;
  return [
    ...shellNames.map((name, n): [string, Expr] => [name, mul(ring, shell(n), timesPsiPower)]),
    ['aid.inTransit', mul(ring, shell(0), abs(density))],
    ['aid.beyondShells', mul(ring, sub(1, insideScaled(1)), density)],
    ['aid.curvatureShell', mul(ring, shell(0), 1 / (16 * Math.PI), psiTo(5), curvaturePowers(slice).norm)],
    ['aid.chargeShell', mul(ring, shell(0), psiTo(5), charge)],
    ['aid.outerPsi', mul(isBase, shell(0), psiTo(1))],
  ];
}

/**
 * Two kinds of density reach far out. That of Ã_ij, in data with momentum, is a power of R divided by ψ⁷. That of an
 * electric charge is a power of R divided by ψ³. If one of them dominates the outer shell, this gives 7 or 3, so that
 * the density times that power of ψ is a pure power of R. Otherwise it gives 0.
 */
export function psiPowerOfTail(whole: number, ofCurvature: number, ofCharge: number): number {
  const dominates = (part: number): boolean => Math.abs(part / whole - 1) < 0.1;
  return dominates(ofCurvature) ? 7 : dominates(ofCharge) ? 3 : 0;
}

export interface Tail {
  readonly mass: number;
  /** An estimate of how far off that is. */
  readonly error: number;
}

/**
 * The sum of all the shells beyond `outer`, as a geometric series. Undefined unless they fall at least as fast as 1/R.
 */
function geometricSum(outer: number, inner: number): number | undefined {
  const ratio = outer / inner;
  return ratio > 0 && ratio < shellRatio + 0.02 ? (outer * ratio) / (1 - ratio) : undefined;
}

/**
 * The tail of a density that is a power of R divided by ψ^`power`. The shells have been multiplied by ψ^`power`, and
 * `trueShell` is shell 0 without that factor.
 */
export function powerLawTail([outer, middle, inner]: readonly number[], trueShell: number, power: number): Tail {
  const pureSum = geometricSum(outer, middle);
  // No tail can be fitted. What is left out is then taken to be a sum of shells that fall as 1/R.
  if (pureSum === undefined) return { mass: 0, error: Math.abs(trueShell) / (1 - shellRatio) };
  // The same sum from the next pair of shells. Its error is larger by 1 / 0.8², or more.
  const fromInside = (geometricSum(middle, inner) ?? Infinity) - outer;
  const error = Math.min(Math.abs(pureSum), Math.abs(fromInside - pureSum) / (shellRatio ** -2 - 1));
  if (power === 0) return { mass: pureSum, error };
  // Divide each further shell by ψ^power again. ψ - 1 falls as 1/R, from this value in the outer shell.
  const potential = Math.abs(outer / trueShell) ** (1 / power) - 1;
  const correction = (n: number): number => (1 + potential * shellRatio ** n) ** -power - 1;
  return { mass: pureSum + sum(range(1, 49).map((n) => outer * (outer / middle) ** n * correction(n))), error };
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
