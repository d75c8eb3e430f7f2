/** The kernels that solve a problem: its residual and Jacobian, and multigrid for the Jacobian's leading part. */
import { discretisation, spacing } from '../kernel/discretise.js';
import { copiesOf } from '../kernel/kernel.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { haloWidth, range } from '../kernel/stencil.js';
import { beyond, haloKernels, sampleBeyond, sides } from '../mesh/edge-kernels.js';
import type { Grid } from '../mesh/grid.js';
import type { InterGridKernels } from '../mesh/inter-grid.js';
import { transferKernels } from '../mesh/transfer-kernels.js';
import type { TransferKernels } from '../mesh/transfer-kernels.js';
import { derivation, derivativeBy } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import { add, div, max, mul, neg, operate, pow, r, sqrt, square, runtimeConstant, z, zero } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';
import { coefficientFields, derivatives, multigridKernels } from './multigrid-kernels.js';
import type { MultigridKernels } from './multigrid-kernels.js';
import type { EllipticProblem } from './problem.js';
import { vectorKernels } from './vector-kernels.js';
import type { VectorKernels } from './vector-kernels.js';

export interface EllipticKernels extends MultigridKernels, VectorKernels {
  /** Each of these three takes the unknowns, its output, the direction, and then the givens. */
  readonly residual: KernelDefinition;
  readonly jacobian: KernelDefinition;
  readonly coefficients: KernelDefinition;
  readonly interGrid: InterGridKernels;
  readonly coarsening: TransferKernels;
  readonly coefficientCoarsening: TransferKernels;
  readonly coefficientHalo: readonly KernelDefinition[];
}

export const coarseningTaps = 4;

/** Robin's condition: a power of R times an unknown is level across the outer edge, as it is for a monopole. */
function robinKernels(base: Grid, order: number, { unknowns, falloffs }: EllipticProblem): KernelDefinition[] {
  const discretise = discretisation({ order });
  return haloKernels(base, order, unknowns).map((kernel, n) => {
    const side = sides[n];
    if (base[side.axis][side.end] === 'mirror') return kernel;
    const radius2 = (distance: number): Expr => {
      const { di, dj } = beyond(side, distance);
      return add(square(add(r, mul(di, spacing.r))), square(add(z, mul(dj, spacing.z))));
    };
    const stores = range(1, haloWidth(order)).flatMap((distance) => {
      const falloff = discretise(sqrt(div(radius2(1 - distance), radius2(distance))));
      return unknowns.map((each, index) => ({
        field: each,
        value: mul(pow(falloff, falloffs?.[index] ?? 1), sampleBeyond(each, side, 1 - distance)),
        ...beyond(side, distance),
      }));
    });
    return { ...kernel, stores };
  });
}

function linearisationKernels(
  problem: EllipticProblem,
  discretise: Transform,
): Pick<EllipticKernels, 'residual' | 'jacobian' | 'coefficients'> {
  const { unknowns, residuals, givens = [], eigenvalue } = problem;
  const [outputs, directions] = [copiesOf('out', unknowns), copiesOf('direction', unknowns)];
  const along = derivation((leaf) => {
    if (leaf.kind === 'uniform')
      return leaf.name === eigenvalue?.runtimeConstant ? runtimeConstant('elliptic.eigenvalueChange') : zero;
    const index = leaf.kind === 'field' ? unknowns.findIndex(({ name }) => name === leaf.field.name) : -1;
    return leaf.kind === 'field' && index >= 0 ? operate(leaf.operator, directions[index]) : zero;
  });
  // Each equation is divided by its mean principal coefficient, so that it begins like the Laplacian.
  const factors = residuals.map((residual, n) =>
    derivatives.map((derivative) => derivativeBy(operate(derivative, unknowns[n]))(residual)),
  );
  const scaled = (value: Expr, n: number): Expr => discretise(div(mul(2, value), add(factors[n][0], factors[n][1])));
  const storing = (name: string, fields: Field[], values: Expr[]): KernelDefinition => ({
    name,
    arrays: [unknowns, fields, directions, ...givens],
    stores: fields.map((each, n) => ({ field: each, value: values[n] })),
  });
  const coefficients = factors.flatMap(([rr, zz, rz, alongR, alongZ, value], n) => [
    ...[rr, zz, rz, mul(r, alongR), alongZ].map((factor) => scaled(factor, n)),
    // Only the part that keeps the operator definite. The rest is left to the Krylov iteration.
    neg(max(0, neg(scaled(value, n)))),
  ]);
  return {
    residual: storing('elliptic residual', outputs, residuals.map(scaled)),
    jacobian: storing('elliptic jacobian', outputs, residuals.map(along).map(scaled)),
    coefficients: storing('elliptic coefficients', unknowns.flatMap(coefficientFields), coefficients),
  };
}

/** `discretise` is for the problem's own equations, and `taps` for interpolation between refinement levels. */
export function ellipticKernels(
  problem: EllipticProblem,
  grids: readonly Grid[],
  order: number,
  stencilWidth: number,
  discretise: Transform,
): EllipticKernels {
  const { unknowns } = problem;
  const coefficients = unknowns.flatMap(coefficientFields);
  return {
    ...linearisationKernels(problem, discretise),
    ...multigridKernels(unknowns, order),
    ...vectorKernels(problem),
    interGrid: {
      ghostWidth: robinKernels(grids[0], order, problem),
      transfer: grids.length > 1 ? transferKernels(unknowns.length, stencilWidth) : undefined,
    },
    coarsening: transferKernels(unknowns.length, coarseningTaps),
    coefficientCoarsening: transferKernels(coefficients.length, coarseningTaps),
    coefficientHalo: haloKernels(grids[0], order, coefficients),
  };
}
