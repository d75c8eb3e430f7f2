/** Runs the stages of a step on the real points of one grid. */
import { Failure } from '../failure.js';
import type { GridArray, Launch, Rectangle } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { sides } from '../mesh/edge-kernels.js';
import { launchesOnRim, launchOnSide } from '../mesh/ghost-zones.js';
import { bandsOf, rimOf } from '../mesh/rim.js';
import type { Delivery } from '../parallel/team.js';
import type { Params } from '../params/table.js';
import { breakdownMessage } from './breakdown.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import type { GridState } from './grid-state.js';
import type { Stage } from './integrator.js';
import type { Risk } from './risk.js';
import { runawayLimit, worstValue } from './runaway.js';
import { isFirstLookName, stepsBetweenLooks } from './symptoms.js';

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
export function setStepConstants(launch: Launch, { dt, isShiftOn }: Step): void {
  launch.set('step.dt', dt);
  launch.set('step.isShiftOn', Number(isShiftOn));
}

/** The interior is done in so many parts, between which the mail is moved along. */
const interiorBands = 4;

export class Stepper {
  /** Points that a finer grid replaces after the step. What they cannot resolve may run away there, and do no harm. */
  covered: readonly Rectangle[] = [];
  /** Empty unless the team sends rows ahead. */
  readonly #rim: readonly Launch[];
  readonly #interior: readonly Launch[];
  readonly #rimFlatEdges: readonly Launch[];
  readonly #flatEdges: readonly Launch[];
  readonly #crossingRate?: Launch;
  readonly #symptoms: Launch;
  readonly #largestSquare: number;
  #stepsTaken = 0;

  constructor(
    readonly state: GridState,
    kernels: Compiled<EvolutionKernels>,
    private readonly knownRisks: readonly Risk[],
  ) {
    const { strip } = state;
    const flatEdges = strip.grid.level === 0 ? kernels.flatEdge : [];
    const { rim, interior } = rimOf(strip);
    this.#rim = strip.team.post ? rim.map((rows) => strip.launch(kernels.stage, rows)) : [];
    this.#interior = (strip.team.post ? bandsOf(interior, interiorBands) : [{}]).map((rows) =>
      strip.launch(kernels.stage, rows),
    );
    this.#rimFlatEdges = flatEdges.flatMap((kernel, n) => (kernel ? launchesOnRim(strip, kernel, sides[n]) : []));
    this.#flatEdges = flatEdges.flatMap((kernel, n) => (kernel && launchOnSide(strip, kernel, sides[n])) ?? []);
    this.#crossingRate = kernels.crossingRate && strip.launch(kernels.crossingRate);
    this.#symptoms = strip.launch(kernels.symptoms);
    this.#largestSquare = runawayLimit(strip.grid) ** 2;
  }

  /** Under `adjuststep`: the most cells that a signal on this strip crosses in unit time. */
  crossingRate(): number {
    this.#crossingRate?.run(...this.state.inputs);
    return this.#crossingRate?.results.reduce((a, b) => Math.max(a, b), 0) ?? 0;
  }

  /** Before each step. */
  noteSymptoms(step: Step): void {
    const { inputs, symptoms, layout } = this.state;
    const steps = this.#stepsTaken++;
    if (steps % stepsBetweenLooks(layout.params) !== 0) return;
    setStepConstants(this.#symptoms, step);
    this.#symptoms.set(isFirstLookName, Number(steps === 0));
    this.#symptoms.run(...inputs, symptoms);
  }

  /** The rows that neighbours need, on teams that send those ahead. */
  runRim(stage: Stage, step: Step): void {
    const { buffers } = this.state;
    for (const launch of this.#rim) this.#launch(launch, stage, step);
    for (const edge of this.#rimFlatEdges) edge.run(buffers[stage.input], buffers[stage.output]);
  }

  /** All the other rows. */
  run(stage: Stage, step: Step, delivery?: Delivery): void {
    const { buffers } = this.state;
    for (const launch of this.#interior) {
      delivery?.advance();
      this.#launch(launch, stage, step);
    }
    for (const launch of this.#rim) this.#stopIfRunaway(launch, buffers[stage.output], step.time);
    for (const launch of this.#interior) this.#stopIfRunaway(launch, buffers[stage.output], step.time);
    for (const edge of this.#flatEdges) edge.run(buffers[stage.input], buffers[stage.output]);
  }

  /** Every row, with none sent ahead. */
  runAll(stage: Stage, step: Step): void {
    this.runRim(stage, step);
    this.run(stage, step);
  }

  /** Any launch of the stage kernel on this strip. */
  runPart(launch: Launch, stage: Stage, step: Step): void {
    this.#launch(launch, stage, step);
    this.#stopIfRunaway(launch, this.state.buffers[stage.output], step.time);
  }

  #launch(launch: Launch, { input, base, output, advance, sum }: Stage, step: Step): void {
    const { buffers, fixed } = this.state;
    setStepConstants(launch, step);
    launch.set('stage.advance', advance);
    if (sum) launch.set('stage.weight', sum.weight);
    const sums = sum ? [buffers[sum.from], buffers[sum.to]] : [];
    launch.run(buffers[input], fixed, buffers[base], buffers[output], ...sums);
  }

  #stopIfRunaway(launch: Launch, array: GridArray, time: number): void {
    const { strip, layout } = this.state;
    for (const sumOfSquares of launch.results) {
      if (sumOfSquares < this.#largestSquare) continue;
      const worst = worstValue(strip, array, layout.evolved, this.covered);
      if (this.covered.length > 0 && worst.value ** 2 < this.#largestSquare) return;
      throw new Failure('diverged', breakdownMessage(this.state, worst, this.covered, time, this.knownRisks));
    }
  }
}
