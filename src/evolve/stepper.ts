/** Runs the stages of a step on the real points of one grid. */
import { Failure } from '../failure.js';
import type { GridArray, Launch } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { sides } from '../mesh/edge-kernels.js';
import { launchOnSide } from '../mesh/halo.js';
import type { Params } from '../params/table.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import type { GridState } from './grid-state.js';
import type { Stage } from './integrator.js';
import { runawayLimit, runawayMessage, worstValue } from './runaway.js';

export interface Step {
  readonly time: number;
  readonly dt: number;
  /** The same on all levels throughout a step of the base grid. */
  readonly isShiftOn: boolean;
}

/** The allowance keeps rounding in the time from delaying the shift by a step. */
export const stepFrom = (time: number, dt: number, { shiftafter }: Params): Step => ({
  time,
  dt,
  isShiftOn: time + 1e-6 * dt >= shiftafter,
});

/** What a kernel that holds the rates must be told before each use. */
export function setStepUniforms(launch: Launch, { dt, isShiftOn }: Step): void {
  launch.set('step.dt', dt);
  launch.set('step.isShiftOn', Number(isShiftOn));
}

export class Stepper {
  readonly #stage: Launch;
  readonly #flatEdges: readonly Launch[];
  readonly #crossingRate?: Launch;
  readonly #largestSquare: number;

  constructor(
    readonly state: GridState,
    kernels: Compiled<EvolutionKernels>,
    private readonly knownRisks: readonly string[],
  ) {
    const { strip } = state;
    const flatEdges = strip.grid.level === 0 ? kernels.flatEdge : [];
    this.#stage = strip.launch(kernels.stage);
    this.#flatEdges = flatEdges.flatMap((kernel, n) => (kernel && launchOnSide(strip, kernel, sides[n])) ?? []);
    this.#crossingRate = kernels.crossingRate && strip.launch(kernels.crossingRate);
    this.#largestSquare = runawayLimit(strip.grid) ** 2;
  }

  /** Under `adjuststep`: the most cells that a signal on this strip crosses in unit time. */
  crossingRate(): number {
    this.#crossingRate?.run(...this.state.inputs);
    return this.#crossingRate?.results.reduce((a, b) => Math.max(a, b), 0) ?? 0;
  }

  run({ input, base, output, advance, sum }: Stage, step: Step): void {
    const { buffers, fixed } = this.state;
    setStepUniforms(this.#stage, step);
    this.#stage.set('stage.advance', advance);
    if (sum) this.#stage.set('stage.weight', sum.weight);
    const sums = sum ? [buffers[sum.from], buffers[sum.to]] : [];
    this.#stage.run(buffers[input], fixed, buffers[base], buffers[output], ...sums);
    this.#stopIfRunaway(buffers[output], step.time);
    for (const edge of this.#flatEdges) edge.run(buffers[input], buffers[output]);
  }

  #stopIfRunaway(array: GridArray, time: number): void {
    const { strip, layout } = this.state;
    for (const sumOfSquares of this.#stage.results) {
      if (sumOfSquares < this.#largestSquare) continue;
      throw new Failure(
        'diverged',
        runawayMessage(strip.grid, worstValue(strip, array, layout.evolved), time, this.knownRisks),
      );
    }
  }
}
