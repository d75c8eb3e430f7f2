/** The kernels that set up the grids. They run once. */
import { ellipticKernels } from '../elliptic/elliptic-kernels.js';
import type { EllipticKernels } from '../elliptic/elliptic-kernels.js';
import { discretisationFor } from '../evolve/evolution-kernels.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import type { Grid } from '../mesh/grid.js';
import { interpolationWidth } from '../mesh/overlap.js';
import { differencingOrder } from '../params/scheme.js';
import type { Assignments } from '../spacetime/projection.js';
import type { System } from '../spacetime/system.js';
import { add, max, neg, one, valueOf } from '../symbolic/expr.js';
import type { Field } from '../symbolic/node.js';
import { adjugate, determinant, X, Z } from '../symbolic/tensor.js';
import type { Solve } from '../model/initial-data.js';
import type { InitialValues } from './stored-values.js';

export interface InitialKernels {
  /** Its reduction is negative where the metric is positive definite. */
  readonly given: KernelDefinition;
  readonly differentiated: KernelDefinition;
}

/** `sources` are the fields of a third array, from which the given values may be made. */
export function initialKernels(system: System, values: InitialValues, sources: readonly Field[]): InitialKernels {
  const { evolved, fixed } = system;
  const stored = new Set([...evolved, ...fixed].map(({ name }) => name));
  const discretise = discretisationFor(system);
  const storing = (name: string, assignments: Assignments): KernelDefinition => ({
    name,
    arrays: [evolved, fixed, sources],
    stores: assignments
      .filter(([field]) => stored.has(field.name))
      .map(([field, value]) => ({ field, value: discretise(value) })),
  });
  const { given, differentiated, metric } = values;
  const minors = [metric.at(X, X), adjugate(metric).at(Z, Z), determinant(metric)];
  return {
    given: {
      ...storing('initial data', given),
      reductions: [{ combine: 'max', value: discretise(max(...minors.map(neg))) }],
    },
    differentiated: storing('initial connection', differentiated),
  };
}

export interface SolveKernels {
  readonly elliptic: EllipticKernels;
  readonly guess: KernelDefinition;
  /** Its reduction is the largest -ψ. */
  readonly negatedPsi: KernelDefinition;
}

export function solveKernels(
  system: System,
  grids: readonly Grid[],
  { problem, guess, background = one }: Solve,
): SolveKernels {
  const { unknowns, givens = [] } = problem;
  const discretise = discretisationFor(system);
  return {
    elliptic: ellipticKernels(
      problem,
      grids,
      differencingOrder(system.params),
      interpolationWidth(system.params),
      discretise,
    ),
    guess: {
      name: 'guess',
      arrays: [unknowns, ...givens],
      stores: unknowns.map((field, n) => ({ field, value: discretise(guess[n]) })),
    },
    negatedPsi: {
      name: 'least psi',
      arrays: [unknowns],
      stores: [],
      reductions: [{ combine: 'max', value: discretise(neg(add(background, valueOf(unknowns[0])))) }],
    },
  };
}
