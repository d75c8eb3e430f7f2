/** What a kind of matter is told of the spacetime, and what it gives back. */
import type { Expr } from '../symbolic/node.js';
import type { Tensor } from '../symbolic/tensor.js';
import type { Equation } from './equation.js';
import type { Variable } from './variable.js';

/** The slice at a point. Every tensor here belongs to the physical metric. */
export interface Spacetime {
  /** Whether the run has `angmom`, so that vectors have a part along φ. */
  readonly hasRotation: boolean;
  /** The lapse α. */
  readonly alpha: Expr;
  /** The shift β^i. */
  readonly beta: Tensor;
  /** γ_ij. */
  readonly metric: Tensor;
  /** γ^ij. */
  readonly inverse: Tensor;
  /** √γ, the root of the determinant of the Cartesian components. */
  readonly volume: Expr;
  /** The extrinsic curvature K_ij. */
  readonly curvature: Tensor;
  /** K = γ^ij K_ij, the trace of the extrinsic curvature, in every formulation. */
  readonly K: Expr;
  /** D^i w_i, from a covector w_i and its derivative ∂_i w_j. */
  readonly divergence: (covector: Tensor, derivative: Tensor) => Expr;
  /** β^k ∂_k of a variable, upwinded. */
  readonly advection: (variable: Variable) => Tensor;
}

/** What Eulerian observers measure: ρ, J^i and S_ij, with physical indices. */
export interface StressEnergy {
  readonly density: Expr;
  readonly momentum: Tensor;
  readonly stress: Tensor;
}

export interface Electromagnetic {
  /** E^i and B^i as Eulerian observers measure them, in Gaussian units. */
  readonly E: Tensor;
  readonly B: Tensor;
  /** The Kreiss-Oliger coefficient on both, for the estimate of what a wave loses on its way out. */
  readonly dissipation?: number;
}

export interface MatterFields extends StressEnergy {
  /** One for each stored field. Unless the initial data say otherwise, a field starts at zero. */
  readonly equations: readonly Equation[];
  /** Arrays for output that also get derivatives in space and time. Without it, these are the stored fields. */
  readonly variables?: Readonly<Record<string, Expr>>;
  /** Further arrays for output. */
  readonly arrays?: Readonly<Record<string, Expr>>;
  /** Arrays that vanish on a solution, such as Gauss's law. A plug-in's initial data are checked against them. */
  readonly constraints?: Readonly<Record<string, Expr>>;
  /** Densities of conserved quantities. Their integrals are written against time, to `<name>.tl`. */
  readonly charges?: Readonly<Record<string, Expr>>;
  /** Stored fields that follow from the initial values of the others. */
  readonly initially?: Readonly<Record<string, Expr>>;
  /** From these, horizons measure their charge and spheres extract electromagnetic waves. */
  readonly electromagnetic?: Electromagnetic;
}
