/**
 * Kernels that fill the ghost zones at a grid's physical boundaries: by parity beyond a mirror, and by extrapolation
 * beyond the outer boundary. Each runs on the last row or column inside the grid.
 */
import { gridIndex, sample } from '../kernel/discretise.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { ghostWidthForOrder, range, weights } from '../kernel/stencil.js';
import { add, max, mul, select, sub, runtimeConstant } from '../symbolic/expr.js';
import type { Axis, Expr, Field } from '../symbolic/node.js';
import type { Grid } from './grid.js';

export interface Side {
  readonly axis: Axis;
  readonly end: 'low' | 'high';
}

/** In the order in which they are filled. Doing r before z fills the corners too. */
export const sides: readonly Side[] = [
  { axis: 'r', end: 'low' },
  { axis: 'r', end: 'high' },
  { axis: 'z', end: 'low' },
  { axis: 'z', end: 'high' },
];

/** The offset of the point `distance` beyond a side. */
export function beyond({ axis, end }: Side, distance: number): { di: number; dj: number } {
  const step = end === 'low' ? -distance : distance;
  return axis === 'r' ? { di: step, dj: 0 } : { di: 0, dj: step };
}

export function sampleBeyond(field: Field, side: Side, distance: number): Expr {
  const { di, dj } = beyond(side, distance);
  return sample(field, di, dj);
}

const onOuterColumn = sub(gridIndex('r'), sub(runtimeConstant('grid.outerColumn'), 0.5));
const onOuterTop = sub(gridIndex('z'), sub(runtimeConstant('grid.outerTop'), 0.5));
const onOuterBottom = sub(add(runtimeConstant('grid.outerBottom'), 0.5), gridIndex('z'));

/** Positive on the outermost points of the base grid, and negative elsewhere. */
export const isOnOuterBoundary = max(onOuterColumn, max(onOuterTop, onOuterBottom));

/**
 * The velocity v of an advection term v·∇f, without any component that points outward on the outer boundary. Such a
 * component would advect values in from beyond the boundary, where there are none.
 */
export function withoutInflow(velocity: Readonly<Record<Axis, Expr>>): Record<Axis, Expr> {
  const atMostZero = (isOnBoundary: Expr, v: Expr): Expr => select(isOnBoundary, select(v, 0, v), v);
  const atLeastZero = (isOnBoundary: Expr, v: Expr): Expr => select(isOnBoundary, max(v, 0), v);
  return {
    r: atMostZero(onOuterColumn, velocity.r),
    z: atLeastZero(onOuterBottom, atMostZero(onOuterTop, velocity.z)),
  };
}

/**
 * The degree of the polynomial that fills the ghost zones at the outer boundary. A centred difference that reads those
 * points is then a one-sided difference, so the boundary needs no stencils of its own. Degrees above four would only
 * amplify noise, since the boundary condition is itself approximate.
 */
const extrapolationDegree = (order: number): number => Math.min(order, extrapolationWidth - 1);
/** The most points inside the grid that it is made from. */
export const extrapolationWidth = 5;

/** One kernel for each of `sides`. */
export function physicalBoundaryKernels(grid: Grid, order: number, fields: readonly Field[]): KernelDefinition[] {
  const inside = range(-extrapolationDegree(order), 0);
  return sides.map((side) => {
    const mirrored = (field: Field, distance: number): Expr =>
      mul(field.parity[side.axis], sampleBeyond(field, side, 1 - distance));
    const extrapolated = (field: Field, distance: number): Expr =>
      add(...weights(inside, distance).map((weight, n) => mul(weight, sampleBeyond(field, side, inside[n]))));
    const value = grid[side.axis][side.end] === 'mirror' ? mirrored : extrapolated;
    return {
      name: `boundary ${side.axis} ${side.end}`,
      arrays: [fields],
      isScalar: side.axis === 'r',
      stores: fields.flatMap((field) =>
        range(1, ghostWidthForOrder(order)).map((distance) => ({
          field,
          value: value(field, distance),
          ...beyond(side, distance),
        })),
      ),
    };
  });
}
