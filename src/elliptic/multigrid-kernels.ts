/**
 * The kernels of multigrid, for a linear equation L u = source whose coefficients are stored at each point:
 *
 *     L u = a_rr ∂r² u + a_zz ∂z² u + a_rz ∂r ∂z u + a_r ∂r u + a_z ∂z u + a u.
 */
import { discretisation, spacing } from '../kernel/discretise.js';
import { copiesOf } from '../kernel/kernel.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { shortestWave, stencilsOf } from '../kernel/stencil.js';
import { exactStore } from '../mesh/transfer-kernels.js';
import {
  abs,
  add,
  div,
  field,
  mul,
  neg,
  operate,
  r,
  square,
  sub,
  runtimeConstant,
  valueOf,
  zero,
} from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';

export interface MultigridKernels {
  /** Sets the coefficients to those of the flat Laplacian, ∂r² + ∂z² + (1/r) ∂r. */
  readonly flatCoefficients: KernelDefinition;
  /** The arrays of these two are u, the output, the source and the coefficients. */
  readonly smooth: KernelDefinition;
  /** output = source ± L u. */
  readonly defect: KernelDefinition;
}

export const derivatives = ['rr', 'zz', 'rz', 'r', 'z', 'value'] as const;

/** The coefficients of L, in the order of `derivatives`. a_r goes as 1/r on the axis, so r a_r is stored instead. */
export const coefficientFields = ({ name }: Field): Field[] =>
  derivatives.map((derivative) =>
    field(`${derivative}.${name}`, derivative === 'rz' ? -1 : 1, derivative === 'rz' || derivative === 'z' ? -1 : 1),
  );

/** Most problems have no term in ∂r ∂z u, whose stencil has more points than all the others together. */
export function multigridKernels(unknowns: readonly Field[], order: number, hasMixedTerm: boolean): MultigridKernels {
  const discretise = discretisation({ order });
  const outputs = copiesOf('out', unknowns);
  const sources = copiesOf('source', unknowns);
  const coefficients = unknowns.flatMap(coefficientFields);
  const terms = unknowns.map((unknown) => {
    const factors = coefficientFields(unknown).map(valueOf);
    const [rr, zz, rz, alongR, alongZ, value] = factors.with(3, div(factors[3], r));
    const mixed = hasMixedTerm ? rz : zero;
    const applied = add(
      ...[rr, zz, mixed, alongR, alongZ, value].map((factor, n) => mul(factor, operate(derivatives[n], unknown))),
    );
    // An estimate of the largest eigenvalue of -L, which belongs to the shortest wave on the grid.
    const curvature = mul(
      shortestWave(stencilsOf(order).second),
      add(div(rr, square(spacing.r)), div(zz, square(spacing.z))),
    );
    const slope = mul(0.25, add(div(abs(alongR), spacing.r), div(abs(alongZ), spacing.z)));
    return { applied, largestEigenvalue: add(curvature, slope, neg(value)) };
  });
  const storing = (name: string, valueAt: (n: number) => Expr): KernelDefinition => ({
    name,
    arrays: [unknowns, outputs, sources, coefficients],
    stores: outputs.map((output, n) => exactStore(output, discretise(valueAt(n)))),
  });
  return {
    // One step of Chebyshev iteration: u + momentum (u - u_before) + gain (L u - source) / λ_max. The output array
    // holds u_before on entry.
    smooth: storing('smooth', (n) => {
      const now = valueOf(unknowns[n]);
      const before = valueOf(outputs[n]);
      const { applied, largestEigenvalue } = terms[n];
      const push = div(sub(applied, valueOf(sources[n])), largestEigenvalue);
      return add(
        now,
        mul(runtimeConstant('smooth.momentum'), sub(now, before)),
        mul(runtimeConstant('smooth.gain'), push),
      );
    }),
    defect: storing('defect', (n) => add(valueOf(sources[n]), mul(runtimeConstant('defect.sign'), terms[n].applied))),
    flatCoefficients: {
      name: 'flat coefficients',
      arrays: [coefficients],
      stores: coefficients.map((each, n) => ({ field: each, value: mul([1, 1, 0, 1, 0, 0][n % derivatives.length]) })),
    },
  };
}
