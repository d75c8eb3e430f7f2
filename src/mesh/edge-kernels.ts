/** Kernels that fill the points beyond a grid's edges. Each runs on the last real row or column. */
import { gridIndex, sample } from '../kernel/discretise.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { haloWidth, range, weights } from '../kernel/stencil.js';
import { add, max, mul, select, sub, runtimeConstant } from '../symbolic/expr.js';
import type { Axis, Expr, Field } from '../symbolic/node.js';
import type { Grid } from './grid.js';

export interface Side {
  readonly axis: Axis;
  readonly end: 'low' | 'high';
}

/** In the order in which they are filled: the rows beyond a z edge are made from rows that have their halo. */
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

/** Positive on the last points before an outer edge. */
export const isOnOuterEdge = max(onOuterColumn, max(onOuterTop, onOuterBottom));

/** For terms v·∇f: drops the part of v that would carry in values from beyond an outer edge, where there are none. */
export function withoutInflow(velocity: Readonly<Record<Axis, Expr>>): Record<Axis, Expr> {
  const atMostZero = (edge: Expr, v: Expr): Expr => select(edge, select(v, 0, v), v);
  const atLeastZero = (edge: Expr, v: Expr): Expr => select(edge, max(v, 0), v);
  return {
    r: atMostZero(onOuterColumn, velocity.r),
    z: atLeastZero(onOuterBottom, atMostZero(onOuterTop, velocity.z)),
  };
}

/**
 * A centred difference that reaches extrapolated points is a one-sided one, so the edge needs no stencils of its own.
 * Degrees above four would only amplify noise, since the boundary condition is itself approximate.
 */
const extrapolationDegree = (order: number): number => Math.min(order, 4);

/** One kernel for each of `sides`. */
export function haloKernels(grid: Grid, order: number, fields: readonly Field[]): KernelDefinition[] {
  const inside = range(-extrapolationDegree(order), 0);
  return sides.map((side) => {
    const mirrored = (field: Field, distance: number): Expr =>
      mul(field.parity[side.axis], sampleBeyond(field, side, 1 - distance));
    const extrapolated = (field: Field, distance: number): Expr =>
      add(...weights(inside, distance).map((weight, n) => mul(weight, sampleBeyond(field, side, inside[n]))));
    const value = grid[side.axis][side.end] === 'mirror' ? mirrored : extrapolated;
    return {
      name: `halo ${side.axis} ${side.end}`,
      arrays: [fields],
      isScalar: side.axis === 'r',
      stores: fields.flatMap((field) =>
        range(1, haloWidth(order)).map((distance) => ({
          field,
          value: value(field, distance),
          ...beyond(side, distance),
        })),
      ),
    };
  });
}
