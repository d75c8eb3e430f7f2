/** Finite differencing: replaces coordinates and the derivatives of fields by arithmetic on grid values. */
import { substitution } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import {
  abs,
  add,
  call,
  constant,
  div,
  mul,
  neg,
  pow,
  reciprocal,
  select,
  splitCoefficient,
  square,
  sub,
  runtimeConstant,
  zero,
} from '../symbolic/expr.js';
import { intern } from '../symbolic/node.js';
import type { Axis, Expr, Field, FieldOperator } from '../symbolic/node.js';
import { range, stencilsOf } from './stencil.js';
import type { Stencils } from './stencil.js';

/** The value of a field `di` columns and `dj` rows from the point. */
export const sample = (field: Field, di = 0, dj = 0): Expr => intern({ kind: 'sample', field, di: di + 0, dj: dj + 0 });

/** The point's column (along r) or row (along z), counted over the whole grid. */
export const gridIndex = (axis: Axis): Expr => intern({ kind: 'index', axis });

/** The run-time constants that place a grid: its spacings, and its first point in units of them. */
export const spacing = { r: runtimeConstant('grid.dr'), z: runtimeConstant('grid.dz') };
const firstPoint = { r: runtimeConstant('grid.firstR'), z: runtimeConstant('grid.firstZ') };

export interface Scheme {
  readonly order: number;
  /** The velocity v of the advection terms v·∇f. Its sign decides which way is upwind. */
  readonly velocity?: Readonly<Record<Axis, Expr>>;
  /** The gradient of φ = ln ψ, which tells how near a puncture is. */
  readonly conformalGradient?: Readonly<Record<Axis, Expr>>;
}

/**
 * The radius, in cells, of the region about a puncture that gets extra damping. A wider stencil needs more. The factor
 * was found by trial on the spinning hole of docs/axis.md: with less, the hole's mass and spin drift more, and with
 * more, the curvature outside it is less accurate.
 */
export const punctureReach = (order: number): number => 1.75 * order;

/**
 * s = u / (1 + u), with u = (2 n h |∇φ|)⁴, for n = `cells` and the spacing h. At a distance R from a puncture φ ≈
 * -ln(R) / 2, so s is about 1 within n cells of it. On smooth data s is of order h⁴.
 */
export function punctureNearness(gradientOfPhi: Readonly<Record<Axis, Expr>>, cells: number): Expr {
  const change = (axis: Axis): Expr => mul(2 * cells, spacing[axis], gradientOfPhi[axis]);
  const u = square(add(square(change('r')), square(change('z'))));
  return div(u, add(1, u));
}

/**
 * The function that discretises an expression. Below, D is the centred first difference and h the spacing. The special
 * stencils for the axis and for punctures are derived in docs/axis.md.
 */
