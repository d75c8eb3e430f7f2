/** Turns coordinates and the derivatives of fields into arithmetic on grid values. */
import { substitution } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import {
  abs,
  add,
  call,
  div,
  mul,
  neg,
  pow,
  reciprocal,
  select,
  square,
  sub,
  uniform,
  valueOf,
  zero,
} from '../symbolic/expr.js';
import { intern } from '../symbolic/node.js';
import type { Axis, Expr, Field, FieldOperator } from '../symbolic/node.js';
import { range, stencilsOf } from './stencil.js';

/** The value of a field `di` columns and `dj` rows from the point. */
export const sample = (field: Field, di = 0, dj = 0): Expr => intern({ kind: 'sample', field, di: di + 0, dj: dj + 0 });

/** The point's column (along r) or row (along z), counted over the whole grid. */
export const gridIndex = (axis: Axis): Expr => intern({ kind: 'index', axis });

/** Uniforms that place a grid: its spacings, and its first point in units of them. */
export const spacing = { r: uniform('grid.dr'), z: uniform('grid.dz') };
const firstPoint = { r: uniform('grid.firstR'), z: uniform('grid.firstZ') };

export interface Scheme {
  readonly order: number;
  /** What `advect` and the upwind derivatives follow. */
  readonly velocity?: Readonly<Record<Axis, Expr>>;
  /** The one field that is odd in r and has second derivatives taken. */
  readonly radialShift?: Expr;
}

