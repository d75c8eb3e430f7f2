/** Advances one grid by one step. */
import { Failure } from '../failure.js';
import type { GridArray, Launch } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { sides } from '../mesh/edge-kernels.js';
import { Halo, launchOnSide } from '../mesh/halo.js';
import { maximum } from '../parallel/team.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import type { GridState } from './grid-state.js';
import { stagesOf } from './integrator.js';
import type { Stage } from './integrator.js';
import { runawayLimit, runawayMessage, worstValue } from './runaway.js';

/** What a kernel that holds the rates must be told before each use. */
export function setStepUniforms(launch: Launch, { layout }: GridState, time: number, dt: number): void {
  launch.set('step.dt', dt);
  // The allowance keeps rounding in the time from delaying the switch by a step.
  launch.set('step.isShiftOn', Number(time + 1e-6 * dt >= layout.params.shiftafter));
}

export class Stepper {
  readonly halo: Halo;
  readonly #stages: readonly Stage[];
  readonly #stage: Launch;
  readonly #flatEdges: readonly Launch[];
  readonly #crossingRate?: Launch;

  constructor(
    private readonly state: GridState,
    kernels: Compiled<EvolutionKernels>,
    private readonly knownRisks: readonly string[],
  ) {
    const { strip, layout } = state;
    this.halo = new Halo(strip, kernels.halo);
    this.#stages = layout.evolved.length > 0 ? stagesOf(layout.params) : [];
    this.#stage = strip.launch(kernels.stage);
    this.#flatEdges = kernels.flatEdge.flatMap((kernel, n) => (kernel && launchOnSide(strip, kernel, sides[n])) ?? []);
    this.#crossingRate = kernels.crossingRate && strip.launch(kernels.crossingRate);
  }

  /** dtfac times the shortest time in which light, or under `adjuststep` any faster signal, crosses a cell. */
  timeStep(): number {
    const { strip, layout, inputs } = this.state;
    const fixedStep = Math.min(strip.grid.r.spacing, strip.grid.z.spacing);
    if (!this.#crossingRate) return layout.params.dtfac * fixedStep;
    this.#crossingRate.run(...inputs);
    const fastest = maximum(
      strip.team,
      this.#crossingRate.results.reduce((a, b) => Math.max(a, b)),
    );
    return layout.params.dtfac * Math.min(fixedStep, 1 / fastest);
  }

  step(time: number, dt: number): void {
    const { buffers, fixed } = this.state;
    setStepUniforms(this.#stage, this.state, time, dt);
    for (const { input, base, output, advance, sum } of this.#stages) {
      this.#stage.set('stage.advance', advance);
      if (sum) this.#stage.set('stage.weight', sum.weight);
      const sums = sum ? [buffers[sum.from], buffers[sum.to]] : [];
      this.#stage.run(buffers[input], fixed, buffers[base], buffers[output], ...sums);
      this.#stopIfRunaway(buffers[output], time);
      for (const edge of this.#flatEdges) edge.run(buffers[input], buffers[output]);
      this.halo.fill(buffers[output]);
    }
  }

  #stopIfRunaway(array: GridArray, time: number): void {
    const { strip, layout } = this.state;
    const limit = runawayLimit(strip.grid) ** 2;
    if (this.#stage.results.every((sumOfSquares) => sumOfSquares < limit)) return;
    throw new Failure(
      'diverged',
      runawayMessage(strip.grid, worstValue(strip, array, layout.evolved), time, this.knownRisks),
    );
  }
}
