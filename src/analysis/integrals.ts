/** The masses and charges of a slice. */
import { discretisationFor } from '../evolve/evolution-kernels.js';
import { gridIndex, spacing } from '../kernel/discretise.js';
import type { KernelDefinition, Reduction } from '../kernel/kernel.js';
import type { Grid } from '../mesh/grid.js';
import { clampedToUnit, quadratureKernels, smoothStep, weightField } from '../mesh/quadrature.js';
import type { QuadratureKernels } from '../mesh/quadrature.js';
import { differencingOrder } from '../params/scheme.js';
import type { Params } from '../params/table.js';
import { curvaturePowers } from '../physics/geometry.js';
import { volumeElement } from '../physics/matter.js';
import type { System } from '../physics/system.js';
import { abs, add, coordinate, div, exp, mul, r, radius, select, sub, uniform, valueOf } from '../symbolic/expr.js';
import type { Axis, Expr } from '../symbolic/node.js';
import { admDensity, angularMomentumDensity, conformallyFlatDensities, komarDensity } from './mass-integrands.js';
import { schwarzschildMass } from './spherical.js';

export interface IntegralKernels {
  readonly integrals: KernelDefinition;
  readonly quadrature: QuadratureKernels;
}

export interface IntegralPlan {
  /** Of the reductions. */
  readonly names: readonly string[];
  readonly kernels?: IntegralKernels;
}

export const massNames = ['mass_ADM_Vol', 'mass_ADM_Vol2', 'mass_ADM_Vol3'] as const;

/** The base grid is cut down by this factor, twice, to see how the ADM mass converges. */
const shellRatio = 0.8;

/**
 * Two kinds of density have a long tail: that of Ã_ij, which with momentum is a power of the radius over ψ⁷, and that
 * of a charge, which is one over ψ³. The shells are freed of the factor of whichever makes up the outer one.
 */
export const dimmingName = 'shell.dimming';

export function dimmingPower(whole: number, ofCurvature: number, ofCharge = 0): number {
  const makesItUp = (part: number): boolean => Math.abs(part / whole - 1) < 0.1;
  return makesItUp(ofCurvature) ? 7 : makesItUp(ofCharge) ? 3 : 0;
}

/** The share of each cell that lies inside the base grid scaled about the origin. */
function insideScaled(scale: number): Expr {
  const along = (axis: Axis): Expr =>
    clampedToUnit(add(0.5, div(sub(mul(scale, uniform(`shell.reach.${axis}`)), abs(coordinate(axis))), spacing[axis])));
  return mul(along('r'), along('z'));
}

/** Rises from 0 to 1 on the spheres between 0.6 and 0.95 of the way to the nearest edge. */
const outskirts = smoothStep(div(sub(div(radius, uniform('shell.nearestEdge')), 0.6), 0.35));

export const reportsMass = (params: Params, name: (typeof massNames)[number]): boolean =>
  params[name] || (name === 'mass_ADM_Vol' && params.idata === 'rotboson');

export function planIntegrals(system: System): IntegralPlan {
  const { params, slice, matter, evolved, fixed } = system;
  const weighted = (density: Expr): Expr => mul(valueOf(weightField), density);
  const integrands = Object.entries(matter.charges).map(([name, density]): [string, Expr] => [
    name,
    weighted(mul(density, volumeElement(slice))),
  ]);
  const isRotatingStar = params.idata === 'rotboson';
  if (params.idata === 'bosonstar' || isRotatingStar) integrands.push(['mass_TK', weighted(komarDensity(system))]);
  if (isRotatingStar) integrands.push(['angular_momentum', weighted(angularMomentumDensity(system, outskirts))]);
  if (massNames.some((name) => reportsMass(params, name))) {
    const densities = [admDensity(system), ...conformallyFlatDensities(system)];
    const ring = mul(uniform('shell.isBase'), params.eqsym ? 4 * Math.PI : 2 * Math.PI, r, spacing.r, spacing.z);
    const inOuterShell = (density: Expr): Expr => mul(ring, density, sub(1, insideScaled(shellRatio)));
    const { phi, psiTo } = slice.conformalFactor;
    const undimmed = mul(densities[0], exp(mul(uniform(dimmingName), phi)));
    if (params.mattertype.includes('electric'))
      integrands.push(['chargeShell', inOuterShell(mul(psiTo(5), matter.density))]);
    integrands.push(
      ...massNames.map((name, n): [string, Expr] => [name, weighted(densities[n])]),
      ['innerShell', mul(ring, undimmed, sub(insideScaled(shellRatio), insideScaled(shellRatio ** 2)))],
      ['outerShell', inOuterShell(undimmed)],
      ['curvatureShell', inOuterShell(mul(1 / (16 * Math.PI), psiTo(5), curvaturePowers(slice).norm))],
      ['outerPsi', mul(uniform('shell.isBase'), sub(1, insideScaled(shellRatio)), slice.conformalFactor.psiTo(1))],
    );
  }
  if (integrands.length === 0) return { names: [] };
  const discretise = discretisationFor(system);
  const reductions = integrands.map(([name, value]): Reduction => ({
    combine: name === 'outerPsi' ? 'max' : 'sum',
    value: discretise(value),
  }));
  return {
    names: integrands.map(([name]) => name),
    kernels: {
      integrals: { name: 'integrals', arrays: [evolved, fixed, [weightField]], reductions },
      quadrature: quadratureKernels(differencingOrder(params), params.eqsym),
    },
  };
}

/**
 * The sum of the shells beyond the grid, unless they do not fall as a power of the radius, and at least as 1/R. The two
 * shells are times ψ to the `power`, and `dimmedShell` is the outer one as it is.
 */
export function tailBeyond(
  innerShell: number,
  outerShell: number,
  dimmedShell: number,
  power: number,
): number | undefined {
  const ratio = outerShell / innerShell;
  if (!(ratio > 0 && ratio < shellRatio + 0.02)) return undefined;
  let tail = (outerShell * ratio) / (1 - ratio);
  if (power === 0) return tail;
  const potential = Math.abs(outerShell / dimmedShell) ** (1 / power) - 1;
  for (let n = 1; n < 50; n++) tail += outerShell * ratio ** n * ((1 + potential * shellRatio ** n) ** -power - 1);
  return tail;
}

/** `mass_sch` at the far ends of the equator, of the axis and of the diagonal. */
export function edgeMassKernel(system: System, { r: across, z: up }: Grid): KernelDefinition {
  const isAt = (axis: Axis, index: number, value: Expr): Expr =>
    select(sub(0.5, abs(sub(gridIndex(axis), index))), value, 0);
  const mass = schwarzschildMass(system.slice);
  const places = [
    [across.count - 1, Math.max(0, -up.first)],
    [0, up.count - 1],
    [across.count - 1, up.count - 1],
  ];
  const discretise = discretisationFor(system);
  const reductions = places.map(([column, row]): Reduction => ({
    combine: 'sum',
    value: discretise(isAt('r', column, isAt('z', row, mass))),
  }));
  return { name: 'edge masses', arrays: [system.evolved, system.fixed], reductions };
}
