/** The kernels that advance a system. */
import { discretisation, sample } from '../kernel/discretise.js';
import { copyOf } from '../kernel/kernel.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { range } from '../kernel/stencil.js';
import { isOnOuterBoundary, sampleBeyond, sides, withoutInflow } from '../mesh/boundary-kernels.js';
import type { Grid } from '../mesh/grid.js';
import { interGridKernels } from '../mesh/inter-grid.js';
import type { InterGridKernels } from '../mesh/inter-grid.js';
import { exactStore } from '../mesh/transfer-kernels.js';
import { differencingOrder } from '../params/scheme.js';
import { timeStep } from '../spacetime/equation.js';
import type { Equation } from '../spacetime/equation.js';
import { project } from '../spacetime/projection.js';
import { speedsAlong } from '../spacetime/speeds.js';
import type { System } from '../spacetime/system.js';
import { dr, dz } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import {
  abs,
  add,
  div,
  max,
  mul,
  pow,
  r,
  radius,
  select,
  square,
  sub,
  runtimeConstant,
  valueOf,
  z,
  zero,
} from '../symbolic/expr.js';
import type { Axis, Expr, Field } from '../symbolic/node.js';
import { blendWeight, denseOutputOf, snapshotCount } from './dense-output.js';
import { symptomKernel } from './symptoms.js';

export interface EvolutionKernels {
  readonly stage: KernelDefinition;
  readonly symptoms: KernelDefinition;
  readonly interGrid: InterGridKernels;
  /** With refinement. */
  readonly blend?: KernelDefinition;
  /** Under `boundtype = flat`: for each of `sides` that is an outer edge. */
  readonly flatEdge: readonly (KernelDefinition | undefined)[];
  /** Under `adjuststep`. */
  readonly crossingRate?: KernelDefinition;
}

export const discretisationFor = ({ params, slice, transport: { velocity } }: System): Transform =>
  discretisation({
    order: differencingOrder(params),
    velocity: params.boundtype === 'none' ? velocity : withoutInflow(velocity),
    conformalGradient: { r: dr(slice.conformalFactor.phi), z: dz(slice.conformalFactor.phi) },
  });

/** The advection that `withoutInflow` drops, for a field that falls off to its far value. */
function inflow({ transport: { velocity } }: System, { field, farValue }: Equation): Expr {
  if (farValue === undefined) return zero;
  const kept = withoutInflow(velocity);
  const radialSpeed = add(mul(sub(velocity.r, kept.r), r), mul(sub(velocity.z, kept.z), z));
  return mul(radialSpeed, sub(farValue, valueOf(field)), pow(radius, -2));
}

function rhsWithBoundary(system: System, equation: Equation): Expr {
  const { boundtype } = system.params;
  if (boundtype === 'none') return equation.rhs;
  const rate = add(equation.rhs, inflow(system, equation));
  if (boundtype === 'radiative') return select(isOnOuterBoundary, equation.outgoingRhs ?? rate, rate);
  return equation.needsBoundary ? select(isOnOuterBoundary, zero, rate) : rate;
}

/** One `Stage`, fused: rates, boundary, update, projections, and the sum of squares by which a run is watched. */
function stageKernel(system: System): KernelDefinition {
  const { equations, evolved, fixed } = system;
  const discretise = discretisationFor(system);
  const rates = equations.map((equation) => rhsWithBoundary(system, equation));
  const advanced = (from: string, fraction: string): [Field, Expr][] =>
    evolved.map((field, n) => [
      field,
      add(valueOf(copyOf(from, field)), mul(mul(runtimeConstant(fraction), timeStep), rates[n])),
    ]);
  const outputs = project(system.projections, advanced('base', 'stage.advance'));
  const sums = system.params.integrator === 'rk4' ? advanced('oldSum', 'stage.weight') : [];
  const roles = sums.length > 0 ? ['base', 'output', 'oldSum', 'newSum'] : ['base', 'output'];
  return {
    name: 'stage',
    arrays: [evolved, fixed, ...roles.map((role) => evolved.map((field) => copyOf(role, field)))],
    stores: [
      ...sums.map(([field, value]) => ({ field: copyOf('newSum', field), value: discretise(value) })),
      ...outputs.map(([field, value]) => ({ field: copyOf('output', field), value: discretise(value) })),
    ],
    reductions: [{ combine: 'sum', value: discretise(add(...outputs.map(([, value]) => square(value)))) }],
  };
}

/** Giving the edge the rate of the point next to it keeps the difference between the two as it was. */
function flatEdgeKernels({ equations, evolved, params }: System, grid: Grid): (KernelDefinition | undefined)[] {
  const fields = equations.filter((equation) => equation.needsBoundary).map((equation) => equation.field);
  return sides.map((side) => {
    if (params.boundtype !== 'flat' || grid[side.axis][side.end] !== 'outer') return undefined;
    const stores = fields.map((field) => {
      const output = copyOf('output', field);
      return {
        field: output,
        value: add(sampleBeyond(output, side, -1), sub(sample(field), sampleBeyond(field, side, -1))),
      };
    });
    const arrays = [evolved, evolved.map((field) => copyOf('output', field))];
    return { name: 'flat edge', arrays, stores, isScalar: side.axis === 'r' };
  });
}

/** The most cells that any signal crosses in unit time. */
function crossingRateKernel(system: System): KernelDefinition {
  const along = (axis: Axis): Expr => {
    const { light, slicing, shift } = speedsAlong(axis, system);
    return div(add(abs(system.transport.velocity[axis]), max(light, slicing, shift)), runtimeConstant(`grid.d${axis}`));
  };
  const value = discretisationFor(system)(max(along('r'), along('z')));
  return { name: 'crossing rate', arrays: [system.evolved, system.fixed], reductions: [{ combine: 'max', value }] };
}

/** Fills the points beyond a parent edge from the snapshots there, and projects them as a stage does. */
function blendKernel(system: System): KernelDefinition {
  const { params, evolved, fixed } = system;
  const later = range(1, snapshotCount(denseOutputOf(params)) - 1);
  const snapshot = (n: number, field: Field): Expr => valueOf(copyOf(`snapshot${n}`, field));
  // The weights add up to one. With the first left implicit, snapshots of zero weight cannot change the rounding.
  const blended = evolved.map((field): [Field, Expr] => {
    const changes = later.map((n) => mul(runtimeConstant(blendWeight(n)), sub(snapshot(n, field), snapshot(0, field))));
    return [field, add(snapshot(0, field), add(...changes))];
  });
  const discretise = discretisationFor(system);
  return {
    name: 'blend',
    arrays: [evolved, fixed, ...[0, ...later].map((n) => evolved.map((field) => copyOf(`snapshot${n}`, field)))],
    stores: project(system.projections, blended).map(([field, value]) => exactStore(field, discretise(value))),
  };
}

export const evolutionKernels = (system: System, grids: readonly Grid[]): EvolutionKernels => ({
  stage: stageKernel(system),
  symptoms: symptomKernel(system),
  interGrid: interGridKernels(system.params, grids, system.evolved),
  blend: grids.length > 1 ? blendKernel(system) : undefined,
  flatEdge: flatEdgeKernels(system, grids[0]),
  crossingRate: system.params.adjuststep ? crossingRateKernel(system) : undefined,
});