export function discretisation({ order, velocity = { r: zero, z: zero }, radialShift }: Scheme): Transform {
  const stencils = stencilsOf(order);
  const along = (field: Field, axis: Axis, n: number): Expr =>
    axis === 'r' ? sample(field, n, 0) : sample(field, 0, n);
  const pair = (field: Field, axis: Axis, n: number): Expr =>
    n === 0 ? sample(field) : add(along(field, axis, n), along(field, axis, -n));
  const combine = (list: readonly number[], term: (n: number) => Expr, scale: Expr): Expr =>
    add(...list.map((weight, n) => mul(term(n), unsplit(mul(weight, scale)))));
  const perLength = (axis: Axis): Expr => reciprocal(spacing[axis]);

  const centred = (field: Field, axis: Axis): Expr =>
    combine(stencils.first, (n) => sub(along(field, axis, n), along(field, axis, -n)), perLength(axis));

  // Second derivatives of the shift hold (∂r f - f / r) / r of its radial part. That stays regular on the axis only
  // if the two terms cancel there exactly, truncation error included, as they do in ∂r f = f / r + r ∂r (f / r).
  function throughQuotient(field: Field): Expr {
    const cells = add(gridIndex('r'), firstPoint.r);
    const quotient = (n: number): Expr => div(sample(field, n), add(cells, n));
    const slope = add(...stencils.first.map((weight, n) => mul(weight, sub(quotient(n), quotient(-n)))));
    return mul(add(quotient(0), mul(cells, slope)), perLength('r'));
  }

  // The shortest waves travel backwards under centred differences. They keep their energy on the way to the axis only
  // if ∂r (r f) / r is differenced whole. Otherwise they gain more there than dissipation takes.
  function throughFlux(field: Field): Expr {
    const power = 1 + (field.radialPower ?? 0);
    const perCell = reciprocal(add(gridIndex('r'), firstPoint.r));
    const flux = (n: number): Expr => mul(staged(pow(add(1, mul(n, perCell)), power)), sample(field, n));
    const slope = stencils.first.map((weight, n) => (n === 0 ? zero : mul(weight, sub(flux(n), flux(-n)))));
    return mul(add(...slope, mul(-power, staged(perCell), sample(field))), perLength('r'));
  }

  function first(field: Field, axis: Axis): Expr {
    if (axis === 'r' && field.isFlux) return staged(throughFlux(field));
    return staged(axis === 'r' && valueOf(field) === radialShift ? throughQuotient(field) : centred(field, axis));
  }
  // Differences from the centre, so that a constant field has a second derivative of exactly zero.
  const curvature = (field: Field, axis: Axis, n: number): Expr =>
    n === 0 ? zero : sub(pair(field, axis, n), unsplit(mul(2, sample(field))));
  const second = (field: Field, axis: Axis): Expr =>
    staged(combine(stencils.second, (n) => curvature(field, axis, n), square(perLength(axis))));
  const corners = (field: Field, n: number): Expr =>
    sub(sub(sample(field, n, n), sample(field, -n, n)), sub(sample(field, n, -n), sample(field, -n, -n)));
  // From the second derivatives along the two diagonals.
  const mixed = (field: Field): Expr =>
    staged(combine(stencils.second, (n) => corners(field, n), mul(1 / 4, perLength('r'), perLength('z'))));
  const damping = (field: Field, axis: Axis): Expr =>
    add(...stencils.damping.map((weight, n) => mul(weight, curvature(field, axis, n))));
  const upwindScale = (axis: Axis): Expr => unsplit(mul(stencils.upwindDamping, perLength(axis)));

  function upwind(field: Field, axis: Axis): Expr {
    const bias = mul(upwindScale(axis), damping(field, axis));
    return add(first(field, axis), select(neg(replace(velocity[axis])), neg(bias), bias));
  }

  // An upwind derivative is the centred one plus damping in proportion to the speed, so no branch is needed.
  function advection(field: Field, axis: Axis): Expr[] {
    const speed = staged(replace(velocity[axis]));
    const upwinding = staged(mul(abs(speed), upwindScale(axis)));
    if (axis === 'r' && field.radialPower) return throughProduct(field, field.radialPower, speed, upwinding);
    return [mul(speed, first(field, axis)), mul(upwinding, damping(field, axis))];
  }

  // At a puncture the Cartesian components are bounded, and their quotients by r are not. Differences of a quotient
  // miss its steep slope there, and the shift then piles it up without end. So these are differences of the product.
  function throughProduct(field: Field, power: number, speed: Expr, upwinding: Expr): Expr[] {
    const perCell = reciprocal(add(gridIndex('r'), firstPoint.r));
    const reach = stencils.damping.length - 1;
    return range(-reach, reach).map((n) => {
      const slope = n === 0 ? mul(-power, perCell) : Math.sign(n) * (stencils.first[Math.abs(n)] ?? 0);
      const weight = add(
        mul(slope, unsplit(mul(speed, perLength('r')))),
        mul(stencils.damping[Math.abs(n)], upwinding),
      );
      return mul(staged(mul(weight, pow(add(1, mul(n, perCell)), power))), sample(field, n));
    });
  }

  function apply(operator: FieldOperator, field: Field): Expr {
    switch (operator) {
      case 'value':
        return sample(field);
      case 'r':
      case 'z':
        return first(field, operator);
      case 'rr':
        return second(field, 'r');
      case 'zz':
        return second(field, 'z');
      case 'rz':
        return mixed(field);
      case 'upwind-r':
        return staged(upwind(field, 'r'));
      case 'upwind-z':
        return staged(upwind(field, 'z'));
      case 'advect':
        return staged(add(...advection(field, 'r'), ...advection(field, 'z')));
      case 'dissipate':
        return staged(add(damping(field, 'r'), damping(field, 'z')));
    }
  }

  const replace: Transform = substitution((leaf) => {
    if (leaf.kind === 'coordinate') return mul(add(gridIndex(leaf.axis), firstPoint[leaf.axis]), spacing[leaf.axis]);
    return leaf.kind === 'field' ? apply(leaf.operator, leaf.field) : undefined;
  });
  return replace;
}

/** Marks a stencil, to be computed in its field's own loop, or a value that several such loops share. */
const staged = (expr: Expr): Expr => call('staged', expr);

/** Keeps a number with its factor, where the product is shared or is the same at every point. */
const unsplit = (expr: Expr): Expr => call('unsplit', expr);
