/** The kernels that advance a system. */
import { discretisation, sample, scaledBy, selectRarely } from '../kernel/discretise.js';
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
  square,
  sub,
  runtimeConstant,
  valueOf,
  z,
  zero,
} from '../symbolic/expr.js';
import type { Axis, Expr, Field } from '../symbolic/node.js';
import { snapshotWeightName, denseOutputOf, snapshotCount } from './dense-output.js';
import { symptomKernel } from './symptoms.js';

export interface EvolutionKernels {
  readonly stage: KernelDefinition;
  readonly symptoms: KernelDefinition;
  readonly interGrid: InterGridKernels;
  /** Only with refinement. */
  readonly timeInterpolation?: KernelDefinition;
  /** Under `boundtype = flat`: one for each of `sides` that is on the outer boundary. */
  readonly flatBoundary: readonly (KernelDefinition | undefined)[];
  /** Only under `adjuststep`. */
  readonly crossingRate?: KernelDefinition;
}

export const discretisationFor = ({ params, slice, transport: { velocity } }: System): Transform =>
  discretisation({
    order: differencingOrder(params),
    velocity: params.boundtype === 'none' ? velocity : withoutInflow(velocity),
    conformalGradient: { r: dr(slice.conformalFactor.phi), z: dz(slice.conformalFactor.phi) },
  });

/**
 * Replaces the advection v·∇f that `withoutInflow` drops on the outer boundary. If f - f∞ falls off as 1/R, that term
 * is (v·x) (f∞ - f) / R².
 */
function inflow({ transport: { velocity } }: System, { field, farValue }: Equation): Expr {
  if (farValue === undefined) return zero;
  const kept = withoutInflow(velocity);
  const radialSpeed = add(mul(sub(velocity.r, kept.r), r), mul(sub(velocity.z, kept.z), z));
  return mul(radialSpeed, sub(farValue, valueOf(field)), pow(radius, -2));
}

function rhsOnBoundary(system: System, equation: Equation): Expr {
  const { boundtype } = system.params;
  if (boundtype === 'none') return equation.rhs;
  const rhs = add(equation.rhs, inflow(system, equation));
  if (boundtype === 'radiative') return equation.outgoingRhs ?? rhs;
  return equation.needsBoundary ? zero : rhs;
}

/**
 * One `Stage` in a single pass: right-hand sides, boundary condition, update and algebraic projections. It also sums
 * the squares of the new values, so that a run can tell when they blow up.
 */
function stageKernel(system: System): KernelDefinition {
  const { equations, evolved, fixed } = system;
  const discretise = discretisationFor(system);
  const rightHandSides = equations.map((equation) =>
    selectRarely(isOnOuterBoundary, discretise(rhsOnBoundary(system, equation)), discretise(equation.rhs)),
  );
  const advanced = (from: string, fraction: string): [Field, Expr][] =>
    evolved.map((field, n) => [
      field,
      add(valueOf(copyOf(from, field)), scaledBy(mul(runtimeConstant(fraction), timeStep), rightHandSides[n])),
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

/** The flat condition: a point on the outer boundary changes by as much as its neighbour inside does. */
function flatBoundaryKernels({ equations, evolved, params }: System, grid: Grid): (KernelDefinition | undefined)[] {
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
    return { name: 'flat boundary', arrays, stores, isScalar: side.axis === 'r' };
  });
}

/** The most cells that any signal crosses in unit time: the maximum of (|β| + the fastest speed) / spacing. */
function crossingRateKernel(system: System): KernelDefinition {
  const along = (axis: Axis): Expr => {
    const { light, slicing, shift } = speedsAlong(axis, system);
    return div(add(abs(system.transport.velocity[axis]), max(light, slicing, shift)), runtimeConstant(`grid.d${axis}`));
  };
  const value = discretisationFor(system)(max(along('r'), along('z')));
  return { name: 'crossing rate', arrays: [system.evolved, system.fixed], reductions: [{ combine: 'max', value }] };
}

/** Fills the ghost zone at a refinement boundary with Σ w_n × snapshot_n, and projects the result as a stage does. */
function timeInterpolationKernel(system: System): KernelDefinition {
  const { params, evolved, fixed } = system;
  const later = range(1, snapshotCount(denseOutputOf(params)) - 1);
  const snapshot = (n: number, field: Field): Expr => valueOf(copyOf(`snapshot${n}`, field));
  // The weights add up to one, so this is s_0 + Σ w_n (s_n - s_0). Then a snapshot of weight 0 cannot affect the
  // rounding.
  const interpolated = evolved.map((field): [Field, Expr] => {
    const changes = later.map((n) =>
      mul(runtimeConstant(snapshotWeightName(n)), sub(snapshot(n, field), snapshot(0, field))),
    );
    return [field, add(snapshot(0, field), add(...changes))];
  });
  const discretise = discretisationFor(system);
  return {
    name: 'time interpolation',
    arrays: [evolved, fixed, ...[0, ...later].map((n) => evolved.map((field) => copyOf(`snapshot${n}`, field)))],
    stores: project(system.projections, interpolated).map(([field, value]) => exactStore(field, discretise(value))),
  };
}

export const evolutionKernels = (system: System, grids: readonly Grid[]): EvolutionKernels => ({
  stage: stageKernel(system),
  symptoms: symptomKernel(system),
  interGrid: interGridKernels(system.params, grids, system.evolved),
  timeInterpolation: grids.length > 1 ? timeInterpolationKernel(system) : undefined,
  flatBoundary: flatBoundaryKernels(system, grids[0]),
  crossingRate: system.params.adjuststep ? crossingRateKernel(system) : undefined,
});
