/** Kernels that fill the points beyond a grid's edges. Each runs on the last real row or column. */
import { gridIndex, sample } from '../kernel/discretise.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { haloWidth, range, weights } from '../kernel/stencil.js';
import { add, max, mul, sub, uniform } from '../symbolic/expr.js';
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

/** Positive on the last points before an outer edge. */
export const isOnOuterEdge = add(
  0.5,
  max(
    sub(gridIndex('r'), uniform('grid.outerColumn')),
    max(sub(gridIndex('z'), uniform('grid.outerTop')), sub(uniform('grid.outerBottom'), gridIndex('z'))),
  ),
);

/**
 * A centred difference that reaches extrapolated points is a one-sided one, so the edge needs no stencils of its own.
 * Higher degrees than these are unstable.
 */
const extrapolationDegree = (order: number): number => Number(process.env.DEG ?? Math.min(order, 4));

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
        range(1, haloWidth(order)).map((distance) => ({ field, value: value(field, distance), ...beyond(side, distance) })),
      ),
    };
  });
}
