/**
 * Newton's method on all the grids at once. The linear equation of each step is solved by GMRES, with a multigrid cycle
 * as the preconditioner. GMRES takes care of the few nearly singular or coupled modes that cycles alone would let grow.
 */
import type { Compiled } from '../kernel/compile.js';
import { range, weights } from '../kernel/stencil.js';
import type { Strip } from '../mesh/strip.js';
import { Sweep } from '../mesh/sweep.js';
import type { ArraysOf } from '../mesh/sweep.js';
import type { EllipticKernels } from './elliptic-kernels.js';
import { Gmres } from './gmres.js';
import { Multigrid } from './multigrid.js';
import { originPoints } from './vector-kernels.js';
import { VectorSpace } from './vector-space.js';
import type { Vector } from './vector-space.js';

/** What a worker needs to know of a problem, besides its kernels. */
export interface SolverShape {
  readonly components: number;
  readonly stencilWidth: number;
  readonly eigenvalueName?: string;
}

export interface Limits {
  readonly tolerance: number;
  readonly mostCycles: number;
  /** Called before each Newton step, and at the end. */
  readonly onStep?: (outcome: Outcome) => void;
  /** Called after each multigrid cycle, with the share of this Newton step's residual that is left. */
  readonly onCycle?: (cycles: number, share: number) => void;
}

export interface Outcome {
  readonly hasConverged: boolean;
  readonly cycles: number;
  /** The root mean square of the residuals, each scaled so that its equation starts like the Laplacian. */
  readonly residual: number;
}

interface Measurement {
  readonly residual: number;
  readonly error: number;
}

const mostSteps = 40;
/** The smallest fraction of a Newton step that is tried before giving up. */
const leastDamping = 1 / 64;

/** Interpolation to the origin on the finest grid there. At a mirror it uses a polynomial in r² or z². */
function originSweep(strips: readonly Strip[], kernels: Compiled<EllipticKernels>): Sweep {
  const strip = strips.findLast(({ grid }) => grid.box === 0) as Strip;
  const sweep = new Sweep([strip], kernels.origin);
  for (const axis of ['r', 'z'] as const) {
    const { first, low } = strip.grid[axis];
    const mirrored = weights(
      range(0, 3).map((n) => (n + 0.5) ** 2),
      0,
    );
    sweep.set(`origin.first.${axis}`, low === 'mirror' ? 0 : -first);
    for (const n of range(0, originPoints - 1))
      sweep.set(`origin.weight.${axis}${n}`, (low === 'mirror' ? mirrored : [1])[n] ?? 0);
  }
  return sweep;
}

/** Every worker must make the same calls in the same order. */
export class EllipticSolver {
  readonly space: VectorSpace;
  /** The guess before `solve`. After it, the solution with its ghost zones filled. */
  readonly unknowns: Vector;
  /** In a problem with an eigenvalue: the value that the pinned unknown should have at the origin. */
  pinnedValue = 0;
  /** Those given to `set`, and after a solve the eigenvalue too. */
  readonly runtimeConstants: Record<string, number> = {};
  readonly #multigrid: Multigrid;
  readonly #gmres: Gmres;
  readonly #isLinear: boolean;
  readonly #sweeps: Readonly<Record<'residual' | 'jacobian' | 'coefficients' | 'extremes' | 'origin', Sweep>>;
  readonly #work: Readonly<Record<'raw' | 'step' | 'trial', Vector>>;

