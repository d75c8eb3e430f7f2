/** Runs the solves of the initial data, on grids of their own whose memory is given up afterwards. */
import { limitsOf, unsolved } from '../elliptic/limits.js';
import type { SolveListener } from '../elliptic/limits.js';
import { EllipticSolver } from '../elliptic/solver.js';
import type { Outcome } from '../elliptic/solver.js';
import { numbersOf } from '../evolve/grid-state.js';
import type { Hierarchy } from '../evolve/hierarchy.js';
import { Failure } from '../failure.js';
import type { GridArray } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { ArrayOf } from '../mesh/inter-grid.js';
import { interpolationWidth } from '../mesh/overlap.js';
import { Strip } from '../mesh/strip.js';
import { Sweep } from '../mesh/sweep.js';
import type { InitialDataFamily, Solve } from '../model/initial-data.js';
import type { SolveKernels } from './initial-kernels.js';

export interface SolvePlan extends Pick<Solve, 'subject' | 'advice'> {
  /** The run-time constant that is solved for too, if there is one. */
  readonly eigenvalueName?: string;
  readonly components: number;
  readonly kernels: SolveKernels;
}

const rowWithGhosts = (strip: Strip, array: GridArray, component: number, row: number): Float64Array =>
  strip.rows(strip.component(array, component), row, row + 1).subarray(0, strip.pitch);

/**
 * Every worker must call this. It leaves the unknowns in `into`, one after another and with their ghost zones filled,
 * and returns the run-time constants that the solves ended with.
 */
export function runSolves(
  { states, layout: { params }, team }: Hierarchy,
  plans: Compiled<readonly SolvePlan[]>,
  family: InitialDataFamily | undefined,
  into: ArrayOf,
  listener: SolveListener,
): Record<string, number> {
  const found: Record<string, number> = {};
  const strips =
    plans.length === 0
      ? []
      : states.map(({ strip }) => new Strip(strip.grid, team, strip.ghostWidth, numbersOf(params)));
  const solved: ArrayOf[] = [];
  let firstComponent = 0;
  for (const { subject, advice, eigenvalueName, components, kernels } of plans) {
    const earlier = [...solved];
    const givens = (strip: Strip): ReturnType<ArrayOf>[] => earlier.map((on) => on(strip));
    const shape = { components, stencilWidth: interpolationWidth(params), eigenvalueName };
    const solver = new EllipticSolver(strips, kernels.elliptic, shape, givens);
    const limits = limitsOf(params, subject, listener, true);
    const solve = (leastTolerance = 0): Outcome =>
      solver.solve({ ...limits, tolerance: Math.max(leastTolerance, limits.tolerance) });
    function guess(runtimeConstants: Record<string, number>): void {
      const sweep = new Sweep(strips, kernels.guess);
      for (const [name, value] of Object.entries(runtimeConstants)) sweep.set(name, value);
      sweep.run((strip) => [solver.unknowns.on(strip), ...givens(strip)]);
    }

    for (const [name, value] of Object.entries(found)) solver.set(name, value);
    function solveFromGuess(): Outcome {
      guess({});
      return solve();
    }
    const searched = eigenvalueName === undefined ? undefined : family?.search?.(params, { solver, guess, solve });
    const outcome = searched ?? solveFromGuess();
    if (!outcome.hasConverged) throw unsolved(params, subject, outcome, advice);
    const leastPsi = -new Sweep(strips, kernels.negatedPsi).run((strip) => [solver.unknowns.on(strip)]).totals()[0];
    if (leastPsi <= 0) {
      const evidence = `psi falls to ${leastPsi.toPrecision(3)} at a residual of ${outcome.residual.toExponential(2)}`;
      throw new Failure(
        'input',
        `These data have no positive solution: ${evidence}. They close space up; lower the amplitude.`,
      );
    }
    Object.assign(found, solver.runtimeConstants);

    solved.push(solver.unknowns.on);
    states.forEach(({ strip }, n) => {
      for (let row = strip.firstRow - strip.ghostWidth; row < strip.endRow + strip.ghostWidth; row++) {
        for (let c = 0; c < components; c++) {
          const values = rowWithGhosts(strips[n], solver.unknowns.on(strips[n]), c, row);
          rowWithGhosts(strip, into(strip), firstComponent + c, row).set(values);
        }
      }
    });
    firstComponent += components;
  }
  return found;
}
