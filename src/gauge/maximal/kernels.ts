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
  /** Copies the lapse into the solver's unknown, as the first guess. */
  readonly load: KernelDefinition;
  /** Copies the solution back. */
  readonly store: KernelDefinition;
}

export function maximalKernels(system: System, grids: readonly Grid[]): MaximalKernels {
  const { params, slice, transport, matter, evolved, fixed } = system;
  const alpha = slice.lapse.slots[0].field;
  const K = slice.trace.tensor.at();
  // The solver finds α - 1, which vanishes far away.
  const unknown = field('maximal.alpha');
  const isSlicing = system.gauge.slicing.isSolved && params.spacetime === 'dynamic';
  // 1 / dt.
  const perStep = runtimeConstant('maximal.perStep');
  const { dtTrace } = einsteinRhs(params, slice, transport, matter);
  // Under maximal slicing, ∂t K = -(K - K0) / 2dt. K is still evolved, so that the constraints hold for the lapse
  // that is used. It therefore drifts from its initial value K0, and each step takes back half of that drift.
  // Otherwise, ∂t K - β^k ∂_k K = 0. Either is an elliptic equation for α, since ∂t K holds -D²α.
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
  const dtAlpha = dtLapse.slots[0].field;
  // ∂t α → ∂t α + (α_solved - α) / dt: its mean over the last step. `maximal.learns` is 0 at the first solve, else 1.
  const newDtAlpha = add(
    valueOf(dtAlpha),
    mul(runtimeConstant('maximal.learns'), perStep, sub(solved, valueOf(alpha))),
  );
  return {
    elliptic: ellipticKernels(problem, grids, differencingOrder(params), interpolationWidth(params), discretise),
    load: { name: 'load lapse', arrays, stores: [{ field: unknown, value: discretise(sub(valueOf(alpha), 1)) }] },
    store: {
      name: 'store lapse',
      arrays,
      stores: [
        ...(isSlicing ? [{ field: dtAlpha, value: discretise(newDtAlpha) }] : []),
        { field: alpha, value: discretise(solved) },
      ],
    },
  };
}