  constructor(
    readonly strips: readonly Strip[],
    kernels: Compiled<EllipticKernels>,
    private readonly shape: SolverShape,
    private readonly givens: ArraysOf = () => [],
  ) {
    const sweep = (name: 'residual' | 'jacobian' | 'coefficients' | 'extremes'): Sweep =>
      new Sweep(strips, kernels[name]);
    this.space = new VectorSpace(strips, kernels, shape.components);
    this.unknowns = this.space.create();
    this.#multigrid = new Multigrid(strips, kernels, shape.components, shape.stencilWidth);
    this.#gmres = new Gmres(this.space);
    this.#isLinear = kernels.isLinear;
    this.#sweeps = {
      residual: sweep('residual'),
      jacobian: sweep('jacobian'),
      coefficients: sweep('coefficients'),
      extremes: sweep('extremes'),
      origin: originSweep(strips, kernels),
    };
    this.#work = { raw: this.space.create(), step: this.space.create(), trial: this.space.create() };
  }

  /** Sets a run-time constant of the equations. */
  set(name: string, value: number): void {
    this.runtimeConstants[name] = value;
    for (const kernel of ['residual', 'jacobian', 'coefficients'] as const) this.#sweeps[kernel].set(name, value);
  }

  /** The least value of each unknown, and the largest absolute value of any. */
  extremes(): { least: number[]; size: number } {
    const totals = this.#sweeps.extremes.run((strip) => [this.unknowns.on(strip)]).totals();
    return { least: totals.slice(0, -1).map((value) => -value), size: totals[totals.length - 1] };
  }

  solve({ tolerance, mostCycles, onStep, onCycle }: Limits): Outcome {
    const { space, unknowns } = this;
    const { raw, step, trial } = this.#work;
    const finest = Math.min(...this.strips.flatMap(({ grid }) => [grid.r.spacing, grid.z.spacing]));
    let cycles = 0;
    let behavesLinearly = true;
    this.#multigrid.restrictAll(unknowns.on);
    let measured = this.#measure(unknowns, step, true);
    for (let steps = 0; ; steps++) {
      const { residual, error } = measured;
      // Rounding errors of size ε in the unknowns leave a residual of about 4 ε / h², so no less is asked for.
      const rounding = 4 * Number.EPSILON * (1 + this.extremes().size);
      const excess = Math.max(
        residual / Math.max(tolerance, (4 * rounding) / finest ** 2),
        error / Math.max(tolerance, 1000 * rounding),
      );
      const outcome = { hasConverged: excess <= 1, cycles, residual };
      onStep?.(outcome);
      if (!(excess > 1) || steps === mostSteps || cycles >= mostCycles) return outcome;

      // The linear solve is done accurately only once Newton's method behaves linearly. Before that it would be wasted.
      const wanted = Math.max(0.1 / excess, steps > 0 && behavesLinearly ? 1e-10 : 1e-3);
      let reached = 1;
      this.#gmres.solve(
        step,
        (x, into) => this.#applyJacobian(x, into),
        (share) => {
          cycles++;
          reached = share;
          onCycle?.(cycles, share);
          return share <= wanted || cycles >= mostCycles;
        },
      );

      // Halve the step until it lowers the error. If the error falls as much as the linear solve predicted, the problem
      // is nearly linear from here on.
      for (let damping = 1; ; damping /= 2) {
        if (damping < leastDamping) return { ...outcome, cycles };
        space.combine(trial, 1, unknowns, -damping, step);
        measured = this.#measure(trial, raw, false);
        const left = measured.error / error;
        behavesLinearly = left < 2 * reached;
        if (left < 1 - damping / 4 || left * error < 1000 * rounding) break;
      }
      space.combine(unknowns, 1, trial);
      if (this.#isLinear) {
        // The Jacobian has not changed, so what was measured of the trial still holds.
        space.combine(step, 1, raw);
        this.#multigrid.interGrid.fillAll(unknowns.on);
      } else measured = this.#measure(unknowns, step, true);
    }
  }

  /**
   * Computes the residual F(u), and leaves in `into` what one multigrid cycle makes of it. That is about J⁻¹ F(u), for
   * the Jacobian J, so its norm estimates the error in u.
   */
  #measure(at: Vector, into: Vector, isNewLinearisation: boolean): Measurement {
    const { raw } = this.#work;
    const multigrid = this.#multigrid;
    const { eigenvalueName } = this.shape;
    multigrid.interGrid.fillAll(at.on);
    if (eigenvalueName) this.set(eigenvalueName, at.eigenvalue);
    if (isNewLinearisation) {
      this.#sweeps.coefficients.run((strip) => [
        at.on(strip),
        multigrid.coefficients(strip),
        at.on(strip),
        ...this.givens(strip),
      ]);
      multigrid.coarsenCoefficients();
    }
    this.#sweeps.residual.run((strip) => [at.on(strip), raw.on(strip), at.on(strip), ...this.givens(strip)]);
    raw.eigenvalue = eigenvalueName ? this.#atOrigin(at) - this.pinnedValue : 0;
    multigrid.restrictAll(raw.on);
    const residual = this.space.norm(raw);
    multigrid.cycle(raw.on, into.on);
    into.eigenvalue = raw.eigenvalue;
    return { residual, error: this.space.norm(into) };
  }

  /** The operator that GMRES inverts: the Jacobian, followed by one multigrid cycle. */
  #applyJacobian(direction: Vector, into: Vector): void {
    const { raw } = this.#work;
    this.#multigrid.interGrid.fillAll(direction.on);
    this.#sweeps.jacobian.set('elliptic.eigenvalueChange', direction.eigenvalue);
    this.#sweeps.jacobian.run((strip) => [
      this.unknowns.on(strip),
      raw.on(strip),
      direction.on(strip),
      ...this.givens(strip),
    ]);
    this.#multigrid.cycle(raw.on, into.on);
    into.eigenvalue = this.shape.eigenvalueName ? this.#atOrigin(direction) : 0;
  }

  #atOrigin({ on }: Vector): number {
    return this.#sweeps.origin.run((strip) => [on(strip)]).totals()[0];
  }
}
