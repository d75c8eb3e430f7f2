/** The kernels that set up a grid. They run once. */
import { discretisationFor } from '../evolve/evolution-kernels.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { haloKernels } from '../mesh/edge-kernels.js';
import type { Grid } from '../mesh/grid.js';
import { differencingOrder } from '../params/scheme.js';
import type { Assignments } from '../physics/projection.js';
import type { System } from '../physics/system.js';
import { max, neg } from '../symbolic/expr.js';
import { adjugate, determinant, X, Z } from '../symbolic/tensor.js';
import { initialValues } from './initial-values.js';

export interface InitialKernels {
  /** Its reduction is negative where the metric is positive definite. */
  readonly given: KernelDefinition;
  readonly differentiated: KernelDefinition;
  readonly fixedHalo: readonly KernelDefinition[];
}

export function initialKernels(system: System, grid: Grid): InitialKernels {
  const arrays = [system.evolved, system.fixed];
  const stored = new Set(arrays.flat().map(({ name }) => name));
  const discretise = discretisationFor(system);
  const storing = (name: string, values: Assignments): KernelDefinition => ({
    name,
    arrays,
    stores: values
      .filter(([field]) => stored.has(field.name))
      .map(([field, value]) => ({ field, value: discretise(value) })),
  });
  const { given, differentiated, metric } = initialValues(system);
  const minors = [metric.at(X, X), adjugate(metric).at(Z, Z), determinant(metric)];
  return {
    given: {
      ...storing('initial data', given),
      reductions: [{ combine: 'max', value: discretise(max(...minors.map(neg))) }],
    },
    differentiated: storing('initial connection', differentiated),
    fixedHalo: haloKernels(grid, differencingOrder(system.params), system.fixed),
  };
}
