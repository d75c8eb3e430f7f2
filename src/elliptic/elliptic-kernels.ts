/** The kernels that solve a problem: its residual and Jacobian, and multigrid for the Jacobian's leading part. */
import { discretisation, spacing } from '../kernel/discretise.js';
import { copiesOf } from '../kernel/kernel.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { ghostWidthForOrder, range } from '../kernel/stencil.js';
import { beyond, physicalBoundaryKernels, sampleBeyond, sides } from '../mesh/boundary-kernels.js';
import type { Grid } from '../mesh/grid.js';
import type { InterGridKernels } from '../mesh/inter-grid.js';
import { transferKernels } from '../mesh/transfer-kernels.js';
import type { TransferKernels } from '../mesh/transfer-kernels.js';
import { derivation, derivativeBy } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import { add, div, max, mul, neg, operate, pow, r, sqrt, square, runtimeConstant, z, zero } from '../symbolic/expr.js';
import { memoised, operandsOf } from '../symbolic/node.js';
import type { Expr, Field } from '../symbolic/node.js';
import { coefficientFields, derivatives, multigridKernels } from './multigrid-kernels.js';
import type { MultigridKernels } from './multigrid-kernels.js';
import type { EllipticProblem } from './problem.js';
import { vectorKernels } from './vector-kernels.js';
import type { VectorKernels } from './vector-kernels.js';

export interface EllipticKernels extends MultigridKernels, VectorKernels {
  /** The arrays of these three are the unknowns, the output, the direction of the Jacobian, and then the givens. */
  readonly residual: KernelDefinition;
  readonly jacobian: KernelDefinition;
  readonly coefficients: KernelDefinition;
  /** Whether the Jacobian is the same whatever the unknowns are. */
  readonly isLinear: boolean;
  readonly interGrid: InterGridKernels;
  /** Restriction and prolongation between the levels of multigrid. */
  readonly coarsening: TransferKernels;
  readonly coefficientCoarsening: TransferKernels;
  readonly coefficientBoundaries: readonly KernelDefinition[];
}

/** The width of the stencils that restrict and prolong in multigrid. */
export const coarseningWidth = 4;

/**
 * Robin's condition at the outer boundary. Far away an unknown falls off as u ∝ 1/R^n, so each ghost point gets the
 * same value of R^n u as its mirror image inside the boundary.
 */
function robinKernels(base: Grid, order: number, { unknowns, falloffs }: EllipticProblem): KernelDefinition[] {
  const discretise = discretisation({ order });
  return physicalBoundaryKernels(base, order, unknowns).map((kernel, n) => {
    const side = sides[n];
    if (base[side.axis][side.end] === 'mirror') return kernel;
    const radius2 = (distance: number): Expr => {
      const { di, dj } = beyond(side, distance);
      return add(square(add(r, mul(di, spacing.r))), square(add(z, mul(dj, spacing.z))));
    };
    const stores = range(1, ghostWidthForOrder(order)).flatMap((distance) => {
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

/** For each unknown u, the coefficients of ∂r² u, ∂z² u and so on in its linearised equation. */
const factorsOf = ({ unknowns, residuals }: EllipticProblem): Expr[][] =>
  residuals.map((residual, n) =>
    derivatives.map((derivative) => derivativeBy(operate(derivative, unknowns[n]))(residual)),
  );

const holdsAnyOf = (fields: readonly Field[]): ((expr: Expr) => boolean) =>
  memoised<boolean>((node, holds) =>
    node.kind === 'field' ? fields.some(({ name }) => name === node.field.name) : operandsOf(node).some(holds),
  );

function linearisationKernels(
  problem: EllipticProblem,
  factors: readonly Expr[][],
  discretise: Transform,
): Pick<EllipticKernels, 'residual' | 'jacobian' | 'coefficients' | 'isLinear'> {
  const { unknowns, residuals, givens = [], eigenvalue } = problem;
  const outputs = copiesOf('out', unknowns);
  const directions = copiesOf('direction', unknowns);
  // The Jacobian applied to a direction v: the derivative of F(u + ε v) with respect to ε.
  const linearised = derivation((leaf) => {
    if (leaf.kind === 'runtimeConstant')
      return leaf.name === eigenvalue?.runtimeConstant ? runtimeConstant('elliptic.eigenvalueChange') : zero;
    const index = leaf.kind === 'field' ? unknowns.findIndex(({ name }) => name === leaf.field.name) : -1;
    return leaf.kind === 'field' && index >= 0 ? operate(leaf.operator, directions[index]) : zero;
  });
  const changes = residuals.map(linearised);
  // Each equation is divided by the mean of its coefficients of ∂r² u and ∂z² u, so it starts like the Laplacian.
  const scaled = (value: Expr, n: number): Expr => discretise(div(mul(2, value), add(factors[n][0], factors[n][1])));
  const storing = (name: string, fields: Field[], values: Expr[]): KernelDefinition => ({
    name,
    arrays: [unknowns, fields, directions, ...givens],
    stores: fields.map((each, n) => ({ field: each, value: values[n] })),
  });
  const coefficients = factors.flatMap(([rr, zz, rz, alongR, alongZ, value], n) => [
    ...[rr, zz, rz, mul(r, alongR), alongZ].map((factor) => scaled(factor, n)),
    // Multigrid needs a definite operator, so it gets only a negative coefficient of u. GMRES deals with the rest.
    neg(max(0, neg(scaled(value, n)))),
  ]);
  return {
    residual: storing('elliptic residual', outputs, residuals.map(scaled)),
    jacobian: storing('elliptic jacobian', outputs, changes.map(scaled)),
    coefficients: storing('elliptic coefficients', unknowns.flatMap(coefficientFields), coefficients),
    isLinear: !eigenvalue && !changes.some(holdsAnyOf(unknowns)),
  };
}

/** `discretise` is for the problem's own equations, and `stencilWidth` for interpolation between refinement levels. */
export function ellipticKernels(
  problem: EllipticProblem,
  grids: readonly Grid[],
  order: number,
  stencilWidth: number,
  discretise: Transform,
): EllipticKernels {
  const { unknowns } = problem;
  const coefficients = unknowns.flatMap(coefficientFields);
  const factors = factorsOf(problem);
  const hasMixedTerm = factors.some((own) => own[derivatives.indexOf('rz')] !== zero);
  return {
    ...linearisationKernels(problem, factors, discretise),
    ...multigridKernels(unknowns, order, hasMixedTerm),
    ...vectorKernels(problem),
    interGrid: {
      physicalBoundaries: robinKernels(grids[0], order, problem),
      transfer: grids.length > 1 ? transferKernels(unknowns.length, stencilWidth) : undefined,
    },
    coarsening: transferKernels(unknowns.length, coarseningWidth),
    coefficientCoarsening: transferKernels(coefficients.length, coarseningWidth),
    coefficientBoundaries: physicalBoundaryKernels(grids[0], order, coefficients),
  };
}
