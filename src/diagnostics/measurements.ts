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
import { abs, mul, neg, select, valueOf } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';

export type Measurement =
  | { readonly kind: 'integral' | 'maximum' | 'minimum'; readonly of: Expr }
  | { readonly kind: 'point'; readonly of: Expr; readonly r: number; readonly z: number };

export interface MeasurementPlan {
  /** In the order in which they were given. */
  readonly names: readonly string[];
  readonly overGrids?: {
    readonly outputs: readonly { readonly key: string; readonly sign: 1 | -1 }[];
    readonly kernel: KernelDefinition;
    readonly quadrature: QuadratureKernels;
  };
  readonly atPoints?: {
    readonly points: readonly { readonly r: number; readonly z: number }[];
    readonly sampled: SampledFields;
  };
}

/** The weights of the quadrature are zero where a finer grid takes over, so extremes are sought where they are not. */
function reductionOf({ kind, of }: Measurement, { slice }: System): Reduction {
  const weight = valueOf(weightField);
  if (kind === 'integral') return { combine: 'sum', value: mul(weight, mul(of, volumeElement(slice))) };
  return { combine: 'max', value: select(abs(weight), kind === 'minimum' ? neg(of) : of, -Number.MAX_VALUE) };
}

export function planMeasurements(system: System, measurements: Readonly<Record<string, Measurement>>): MeasurementPlan {
  const { params, evolved, fixed } = system;
  const discretise = discretisationFor(system);
  const all = Object.entries(measurements);
  const reduced = all.filter(([, { kind }]) => kind !== 'point');
  const points = all.flatMap(([key, each]) => (each.kind === 'point' ? [{ key, ...each }] : []));
  const reductions = reduced
    .map(([, each]) => reductionOf(each, system))
    .map(({ combine, value }) => ({ combine, value: discretise(value) }));
  const overGrids = (): MeasurementPlan['overGrids'] => ({
    outputs: reduced.map(([key, { kind }]) => ({ key, sign: kind === 'minimum' ? -1 : 1 })),
    kernel: { name: 'measurements', arrays: [evolved, fixed, [weightField]], reductions },
    quadrature: runningOnce(quadratureKernels(differencingOrder(params), params.eqsym)),
  });
  const atPoints = (): MeasurementPlan['atPoints'] => ({
    points: points.map(({ r, z }) => ({ r, z })),
    sampled: sampledFields(system, Object.fromEntries(points.map(({ key, of }) => [key, of]))),
  });
  return {
    names: Object.keys(measurements),
    overGrids: reduced.length > 0 ? overGrids() : undefined,
    atPoints: points.length > 0 ? atPoints() : undefined,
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
    return Object.fromEntries(this.plan.overGrids?.outputs.map(({ key, sign }, n) => [key, sign * totals[n]]) ?? []);
  }

  #atPoints(step: Step): Record<string, number> {
    const sampler = this.#sampler;
    const { atPoints } = this.plan;
    sampler?.refresh(step);
    if (!sampler || !atPoints || this.hierarchy.team.rank !== 0) return {};
    const values = atPoints.points.map(({ r, z }, n) => {
      sampler.sample(r, z);
      return [atPoints.sampled.fields[n].name, sampler.values[n]] as const;
    });
    return Object.fromEntries(values);
  }
}
