/**
 * A complex field that depends on the angle about the axis as e^(-ilφ), given on the half-plane φ = 0.
 * It vanishes on the axis as r^l, so its quotient by r^l is stored. That is smooth and even, and its equation has no
 * term in l² / r², which would shorten the time step.
 */
import type { Variable } from '../spacetime/variable.js';
import { scalarVariable } from '../spacetime/variable.js';
import { covectorFrom, partial } from '../symbolic/axisymmetry.js';
import { derivation } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import { div, field, mul, operate, pow, r, valueOf, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { tensor } from '../symbolic/notation.js';
import { asTensor } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';

export interface Winding {
  /** The real or the imaginary part of a field, whose name ends in R or I. */
  readonly variable: (name: string) => Variable;
  /** ∂/∂φ of an expression in those parts, at fixed cylindrical components. */
  readonly byAngle: Transform;
}

export const noWinding: Winding = { variable: scalarVariable, byAngle: () => zero };

/** The name under which a part of a winding field is stored. */
export const quotientName = (name: string): string => `${name}/r^l`;

/** ∂_i φ, the gradient of the angle. Its only cylindrical component is ∂_φ φ = 1. */
export const angleGradient = covectorFrom({ r: zero, z: zero, p: pow(r, -2) });

/** (∂f/∂φ) ∂_i φ: what the winding adds to the gradient of f. */
export const gradientAround = ({ byAngle }: Winding, f: Expr): Tensor => tensor('i')`${byAngle(f)} ${angleGradient}_i`;

/** ∂_i f, with the winding. */
export const woundGradient = (winding: Winding, f: Expr): Tensor =>
  tensor('i')`${partial(f)}_i + ${gradientAround(winding, f)}_i`;

export function windingOf(l: number): Winding {
  if (l === 0) return noWinding;
  return {
    variable(name) {
      const quotient = field(quotientName(name));
      const whole = asTensor(mul(pow(r, l), valueOf(quotient)));
      return { tensor: whole, stored: whole, slots: [{ field: quotient, of: (value) => div(value.at(), pow(r, l)) }] };
    },
    // ∂/∂φ of the real part is l times the imaginary part, and that of the imaginary part is -l times the real part.
    byAngle: derivation((leaf) => {
      if (leaf.kind !== 'field') return zero;
      const isReal = leaf.field.name.endsWith(quotientName('R'));
      const [own, other] = isReal ? ['R', 'I'] : ['I', 'R'];
      return mul(
        isReal ? l : -l,
        operate(leaf.operator, field(leaf.field.name.replace(quotientName(own), quotientName(other)))),
      );
    }),
  };
}