export function discretisation(scheme: Scheme): Transform {
  const { order, velocity = { r: zero, z: zero }, conformalGradient } = scheme;
  const stencils = stencilsOf(order);
  const fourthOrder = stencilsOf(4);
  /** r / h, and below it h / r. */
  const cells = add(gridIndex('r'), firstPoint.r);
  const perCell = reciprocal(cells);
  /** ((r + n h) / r)^power. */
  const radiusRatio = (n: number, power: number): Expr => pow(add(1, mul(n, perCell)), power);
  const along = (field: Field, axis: Axis, n: number): Expr =>
    axis === 'r' ? sample(field, n, 0) : sample(field, 0, n);
  const pair = (field: Field, axis: Axis, n: number): Expr =>
    n === 0 ? sample(field) : add(along(field, axis, n), along(field, axis, -n));
  const combine = (list: readonly number[], term: (n: number) => Expr, scale: Expr): Expr =>
    add(...list.map((weight, n) => mul(term(n), unsplit(mul(weight, scale)))));
  const perLength = (axis: Axis): Expr => reciprocal(spacing[axis]);

  const centred = (field: Field, axis: Axis): Expr =>
    combine(stencils.first, (n) => sub(along(field, axis, n), along(field, axis, -n)), perLength(axis));

  // ∂r f = f / r + r D(f / r). Second derivatives of the radial shift f contain (∂r f - f / r) / r. That is finite on
  // the axis only if the two terms cancel there exactly, truncation error included, as they do in this form.
  function throughQuotient(field: Field): Expr {
    const quotient = (n: number): Expr => div(sample(field, n), add(cells, n));
    const slope = add(...stencils.first.map((weight, n) => mul(weight, sub(quotient(n), quotient(-n)))));
    return mul(add(quotient(0), mul(cells, slope)), perLength('r'));
  }

  // ∂r f = D(r^p f) / r^p - p f / r. Centred differences make the shortest waves travel backwards. Only in this form do
  // they keep their energy as they near the axis. Otherwise they gain more there than dissipation removes.
  function throughFlux(field: Field): Expr {
    const power = 1 + (field.radialPower ?? 0);
    const flux = (n: number): Expr => mul(staged(radiusRatio(n, power)), sample(field, n));
    const slope = stencils.first.map((weight, n) => (n === 0 ? zero : mul(weight, sub(flux(n), flux(-n)))));
    return mul(add(...slope, mul(-power, staged(perCell), sample(field))), perLength('r'));
  }

  // ∂r f = D f + δ⁴ f / (30 r) at order four, and likewise at the others. The extra term cancels the error of D on the
  // axis, and falls off as 1 / r. The metric's A - H must vanish on the axis, and it changes in proportion to ∂r f - f
  // / r of the radial shift f, so that must vanish there too.
  const correctedOnAxis = (field: Field): Expr =>
    sub(
      centred(field, 'r'),
      mul(
        staged(mul(perCell, perLength('r'))),
        add(...stencils.firstError.map((weight, n) => mul(weight, curvature(field, 'r', n)))),
      ),
    );

  function first(field: Field, axis: Axis): Expr {
    if (axis === 'z') return staged(centred(field, axis));
    if (field.isFlux) return staged(throughFlux(field));
    if (field.axisStencil === 'quotient') return staged(throughQuotient(field));
    return staged(field.axisStencil === 'corrected' ? correctedOnAxis(field) : centred(field, axis));
  }
  // f(n) + f(-n) - 2 f(0). Built from these, the second derivative of a constant is exactly zero.
  const curvature = (field: Field, axis: Axis, n: number): Expr =>
    n === 0 ? zero : sub(pair(field, axis, n), unsplit(mul(2, sample(field))));
  const second = (field: Field, axis: Axis): Expr =>
    staged(combine(stencils.second, (n) => curvature(field, axis, n), square(perLength(axis))));
  const corners = (field: Field, n: number): Expr =>
    sub(sub(sample(field, n, n), sample(field, -n, n)), sub(sample(field, n, -n), sample(field, -n, -n)));
  // ∂r ∂z f is a quarter of the difference between the second derivatives along the two diagonals, in cells.
  const mixed = (field: Field): Expr =>
    staged(combine(stencils.second, (n) => corners(field, n), mul(1 / 4, perLength('r'), perLength('z'))));

  // The errors made at a puncture fade from cell to cell, but more slowly under damping of a higher order. At orders
  // six and eight they would reach the horizon. So each weight w becomes w + s (w₄ - w), with s the puncture's nearness
  // and w₄ the weight at order four.
  function towardFourthOrder(weightOf: (stencils: Stencils) => number): Expr {
    const own = weightOf(stencils);
    const fourth = weightOf(fourthOrder);
    if (order <= 4 || velocity.r === zero || !conformalGradient || own === fourth) return constant(own);
    const nearness = call('shared', replace(punctureNearness(conformalGradient, punctureReach(order))));
    return staged(add(own, mul(fourth - own, nearness)));
  }
  const dampingWeight = (n: number): Expr => towardFourthOrder(({ damping }) => damping[Math.abs(n)] ?? 0);
  const damping = (field: Field, axis: Axis): Expr =>
    add(...stencils.damping.map((_, n) => mul(dampingWeight(n), curvature(field, axis, n))));
  const upwindScale = (axis: Axis): Expr =>
    unsplit(
      mul(
        towardFourthOrder(({ upwindDamping }) => upwindDamping),
        perLength(axis),
      ),
    );
  const reach = stencils.damping.length - 1;

  // A field stored as f = F / r is damped through its Cartesian component F, which is bounded at a puncture. One stored
  // as F / r² is damped directly, since going through F would lose two orders of accuracy on the axis.
  function radialDissipation(field: Field): Expr {
    if (field.radialPower !== 1) return damping(field, 'r');
    return add(
      ...range(-reach, reach).map((n) => mul(staged(mul(dampingWeight(n), radiusRatio(n, 1))), sample(field, n))),
    );
  }

  function upwind(field: Field, axis: Axis): Expr {
    const bias = mul(upwindScale(axis), damping(field, axis));
    return add(first(field, axis), select(neg(replace(velocity[axis])), neg(bias), bias));
  }

  // v ∂f, upwinded. This equals v D f + |v| × damping, so no branch on the sign of v is needed.
  function advection(field: Field, axis: Axis): Expr[] {
    const speed = staged(replace(velocity[axis]));
    const upwinding = mul(abs(speed), upwindScale(axis));
    if (axis === 'r' && field.radialPower) return throughProduct(field, field.radialPower, speed, staged(upwinding));
    return [mul(speed, first(field, axis)), scaledBy(upwinding, damping(field, axis), staged)];
  }

  // Advection of a field stored as f = F / r^p, using ∂r f = D(r^p f) / r^p - p f / r. At a puncture F is bounded and f
  // is not. Differences of f would miss its steep slope there, and the shift would pile it up without limit.
  function throughProduct(field: Field, power: number, speed: Expr, upwinding: Expr): Expr[] {
    return range(-reach, reach).map((n) => {
      const slope = n === 0 ? mul(-power, perCell) : Math.sign(n) * (stencils.first[Math.abs(n)] ?? 0);
      const weight = add(mul(slope, unsplit(mul(speed, perLength('r')))), mul(dampingWeight(n), upwinding));
      return mul(staged(mul(weight, radiusRatio(n, power))), sample(field, n));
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
        return staged(add(radialDissipation(field), damping(field, 'z')));
    }
  }

  const replace: Transform = substitution((leaf) => {
    if (leaf.kind === 'coordinate') return mul(add(gridIndex(leaf.axis), firstPoint[leaf.axis]), spacing[leaf.axis]);
    return leaf.kind === 'field' ? apply(leaf.operator, leaf.field) : undefined;
  });
  return replace;
}

/**
 * Tells the scheduler to compute this ahead of the main loop: a stencil in its field's own loop, and anything else in a
 * first loop whose results the others share. See schedule.ts.
 */
const staged = (expr: Expr): Expr => call('staged', expr);

/**
 * Stops `mul` from moving a number out of this product. That saves work where the whole product is shared, or is the
 * same at every point.
 */
const unsplit = (expr: Expr): Expr => call('unsplit', expr);

/**
 * a b, with the number in front of b moved into a. That saves a multiplication at each point if a is the same
 * everywhere, or is shared by many such products. `hold` keeps the number there.
 */
export function scaledBy(a: Expr, b: Expr, hold = unsplit): Expr {
  const { coefficient, expr } = splitCoefficient(b);
  return mul(Math.sign(coefficient), hold(mul(Math.abs(coefficient), a)), expr);
}

/** `select`, for a condition that holds at few points. A kernel computes `rare` only in the vectors that have one. */
export function selectRarely(condition: Expr, rare: Expr, usual: Expr): Expr {
  if (rare === usual) return usual;
  // The number in front of the usual value stays outside, where it can join others.
  const { coefficient, expr } = usual === zero ? { coefficient: 1, expr: zero } : splitCoefficient(usual);
  return mul(coefficient, select(call('rarely', condition), div(rare, coefficient), expr));
}
