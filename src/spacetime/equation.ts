/** The evolution of one stored field, inside the grid and on the outer boundary. */
import { dr, dz } from '../symbolic/calculus.js';
import { add, div, mul, operate, r, radius, runtimeConstant, z, zero } from '../symbolic/expr.js';
import type { Operand } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';
import type { Tensor } from '../symbolic/tensor.js';
import { requireIndicesOf } from './variable.js';
import type { Variable } from './variable.js';

export interface Equation {
  readonly field: Field;
  /** The right-hand side: ∂t of the field. */
  readonly rhs: Expr;
  /** The right-hand side on a radiative outer boundary, if it differs. */
  readonly outgoingRhs?: Expr;
  /**
   * Whether static and flat boundary conditions act on it. A field whose equation needs no data from outside is exempt.
   */
  readonly needsBoundary: boolean;
  /**
   * Where the shift advects the field in through the outer boundary, the field is taken to approach this value as 1/R.
   * Without it, the field is taken to be constant out there.
   */
  readonly farValue?: number;
}

/** The options of `equationsFor`. `Equation` says what the last three mean. */
interface Treatment {
  /** The Kreiss-Oliger coefficient. */
  readonly dissipation?: Expr;
  readonly outgoingRhs?: Tensor;
  readonly needsBoundary?: boolean;
  readonly farValue?: number;
}

/** Set by the integrator. */
export const timeStep = runtimeConstant('step.dt');

/** The Kreiss-Oliger term. It is divided by dt, so that each step removes the same share of the shortest wave. */
export const dissipated = (field: Field, strength: Expr): Expr =>
  mul(div(strength, timeStep), operate('dissipate', field));

/** ∂t `variable` = `rhs`, as one equation for each field that the variable stores. */
export function equationsFor(variable: Variable, rhs: Tensor | Operand, treatment: Treatment = {}): Equation[] {
  const { dissipation = zero, outgoingRhs, needsBoundary = false, farValue } = treatment;
  const inside = requireIndicesOf(variable, rhs, 'The right-hand side');
  const onBoundary = outgoingRhs === undefined ? undefined : requireIndicesOf(variable, outgoingRhs, 'The outgoingRhs');
  return variable.slots.map(({ field, of }) => ({
    field,
    rhs: add(of(inside), dissipated(field, dissipation)),
    outgoingRhs: onBoundary && of(onBoundary),
    needsBoundary,
    farValue,
  }));
}

/** Sommerfeld's condition, ∂t T = -v (∂_R T + T / R). It holds if each Cartesian component is a wave f(R - v t) / R. */
export const outgoingWave = ({ stored }: Variable, speed: Operand): Tensor =>
  stored.map((f) => mul(mul(-1, div(speed, radius)), add(mul(r, dr(f)), mul(z, dz(f)), f)));
