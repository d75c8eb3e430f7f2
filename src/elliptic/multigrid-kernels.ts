/** The kernels of multigrid, for a linear operator whose coefficients are stored. */
import { discretisation, spacing } from '../kernel/discretise.js';
import { copiesOf } from '../kernel/kernel.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { shortestWave, stencilsOf } from '../kernel/stencil.js';
import { exactStore } from '../mesh/transfer-kernels.js';
import { abs, add, div, field, mul, neg, operate, r, square, sub, runtimeConstant, valueOf } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';

export interface MultigridKernels {
  readonly flatCoefficients: KernelDefinition;
  /** These two take a correction, their output, the source and the coefficients. */
  readonly smooth: KernelDefinition;
  readonly defect: KernelDefinition;
}

export const derivatives = ['rr', 'zz', 'rz', 'r', 'z', 'value'] as const;

/** That of ∂r is stored times r, which makes it smooth. */
export const coefficientFields = ({ name }: Field): Field[] =>
  derivatives.map((derivative) =>
    field(`${derivative}.${name}`, derivative === 'rz' ? -1 : 1, derivative === 'rz' || derivative === 'z' ? -1 : 1),
  );

export function multigridKernels(unknowns: readonly Field[], order: number): MultigridKernels {
  const discretise = discretisation({ order });
  const [outputs, sources] = [copiesOf('out', unknowns), copiesOf('source', unknowns)];
  const coefficients = unknowns.flatMap(coefficientFields);
  const terms = unknowns.map((unknown) => {
    const factors = coefficientFields(unknown).map(valueOf);
    const [rr, zz, , alongR, alongZ, value] = factors.with(3, div(factors[3], r));
    const applied = add(
      ...[rr, zz, factors[2], alongR, alongZ, value].map((factor, n) => mul(factor, operate(derivatives[n], unknown))),
    );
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
    // One step of Chebyshev's iteration. The output holds the iterate before the present one.
    smooth: storing('smooth', (n) => {
      const [now, before, { applied, largestEigenvalue }] = [valueOf(unknowns[n]), valueOf(outputs[n]), terms[n]];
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
