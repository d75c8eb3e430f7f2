/** Maximal slicing: the lapse for which ∂t K vanishes. */
import { ellipticKernels } from '../../elliptic/elliptic-kernels.js';
import type { EllipticKernels } from '../../elliptic/elliptic-kernels.js';
import { discretisationFor } from '../../evolve/evolution-kernels.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import type { Grid } from '../../mesh/grid.js';
import { interpolationWidth } from '../../mesh/overlap.js';
import { differencingOrder } from '../../params/scheme.js';
import { einsteinRhs } from '../../spacetime/einstein.js';
import { initialTrace, dtLapse } from '../../spacetime/gauge.js';
import type { System } from '../../spacetime/system.js';
import { substitution } from '../../symbolic/calculus.js';
import { add, field, mul, neg, operate, sub, runtimeConstant, valueOf } from '../../symbolic/expr.js';

export interface MaximalKernels {
  readonly elliptic: EllipticKernels;
  /** Between the unknown and the state. */
  readonly load: KernelDefinition;
  readonly store: KernelDefinition;
}

export function maximalKernels(system: System, grids: readonly Grid[]): MaximalKernels {
  const { params, slice, transport, matter, evolved, fixed } = system;
  const alpha = slice.lapse.slots[0].field;
  const K = slice.trace.tensor.at();
  const unknown = field('maximal.alpha');
  const isSlicing = system.gauge.slicing.isSolved && params.spacetime === 'dynamic';
  const perStep = runtimeConstant('maximal.perStep');
  const { dtTrace } = einsteinRhs(params, slice, transport, matter);
  // K is evolved, so that the constraints hold for the lapse that is used. Each step takes back half of its drift.
  const vanishing = isSlicing
    ? add(dtTrace, mul(0.5, perStep, sub(K, initialTrace.tensor.at())))
    : sub(dtTrace, transport.scalarAdvection(K));
  const inUnknown = substitution((leaf) => {
    if (leaf.kind !== 'field' || leaf.field.name !== alpha.name) return undefined;
    return add(operate(leaf.operator, unknown), Number(leaf.operator === 'value'));
  });
  const problem = { unknowns: [unknown], residuals: [neg(inUnknown(vanishing))], givens: [evolved, fixed] };

  const discretise = discretisationFor(system);
  const arrays = [[unknown], evolved, fixed];
  const solved = add(1, valueOf(unknown));
  const rate = dtLapse.slots[0].field;
  const newRate = add(valueOf(rate), mul(runtimeConstant('maximal.learns'), perStep, sub(solved, valueOf(alpha))));
  return {
    elliptic: ellipticKernels(problem, grids, differencingOrder(params), interpolationWidth(params), discretise),
    load: { name: 'load lapse', arrays, stores: [{ field: unknown, value: discretise(sub(valueOf(alpha), 1)) }] },
    store: {
      name: 'store lapse',
      arrays,
      stores: [
        ...(isSlicing ? [{ field: rate, value: discretise(newRate) }] : []),
        { field: alpha, value: discretise(solved) },
      ],
    },
  };
}
