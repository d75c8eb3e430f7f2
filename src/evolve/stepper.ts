/** Runs the stages of a step on one strip, without its ghost zones, and stops the run if a value runs away. */
import { Failure } from '../failure.js';
import type { GridArray, Launch, Rectangle } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { perform } from '../kernel/replay.js';
import { sides } from '../mesh/boundary-kernels.js';
import { launchOnSide } from '../mesh/ghost-zones.js';
import { bandsOf, splitSendRows } from '../mesh/send-rows.js';
import type { Rows } from '../mesh/strip.js';
import type { Delivery } from '../parallel/team.js';
import type { Params } from '../params/core.js';
import { timed } from '../timers.js';
import { breakdownMessage } from './breakdown.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import type { GridState } from './grid-state.js';
import { without } from './idle-points.js';
import type { Stage } from './integrator.js';
import type { Risk } from './risk.js';
import { runawayLimit, worstValue } from './runaway.js';
import { isFirstCheckName, stepsBetweenChecks } from './symptoms.js';

export interface Step {
  readonly time: number;
  readonly dt: number;
  /** The same on all levels throughout a step of the base grid. */
  readonly isShiftOn: boolean;
}

/** The step that starts at `time`. Adding 10⁻⁶ dt keeps rounding in the time from turning the shift on a step late. */
export const stepFrom = (time: number, dt: number, { shiftafter }: Params): Step => ({
  time,
  dt,
  isShiftOn: time + 1e-6 * dt >= shiftafter,
});

/** Sets the run-time constants of a step. Any kernel that holds right-hand sides needs this before it runs. */
export function setStepConstants(launch: Launch, { dt, isShiftOn }: Step): void {
  launch.set('step.dt', dt);
  launch.set('step.isShiftOn', Number(isShiftOn));
}

/** Under MPI the interior is done in this many parts. In between, MPI gets a chance to move the messages along. */
const interiorBands = 4;

/** The launches that make up a stage. */
export interface StageLaunches {
  /** On the rows that need nothing from other workers. */
  readonly interior: readonly Launch[];
  readonly sendRows: readonly Launch[];
}

export class Stepper {
  /** Points that a finer grid replaces after the step. What they cannot resolve may run away there, and do no harm. */
  covered: readonly Rectangle[] = [];
  readonly #everyPoint: StageLaunches;
  readonly #flatBoundaries: readonly Launch[];
  readonly #crossingRate?: Launch;
  readonly #symptoms: Launch;
  readonly #largestSquare: number;
  #stepsTaken = 0;
  /** When the present step began. */
  #time = 0;

  constructor(
    readonly state: GridState,
    private readonly kernels: Compiled<EvolutionKernels>,
    private readonly knownRisks: readonly Risk[],
  ) {
    const { strip } = state;
    const flatBoundaries = strip.grid.level === 0 ? kernels.flatBoundary : [];
    this.#everyPoint = this.launchesWithout();
    this.#flatBoundaries = flatBoundaries.flatMap(
      (kernel, n) => (kernel && launchOnSide(strip, kernel, sides[n])) ?? [],
    );
    this.#crossingRate = kernels.crossingRate && strip.launch(kernels.crossingRate);
    this.#symptoms = strip.launch(kernels.symptoms);
    this.#largestSquare = runawayLimit(strip.grid) ** 2;
  }

  /** Prepares a stage that leaves out the `idle` points. */
  launchesWithout(idle?: Rectangle): StageLaunches {
    const { strip } = this.state;
    const { sendRows, interior } = splitSendRows(strip);
    const launchesOn = (bands: readonly Rows[]): Launch[] =>
      bands
        .map((rows) => ({ ...strip.region, ...rows }))
        .flatMap((band) => (idle ? without(band, idle) : band))
        .map((part) => strip.launch(this.kernels.stage, part));
    return {
      interior: launchesOn(bandsOf(interior, strip.team.processes ? interiorBands : 1)),
      sendRows: launchesOn(sendRows),
    };
  }

  /** Under `adjuststep`: the most cells that a signal on this strip crosses in unit time. */
  crossingRate(): number {
    this.#crossingRate?.run(...this.state.inputs);
    return this.#crossingRate?.results.reduce((a, b) => Math.max(a, b), 0) ?? 0;
  }

  /** Call this before each step. Every few steps it updates the record that explains a breakdown: see symptoms.ts. */
  beginStep(step: Step): void {
    this.#time = step.time;
    const { inputs, symptoms, layout } = this.state;
    const steps = this.#stepsTaken++;
    if (steps % stepsBetweenChecks(layout.params) !== 0) return;
    setStepConstants(this.#symptoms, step);
    this.#symptoms.set(isFirstCheckName, Number(steps === 0));
    timed('symptoms', () => this.#symptoms.run(...inputs, symptoms));
  }

  /** Starts a stage, on the rows that need nothing from other workers. Meanwhile `delivery` is kept moving. */
  startStage(stage: Stage, step: Step, delivery?: Delivery, { interior } = this.#everyPoint): void {
    for (const launch of interior) {
      delivery?.advance();
      this.#launch(launch, stage, step);
    }
  }

  /** Does the rest of the stage, once the ghost zones of its input have come. */
  finishStage(stage: Stage, step: Step, { interior, sendRows } = this.#everyPoint): void {
    const { buffers } = this.state;
    for (const launch of sendRows) this.#launch(launch, stage, step);
    const sums = [...sendRows, ...interior].map(({ results }) => results);
    perform(() => this.#stopIfRunaway(sums, buffers[stage.output]));
    for (const boundary of this.#flatBoundaries) boundary.run(buffers[stage.input], buffers[stage.output]);
  }

  /** One stage on the rows that `launch`, a launch of the stage kernel on this strip, covers. */
  runPart(launch: Launch, stage: Stage, step: Step): void {
    this.#launch(launch, stage, step);
    this.#stopIfRunaway([launch.results], this.state.buffers[stage.output]);
  }

  #launch(launch: Launch, { input, base, output, advance, sum }: Stage, step: Step): void {
    const { buffers, fixed } = this.state;
    setStepConstants(launch, step);
    launch.set('stage.advance', advance);
    if (sum) launch.set('stage.weight', sum.weight);
    const arrays = [buffers[input], fixed, buffers[base], buffers[output]];
    if (sum) arrays.push(buffers[sum.from], buffers[sum.to]);
    const call = launch.callOn(arrays);
    perform(() => timed('stages', call));
  }

  /** `sums` are those of the squares of the new values, row by row. */
  #stopIfRunaway(sums: readonly Float64Array[], array: GridArray): void {
    let isSuspect = false;
    for (const ofRows of sums) for (let n = 0; n < ofRows.length; n++) isSuspect ||= !(ofRows[n] < this.#largestSquare);
    if (!isSuspect) return;
    const { strip, layout } = this.state;
    const worst = worstValue(strip, array, layout.evolved, this.covered);
    if (this.covered.length > 0 && worst.value ** 2 < this.#largestSquare) return;
    throw new Failure('diverged', breakdownMessage(this.state, worst, this.covered, this.#time, this.knownRisks));
  }
}
