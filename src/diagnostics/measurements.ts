/** Numbers that are taken from a slice as a whole: integrals, extremes, and values at points. */
import { discretisationFor } from '../evolve/evolution-kernels.js';
import type { Hierarchy } from '../evolve/hierarchy.js';
import { setStepConstants } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import { runningOnce } from '../kernel/compile.js';
import type { Compiled } from '../kernel/compile.js';
import type { KernelDefinition, Reduction } from '../kernel/kernel.js';
import type { ArrayOf } from '../mesh/inter-grid.js';
import { quadratureKernels, quadratureWeights, weightField } from '../mesh/quadrature.js';
import type { QuadratureKernels } from '../mesh/quadrature.js';
import { Sweep } from '../mesh/sweep.js';
import { differencingOrder } from '../params/scheme.js';
import { sampledFields } from '../sampling/sampled-fields.js';
import type { SampledFields } from '../sampling/sampled-fields.js';
import { Sampler } from '../sampling/sampler.js';
import { volumeElement } from '../spacetime/matter.js';
import type { System } from '../spacetime/system.js';
import { abs, add, div, max, mul, neg, select, valueOf } from '../symbolic/expr.js';
import type { Axis, Expr, Parity } from '../symbolic/node.js';
import { parityOf, reflected } from '../symbolic/parity.js';

export type Measurement =
  | { readonly kind: 'integral' | 'maximum' | 'minimum'; readonly of: Expr }
  | { readonly kind: 'point'; readonly of: Expr; readonly r: number; readonly z: number };

export interface MeasurementPlan {
  /** In the order in which they were given. */
  readonly names: readonly string[];
  readonly overGrids?: {
    readonly outputs: readonly { readonly key: string; readonly kind: Measurement['kind'] }[];
    readonly kernel: KernelDefinition;
    readonly quadrature: QuadratureKernels;
  };
  readonly atPoints?: {
    /** For each sampled field: the measurement that it adds to, and the place. */
    readonly terms: readonly { readonly key: string; readonly r: number; readonly z: number }[];
    readonly sampled: SampledFields;
  };
}

/** Under `eqsym` only z > 0 is stored, so a function that is not even in z is also taken at the mirror image of each point. */
function reductionsOf({ kind, of }: Measurement, { params, slice }: System): Reduction[] {
  const weight = valueOf(weightField);
  const f = kind === 'minimum' ? neg(of) : of;
  const both = params.eqsym && parityOf(f, 'z') !== 1 ? [f, reflected(f, 'z')] : [f];
  if (kind === 'integral')
    return [{ combine: 'sum', value: mul(weight, div(add(...both), both.length), volumeElement(slice)) }];
  // The weights are zero where a finer grid takes over.
  const own = (value: Expr, elsewhere: number): Expr => select(abs(weight), value, elsewhere);
  // A maximum passes over a NaN, and a sum does not. So a sum beside it tells whether there was one.
  return [
    { combine: 'max', value: own(max(...both), -Number.MAX_VALUE) },
    { combine: 'sum', value: own(add(...both.map(abs)), 0) },
  ];
}

/** Terms that add up to f, each even or odd across every mirror. Only such a term can be interpolated next to a mirror. */
function termsWithParity(f: Expr, { params }: System): { expr: Expr; parity: Record<Axis, Parity> }[] {
  const parts = (g: Expr, axis: Axis): [Expr, Parity][] => {
    const parity = axis === 'z' && !params.eqsym ? 1 : parityOf(g, axis);
    if (parity) return [[g, parity]];
    return ([1, -1] as const).map((sign) => [mul(0.5, add(g, mul(sign, reflected(g, axis)))), sign]);
  };
  return parts(f, 'r').flatMap(([g, r]) => parts(g, 'z').map(([expr, z]) => ({ expr, parity: { r, z } })));
}

