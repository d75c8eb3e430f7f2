/**
 * Files show a few points beyond the axis and the equator. An array that is even or odd there is simply copied, with a
 * sign. One such as r + z is neither, so its values on the other side are computed as arrays of their own.
 */
import type { NamedArray } from '../../model/named-array.js';
import type { Params } from '../../params/core.js';
import { add, mul } from '../../symbolic/expr.js';
import type { Axis, Expr } from '../../symbolic/node.js';
import { parityOf, reflected } from '../../symbolic/parity.js';

/** The mirrors across which the array is neither even nor odd. Built-in arrays are always copied. */
function unevenAxes({ expr, isByFormula }: NamedArray, { eqsym }: Params): Axis[] {
  const mirrors: Axis[] = eqsym ? ['r', 'z'] : ['r'];
  return isByFormula ? mirrors.filter((axis) => parityOf(expr(), axis) === undefined) : [];
}

export interface MirrorImage {
  readonly across: readonly Axis[];
  /** At the point (r, z), this is the array's value at the image of that point. */
  readonly expr: Expr;
}

/** None if the array can be copied across every mirror. */
export function mirrorImages(array: NamedArray, params: Params): MirrorImage[] {
  if (unevenAxes(array, params).length === 0) return [];
  const images: Axis[][] = params.eqsym ? [['r'], ['z'], ['r', 'z']] : [['r']];
  return images.map((across) => ({ across, expr: across.reduce(reflected, array.expr()) }));
}

/** An expression that is even or odd across each mirror, and equals the array at the origin: (f(x) + f(-x)) / 2. */
export const symmetrised = (array: NamedArray, params: Params): Expr =>
  unevenAxes(array, params).reduce((f, axis) => mul(0.5, add(f, reflected(f, axis))), array.expr());
