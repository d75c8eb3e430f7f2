/**
 * Newton's method on all the grids at once. Each step is solved by multigrid cycles inside a Krylov iteration, which
 * takes care of the few nearly singular or coupled modes that a cycle alone would let grow.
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

/** What a worker needs of a problem, beside its kernels. */
export interface SolverShape {
  readonly components: number;
  readonly stencilWidth: number;
  readonly eigenvalueName?: string;
}

export interface Limits {
  readonly tolerance: number;
  readonly mostCycles: number;
  readonly onStep?: (outcome: Outcome) => void;
  /** Hears the share of a step's residual that is left. */
  readonly onCycle?: (cycles: number, share: number) => void;
}

export interface Outcome {
  readonly hasConverged: boolean;
  readonly cycles: number;
  /** The root mean square, of equations scaled to begin with the Laplacian. */
  readonly residual: number;
}

const mostSteps = 40;
const leastDamping = 1 / 64;

/** The finest grid about the origin, with the weights that interpolate there. */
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

/** Every worker makes the same calls. */
export class EllipticSolver {
  readonly space: VectorSpace;
  /** The guess before `solve`, and the solution, with its halos, after it. */
  readonly unknowns: Vector;
  /** What the eigenvalue's unknown should be at the origin. */
  pinnedValue = 0;
  /** Those that have been set, and after a solve the eigenvalue. */
  readonly runtimeConstants: Record<string, number> = {};
  readonly #multigrid: Multigrid;
  readonly #gmres: Gmres;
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
    this.#sweeps = {
      residual: sweep('residual'),
      jacobian: sweep('jacobian'),
      coefficients: sweep('coefficients'),
      extremes: sweep('extremes'),
      origin: originSweep(strips, kernels),
    };
    this.#work = { raw: this.space.create(), step: this.space.create(), trial: this.space.create() };
  }

  /** A uniform of the equations. */
  set(name: string, value: number): void {
    this.runtimeConstants[name] = value;
    for (const kernel of ['residual', 'jacobian', 'coefficients'] as const) this.#sweeps[kernel].set(name, value);
  }

  /** The least value of each unknown, and the largest size of any. */
  extremes(): { least: number[]; size: number } {
    const totals = this.#sweeps.extremes.run((strip) => [this.unknowns.on(strip)]).totals();
    return { least: totals.slice(0, -1).map((value) => -value), size: totals[totals.length - 1] };
  }

  solve({ tolerance, mostCycles, onStep, onCycle }: Limits): Outcome {
    const { space, unknowns } = this;
    const { step, trial } = this.#work;
    const finest = Math.min(...this.strips.flatMap(({ grid }) => [grid.r.spacing, grid.z.spacing]));
    let cycles = 0;
    let isLinear = true;
    this.#multigrid.restrictAll(unknowns.on);
    for (let steps = 0; ; steps++) {
      const { residual, error } = this.#measure(unknowns, step, true);
      // Rounding in the unknowns sets a floor under their second differences.
      const rounding = 4 * Number.EPSILON * (1 + this.extremes().size);
      const excess = Math.max(
        residual / Math.max(tolerance, (4 * rounding) / finest ** 2),
        error / Math.max(tolerance, 1000 * rounding),
      );
      const outcome = { hasConverged: excess <= 1, cycles, residual };
      onStep?.(outcome);
      if (!(excess > 1) || steps === mostSteps || cycles >= mostCycles) return outcome;

      const wanted = Math.max(0.1 / excess, steps > 0 && isLinear ? 1e-10 : 1e-3);
      let reached = 1;
      this.#gmres.solve(
        step,
        (x, into) => this.#applyJacobian(x, into),
        (share) => {
          [cycles, reached] = [cycles + 1, share];
          onCycle?.(cycles, share);
          return share <= wanted || cycles >= mostCycles;
        },
      );

      // The step is shortened until it lowers the error. One that did as well as its linear solve shows a linear regime.
      for (let damping = 1; ; damping /= 2) {
        if (damping < leastDamping) return { ...outcome, cycles };
        space.combine(trial, 1, unknowns, -damping, step);
        const left = this.#measure(trial, this.#work.raw, false).error / error;
        isLinear = left < 2 * reached;
        if (left < 1 - damping / 4 || left * error < 1000 * rounding) break;
      }
      space.combine(unknowns, 1, trial);
    }
  }

  /** Leaves the cycled residual in `into`. Its size estimates the error. */
  #measure(at: Vector, into: Vector, isNewLinearisation: boolean): { residual: number; error: number } {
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