function planPoints(
  system: System,
  points: readonly (Measurement & { kind: 'point'; key: string })[],
): MeasurementPlan['atPoints'] {
  const terms = points.flatMap(({ key, of, r, z }) =>
    termsWithParity(of, system).map((term) => ({ key, r, z, ...term })),
  );
  const { fields, kernel } = sampledFields(system, Object.fromEntries(terms.map(({ expr }, n) => [`term${n}`, expr])));
  return {
    terms: terms.map(({ key, r, z }) => ({ key, r, z })),
    sampled: { kernel, fields: fields.map((field, n) => ({ ...field, parity: terms[n].parity })) },
  };
}

export function planMeasurements(system: System, measurements: Readonly<Record<string, Measurement>>): MeasurementPlan {
  const { params, evolved, fixed } = system;
  const discretise = discretisationFor(system);
  const all = Object.entries(measurements);
  const reduced = all.filter(([, { kind }]) => kind !== 'point');
  const points = all.flatMap(([key, each]) => (each.kind === 'point' ? [{ key, ...each }] : []));
  const reductions = reduced
    .flatMap(([, each]) => reductionsOf(each, system))
    .map(({ combine, value }) => ({ combine, value: discretise(value) }));
  const overGrids = (): MeasurementPlan['overGrids'] => ({
    outputs: reduced.map(([key, { kind }]) => ({ key, kind })),
    kernel: { name: 'measurements', arrays: [evolved, fixed, [weightField]], reductions },
    quadrature: runningOnce(quadratureKernels(differencingOrder(params), params.eqsym)),
  });
  return {
    names: Object.keys(measurements),
    overGrids: reduced.length > 0 ? overGrids() : undefined,
    atPoints: points.length > 0 ? planPoints(system, points) : undefined,
  };
}

/** It is built on the grids as they are. Every worker makes the same calls. */
export class Meter {
  readonly #sweep?: Sweep;
  readonly #weights?: ArrayOf;
  readonly #sampler?: Sampler;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly plan: Compiled<MeasurementPlan>,
  ) {
    const { overGrids, atPoints } = plan;
    this.#weights = overGrids && quadratureWeights(hierarchy.strips, overGrids.quadrature);
    this.#sweep = overGrids && new Sweep(hierarchy.strips, overGrids.kernel);
    this.#sampler = atPoints && new Sampler(hierarchy.states, atPoints.sampled);
  }

  /** Only the first worker gets the values at points. `step` is the next step of the base grid. */
  measure(step: Step): Record<string, number> {
    const values = { ...this.#overGrids(step), ...this.#atPoints(step) };
    return Object.fromEntries(this.plan.names.map((name) => [name, values[name]]));
  }

  #overGrids(step: Step): Record<string, number> {
    const sweep = this.#sweep;
    const weights = this.#weights;
    if (!sweep || !weights) return {};
    sweep.launches.forEach((launch, n) =>
      setStepConstants(launch, { ...step, dt: step.dt / 2 ** sweep.strips[n].grid.level }),
    );
    const totals = sweep.run((strip) => [...this.hierarchy.inputs(strip), weights(strip)]).totals();
    const next = (): number => totals.shift() ?? NaN;
    const values = this.plan.overGrids?.outputs.map(({ key, kind }): [string, number] => {
      const value = kind === 'minimum' ? -next() : next();
      return [key, kind !== 'integral' && Number.isNaN(next()) ? NaN : value];
    });
    return Object.fromEntries(values ?? []);
  }

  #atPoints(step: Step): Record<string, number> {
    const sampler = this.#sampler;
    const { atPoints } = this.plan;
    sampler?.refresh(step);
    if (!sampler || !atPoints || this.hierarchy.team.rank !== 0) return {};
    const values: Record<string, number> = {};
    atPoints.terms.forEach(({ key, r, z }, n) => {
      sampler.sample(r, z);
      values[key] = (values[key] ?? 0) + sampler.values[n];
    });
    return values;
  }
}
