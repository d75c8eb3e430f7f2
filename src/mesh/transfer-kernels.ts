/**
 * Interpolation between grids, one axis at a time. The weights are run-time constants, so the same kernels serve
 * for prolongation, for restriction and for copying.
 */
import { gridIndex, sample } from '../kernel/discretise.js';
import { endColumnConstant } from '../kernel/kernel.js';
import type { KernelDefinition, Store } from '../kernel/kernel.js';
import { range } from '../kernel/stencil.js';
import { add, div, field, mul, pow, select, sub, runtimeConstant } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';

export interface TransferKernels {
  /** One point at a time, from a source of any spacing. */
  readonly alongR: KernelDefinition;
  readonly alongZ: KernelDefinition;
  /** Along r in whole vectors: from a coarser grid, two points at a time, and from a finer one. */
  readonly prolongAlongR?: KernelDefinition;
  readonly restrictAlongR?: KernelDefinition;
  /** `alongZ` between patches that are laid out alike. It takes a whole row as one component. */
  readonly alongZInPatch?: KernelDefinition;
}

/** The run-time constant that holds the weight of one point of the stencil. `prolongAlongR` has a second set. */
export const weightName = (point: number, set = 0): string => `transfer.weight${set}.${point}`;

/** A vector kernel writes whole vectors, even past its last column. This store keeps the old values out there. */
export const exactStore = (target: Field, value: Expr): Store => ({
  field: target,
  value: select(sub(runtimeConstant(endColumnConstant), gridIndex('r')), value, sample(target)),
});

/**
 * The run-time constants that give radii, in cells of the source grid: that of the first target point, that of the
 * first point of its stencil, and the distance from one target point to the next.
 */
export const radialPlaces = { target: 'transfer.target', stencil: 'transfer.tap', step: 'transfer.step' };

/** r at a point of the stencil, divided by r at the target point. */
function radiusRatio(point: number): Expr {
  const moved = mul(gridIndex('r'), runtimeConstant(radialPlaces.step));
  return div(
    add(runtimeConstant(radialPlaces.stencil), moved, point),
    add(runtimeConstant(radialPlaces.target), moved),
  );
}

/**
 * f(target) = Σ w_k f_k over the points of the stencil. It is written as f_m + Σ w_k (f_k - f_m), with m the middle
 * point, so that a constant comes through without rounding.
 */
function weighted(stencilWidth: number, valueAt: (point: number) => Expr, set = 0): Expr {
  const middle = stencilWidth / 2 - 1;
  const others = range(0, stencilWidth - 1).filter((point) => point !== middle);
  return add(
    valueAt(middle),
    add(...others.map((point) => mul(runtimeConstant(weightName(point, set)), sub(valueAt(point), valueAt(middle))))),
  );
}

/** A kernel from one array to another, with a store for each component. */
function kernelOf(
  name: string,
  components: number,
  storeOf: (from: Field, to: Field, n: number) => Store,
): KernelDefinition {
  const [from, to] = ['from', 'to'].map((role) => range(1, components).map((n) => field(`${role}${n}`)));
  return { name, arrays: [from, to], stores: to.map((target, n) => storeOf(from[n], target, n)) };
}

const inRow = (from: Field, stencilWidth: number, set = 0): Expr =>
  weighted(stencilWidth, (point) => sample(from, point, 0), set);
const inColumn = (from: Field, stencilWidth: number): Expr => weighted(stencilWidth, (point) => sample(from, 0, point));

/** The two kernels that can do any transfer. */
export function transferKernels(components: number, stencilWidth: number): TransferKernels {
  const alongR = kernelOf('transfer along r', components, (from, to) => ({
    field: to,
    value: inRow(from, stencilWidth),
  }));
  return {
    alongR: { ...alongR, isScalar: true },
    alongZ: kernelOf('transfer along z', components, (from, to) => exactStore(to, inColumn(from, stencilWidth))),
  };
}

/**
 * All the kernels, for the fields of a run. A field f that is stored divided by r^p is restricted along r as r^p f, its
 * Cartesian component. Only restriction ever covers a puncture, where f itself is not bounded. See docs/axis.md.
 */
export function fieldTransferKernels(fields: readonly Field[], stencilWidth: number): TransferKernels {
  const prolongation = kernelOf('prolong along r', fields.length, (from, to) => ({
    field: to,
    value: inRow(from, stencilWidth, 0),
    next: inRow(from, stencilWidth, 1),
  }));
  const restriction = kernelOf('restrict along r', fields.length, (from, to, n) => {
    const cartesian = (point: number): Expr =>
      mul(pow(radiusRatio(point), fields[n].radialPower ?? 0), sample(from, point, 0));
    return { field: to, value: weighted(stencilWidth, cartesian) };
  });
  return {
    ...transferKernels(fields.length, stencilWidth),
    prolongAlongR: { ...prolongation, doubled: 1 },
    restrictAlongR: { ...restriction, doubled: 0 },
    alongZInPatch: kernelOf('transfer along z in a patch', 1, (from, to) => ({
      field: to,
      value: inColumn(from, stencilWidth),
    })),
  };
}
