/** Lets a kernel tell whether a point lies within a grid. The bounds are run-time constants. */
import { positionOf } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import { coordinate, max, runtimeConstant, sub } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';

const axes = ['r', 'z'] as const;

/** Positive outside a rectangle that `boundsOf` sets. */
export const outside = (name: string): Expr =>
  max(
    ...axes.flatMap((axis) => [
      sub(runtimeConstant(`${name}.low.${axis}`), coordinate(axis)),
      sub(coordinate(axis), runtimeConstant(`${name}.high.${axis}`)),
    ]),
  );

/** The run-time constants for a grid without `margin` points at each boundary. With no grid, the rectangle is empty. */
export const boundsOf = (name: string, grid?: Grid, margin = 0): [string, number][] =>
  axes.flatMap((axis): [string, number][] => {
    const line = grid?.[axis];
    return [
      [`${name}.low.${axis}`, !line ? 1 : line.low === 'mirror' ? 0 : positionOf(line, margin - 0.5)],
      [`${name}.high.${axis}`, !line ? -1 : positionOf(line, line.count - margin - 0.5)],
    ];
  });
