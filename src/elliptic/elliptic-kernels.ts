/** The kernels that solve a problem: its residual and Jacobian, and multigrid for the Jacobian's leading part. */
import { discretisation, gridIndex, sample, spacing } from '../kernel/discretise.js';
import { copyOf } from '../kernel/kernel.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { haloWidth, range, shortestWave, stencilsOf } from '../kernel/stencil.js';
import { beyond, haloKernels, sampleBeyond, sides } from '../mesh/edge-kernels.js';
import type { Grid } from '../mesh/grid.js';
import type { LinkKernels } from '../mesh/links.js';
import { exactStore, transferKernels } from '../mesh/transfer-kernels.js';
import type { TransferKernels } from '../mesh/transfer-kernels.js';
import { derivation, derivativeBy } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import {
  abs,
  add,
  div,
  field,
  max,
  mul,
  neg,
  operate,
  pow,
  r,
  select,
  sqrt,
  square,
  sub,
  uniform,
  valueOf,
  z,
  zero,
} from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';
import type { EllipticProblem } from './problem.js';

export interface EllipticKernels {
  /** Each of these three takes the unknowns, its output, the direction, and then the givens. */
  readonly residual: KernelDefinition;
  readonly jacobian: KernelDefinition;
  readonly coefficients: KernelDefinition;
  readonly flatCoefficients: KernelDefinition;
  /** These two take a correction, their output, the source and the coefficients. */
  readonly smooth: KernelDefinition;
  readonly defect: KernelDefinition;
  readonly combine: KernelDefinition;
  readonly dot: KernelDefinition;
  /** The least value of each unknown, negated, and then the largest size of any. */
  readonly extremes: KernelDefinition;
  readonly origin: KernelDefinition;
  readonly links: LinkKernels;
  readonly coarsening: TransferKernels;
  readonly coefficientCoarsening: TransferKernels;
  readonly coefficientHalo: readonly KernelDefinition[];
}

export const coarseningTaps = 4;
export const derivatives = ['rr', 'zz', 'rz', 'r', 'z', 'value'] as const;
export const originPoints = 4;

const renamed = (role: string, fields: readonly Field[]): Field[] => fields.map((each) => copyOf(role, each));

/** That of ∂r is stored times r, which makes it smooth. */
const coefficientFields = ({ name }: Field): Field[] =>
  derivatives.map((derivative) =>
    field(`${derivative}.${name}`, derivative === 'rz' ? -1 : 1, derivative === 'rz' || derivative === 'z' ? -1 : 1),
  );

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
  const [outputs, directions] = [renamed('out', unknowns), renamed('direction', unknowns)];
  const along = derivation((leaf) => {
    if (leaf.kind === 'uniform') return leaf.name === eigenvalue?.uniform ? uniform('elliptic.eigenvalueChange') : zero;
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

function multigridKernels(
  unknowns: readonly Field[],
  order: number,
): Pick<EllipticKernels, 'smooth' | 'defect' | 'flatCoefficients'> {
  const discretise = discretisation({ order });
  const [outputs, sources] = [renamed('out', unknowns), renamed('source', unknowns)];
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
      return add(now, mul(uniform('smooth.momentum'), sub(now, before)), mul(uniform('smooth.gain'), push));
    }),
    defect: storing('defect', (n) => add(valueOf(sources[n]), mul(uniform('defect.sign'), terms[n].applied))),
    flatCoefficients: {
      name: 'flat coefficients',
      arrays: [coefficients],
      stores: coefficients.map((each, n) => ({ field: each, value: mul([1, 1, 0, 1, 0, 0][n % derivatives.length]) })),
    },
  };
}

function vectorKernels({
  unknowns,
  eigenvalue,
}: EllipticProblem): Pick<EllipticKernels, 'combine' | 'dot' | 'extremes' | 'origin'> {
  const [x, y, out] = ['x', 'y', 'out'].map((role) => renamed(role, unknowns));
  const weightAlong = (axis: 'r' | 'z'): Expr => {
    const offset = sub(gridIndex(axis), uniform(`origin.first.${axis}`));
    const inWindow = range(0, originPoints - 1).reduceRight(
      (rest: Expr, n) => select(sub(n + 0.5, offset), uniform(`origin.weight.${axis}${n}`), rest),
      zero,
    );
    return select(add(offset, 0.5), inWindow, 0);
  };
  const combined = (n: number): Expr =>
    add(mul(uniform('combine.x'), sample(x[n])), mul(uniform('combine.y'), sample(y[n])));
  return {
    combine: { name: 'combine', arrays: [x, y, out], stores: out.map((each, n) => exactStore(each, combined(n))) },
    dot: {
      name: 'dot',
      arrays: [x, y],
      reductions: [{ combine: 'sum', value: add(...x.map((each, n) => mul(sample(each), sample(y[n])))) }],
    },
    extremes: {
      name: 'extremes',
      arrays: [x],
      reductions: [...x.map((each) => neg(sample(each))), max(...x.map((each) => abs(sample(each))))].map((value) => ({
        combine: 'max',
        value,
      })),
    },
    origin: {
      name: 'origin',
      arrays: [x],
      reductions: [
        { combine: 'sum', value: mul(weightAlong('r'), weightAlong('z'), sample(x[eigenvalue?.pins ?? 0])) },
      ],
    },
  };
}

/** `discretise` is for the problem's own equations, and `taps` for interpolation between refinement levels. */
export function ellipticKernels(
  problem: EllipticProblem,
  grids: readonly Grid[],
  order: number,
  taps: number,
  discretise: Transform,
): EllipticKernels {
  const { unknowns } = problem;
  const coefficients = unknowns.flatMap(coefficientFields);
  return {
    ...linearisationKernels(problem, discretise),
    ...multigridKernels(unknowns, order),
    ...vectorKernels(problem),
    links: {
      halo: robinKernels(grids[0], order, problem),
      transfer: grids.length > 1 ? transferKernels(unknowns.length, taps) : undefined,
    },
    coarsening: transferKernels(unknowns.length, coarseningTaps),
    coefficientCoarsening: transferKernels(coefficients.length, coarseningTaps),
    coefficientHalo: haloKernels(grids[0], order, coefficients),
  };
}
