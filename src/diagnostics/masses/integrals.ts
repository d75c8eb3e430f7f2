/** The masses and charges of a slice. */
import { runningOnce } from '../../kernel/compile.js';
import type { Registry } from '../../model/registry.js';
import { reportedMasses } from './parameters.js';
import type { MassParams } from './parameters.js';
import { discretisationFor } from '../../evolve/evolution-kernels.js';
import { gridIndex } from '../../kernel/discretise.js';
import type { KernelDefinition, Reduction } from '../../kernel/kernel.js';
import { quadratureKernels, smoothStep, weightField } from '../../mesh/quadrature.js';
import type { QuadratureKernels } from '../../mesh/quadrature.js';
import { differencingOrder } from '../../params/scheme.js';
import { curvaturePowers } from '../../spacetime/geometry.js';
import { volumeElement } from '../../spacetime/matter.js';
import type { System } from '../../spacetime/system.js';
import {
  abs,
  add,
  coordinate,
  div,
  max,
  mul,
  r,
  select,
  sqrt,
  square,
  sub,
  runtimeConstant,
  valueOf,
  z,
} from '../../symbolic/expr.js';
import type { Operand } from '../../symbolic/expr.js';
import type { Axis, Expr } from '../../symbolic/node.js';
import { admDensity, conformallyFlatDensities } from './integrands.js';
import { shellIntegrands } from './tail.js';
import { schwarzschildMass } from '../fields/spherical.js';

export interface IntegralKernels {
  readonly integrals: KernelDefinition;
  readonly quadrature: QuadratureKernels;
}

export interface IntegralPlan {
  /** The names of the integrals. Those that begin with `aid.` serve only to complete and check the ADM mass. */
  readonly names: readonly string[];
  /** Those that the family of data asks for. They hold only for the data, and are not written against time. */
  readonly onlyAtStart: readonly string[];
  readonly kernels?: IntegralKernels;
}

/** Falls from 1 to 0 between 0.55 and 0.9 of the way to the outer boundary. */
const insideAlong = (axis: Axis): Expr =>
  smoothStep(div(sub(0.9, div(abs(coordinate(axis)), runtimeConstant(`edge.${axis}`))), 0.35));
const outsideBox = sub(1, mul(insideAlong('r'), insideAlong('z')));

/** The run-time constants that place the sphere around a filled hole. A negative radius leaves no sphere. */
export const fillConstants = { height: 'fill.height', radius: 'fill.radius', width: 'fill.width' } as const;

const fromFill = sqrt(add(square(r), square(sub(z, runtimeConstant(fillConstants.height)))));
const outsideFill = smoothStep(
  div(sub(fromFill, runtimeConstant(fillConstants.radius)), runtimeConstant(fillConstants.width)),
);

export function planIntegrals(system: System<MassParams>, registry: Registry): IntegralPlan {
  const { params, slice, matter, evolved, fixed } = system;
  const weighted = (density: Expr): Expr => mul(valueOf(weightField), density);
  const integrands = Object.entries(matter.charges).map(([name, density]): [string, Expr] => [
    name,
    weighted(mul(density, volumeElement(slice))),
  ]);
  const ofFamily = Object.entries(registry.family(params)?.integrals?.(system) ?? {});
  for (const [name, density] of ofFamily) integrands.push([name, weighted(density)]);
  const onlyAtStart = ofFamily.map(([name]) => name);
  if (reportedMasses(params, registry).length > 0) {
    const [below, above] = conformallyFlatDensities(system);
    const adm = admDensity(system, outsideFill);
    // Ã_ij Ã^ij peaks in a hole and falls as 1/R⁴ or faster, so the centroid of its square is where the hole is.
    const peaked = square(curvaturePowers(slice).norm);
    integrands.push(
      ['mass_ADM_Vol', weighted(adm)],
      ['mass_ADM_Vol2', weighted(below)],
      ['mass_ADM_Vol3', weighted(above)],
      ['aid.byFlux', weighted(admDensity(system, mul(outsideFill, outsideBox)))],
      ['aid.size', weighted(abs(adm))],
      ['aid.peak', weighted(peaked)],
      ['aid.peakMoment', weighted(mul(z, peaked))],
      ...shellIntegrands(system, adm),
    );
  }
  if (integrands.length === 0) return { names: [], onlyAtStart };
  const discretise = discretisationFor(system);
  const reductions = integrands.map(([name, value]): Reduction => ({
    combine: name === 'aid.outerPsi' ? 'max' : 'sum',
    value: discretise(value),
  }));
  return {
    names: integrands.map(([name]) => name),
    onlyAtStart,
    kernels: {
      integrals: { name: 'integrals', arrays: [evolved, fixed, [weightField]], reductions },
      quadrature: runningOnce(quadratureKernels(differencingOrder(params), params.eqsym)),
    },
  };
}

/** `mass_sch` at the far ends of the equator, of the axis and of the diagonal. */
export function boundaryMassKernel(system: System): KernelDefinition {
  const isAt = (axis: Axis, index: Operand, value: Expr): Expr =>
    select(sub(0.5, abs(sub(gridIndex(axis), index))), value, 0);
  const mass = schwarzschildMass(system.slice);
  const lastColumn = runtimeConstant('grid.outerColumn');
  const lastRow = runtimeConstant('grid.outerTop');
  const equatorRow = max(0, sub(0, runtimeConstant('grid.firstZ')));
  const places = [
    [lastColumn, equatorRow],
    [0, lastRow],
    [lastColumn, lastRow],
  ];
  const discretise = discretisationFor(system);
  const reductions = places.map(([column, row]): Reduction => ({
    combine: 'sum',
    value: discretise(isAt('r', column, isAt('z', row, mass))),
  }));
  return { name: 'boundary masses', runsOnce: true, arrays: [system.evolved, system.fixed], reductions };
}
