/** What Einstein's equations need to know of the lapse and the shift. The modules in gauge/ supply it. */
import type { Expr } from '../symbolic/node.js';
import type { Tensor } from '../symbolic/tensor.js';
import type { Equation } from './equation.js';
import type { Slice } from './slice.js';
import type { Transport } from './transport.js';
import { scalarVariable } from './variable.js';
import type { Variable } from './variable.js';

/** ∂t α, in the slicings that store it. */
export const dtLapse = scalarVariable('dtalpha');

/** The K that a solved slicing keeps: zero, unless the run starts from a slice that is not maximal. */
export const initialTrace = scalarVariable('trK0');

export interface Slicing {
  /** α² f(α), where ∂t α = -α² f K. Zero in a slicing without waves. */
  readonly alpha2f: (alpha: Expr) => Expr;
  /** The speed at which the outer boundary lets K out. */
  readonly farSpeed: Expr;
  /** f(1), the squared speed of slicing waves far away. 0 if there are none. */
  readonly squaredWaveSpeed: number;
  /** Whether the lapse comes from an elliptic equation after each step. */
  readonly isSolved?: boolean;
  /** The slicing to try if this one forms a shock. */
  readonly alternative: string;
  /** `dtTrace` is ∂t K with its dissipation. Otherwise a second-order slicing would drift from its first-order form. */
  readonly equations: (slice: Slice, transport: Transport, dtTrace: Expr) => Equation[];
}

export interface ShiftCondition {
  /** Whether β^i is stored. If not, it is zero. */
  readonly hasShift: boolean;
  /** Of a Gamma driver: 0 if it is parabolic, else its order in time. */
  readonly order?: 0 | 1 | 2;
  /** ξ, by which Δ^i drives the shift. 0 without a driver. */
  readonly coupling: { readonly value: number; readonly expr: Expr };
  /** B^i = ∂t β^i, and its value at the start for a given Δ^i. */
  readonly dtShift: Variable;
  readonly initialDtShift: (Delta: Tensor) => Tensor;
  /** F, which scales Δ^i in the shock-avoiding drivers. */
  readonly factor: Variable;
  /** Δ^i at the start. */
  readonly initialDelta: Variable;
  /** The speed of longitudinal shift waves far away, if there are any. */
  readonly farSpeed?: Expr;
  /** `dtDelta` includes its dissipation, so that B - ξ Δ is not driven by it. */
  readonly equations: (slice: Slice, transport: Transport, dtDelta: Tensor) => Equation[];
}

export interface Gauge {
  readonly slicing: Slicing;
  readonly shift: ShiftCondition;
}

/** What the workers know of the gauge. It is plain data, which can be sent to a thread. */
export interface GaugeTraits {
  readonly isLapseSolved: boolean;
  readonly alternativeSlicing: string;
  readonly hasDriver: boolean;
}

export const traitsOf = ({ slicing, shift }: Gauge): GaugeTraits => ({
  isLapseSolved: slicing.isSolved ?? false,
  alternativeSlicing: slicing.alternative,
  hasDriver: shift.order !== undefined,
});
