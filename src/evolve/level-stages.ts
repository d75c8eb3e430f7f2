/**
 * Takes the grids of one level through the stages of a step. What a stage sends to other workers travels while the next
 * stage does the rows that do not need it. A step makes the same calls until the grids or dt change, so it is recorded
 * once and replayed.
 */
import type { Compiled } from '../kernel/compile.js';
import { ByLevel } from '../kernel/allocation-scope.js';
import { perform, Replay } from '../kernel/replay.js';
import type { ArrayOf, InterGridOperators } from '../mesh/inter-grid.js';
import { movingBoxes } from '../mesh/moving-boxes.js';
import type { Strip } from '../mesh/strip.js';
import { bundled, noMessages } from '../parallel/team.js';
import type { Delivery, Messages, Team } from '../parallel/team.js';
import { denseOutputOf, snapshotCount } from './dense-output.js';
import type { DenseOutput } from './dense-output.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import type { StateLayout } from './grid-state.js';
import { idlePoints, readByTracking } from './idle-points.js';
import { shortened } from './integrator.js';
import type { Buffer, Stage } from './integrator.js';
import { RefinementBoundary } from './refinement-boundary.js';
import type { StageLaunches, Step, Stepper } from './stepper.js';

interface Level {
  readonly steppers: readonly Stepper[];
  readonly boundaries: readonly RefinementBoundary[];
  /** For each grid of the next coarser level and each stage: the launches that leave out what this level replaces. */
  readonly parentLaunches: readonly (readonly StageLaunches[])[];
}

/** A snapshot to take for the children: of which buffer, and its number within the step. */
interface Snapshot {
  readonly buffer: Buffer;
  readonly index: number;
}

/** A level's step in each half of its parent's, and the run-time constants that they were recorded with. */
interface RecordedSteps extends Pick<Step, 'dt' | 'isShiftOn'> {
  readonly halves: readonly Replay[];
}

export class LevelStages {
  readonly #levels = new ByLevel<Level>();
  readonly #recorded: (RecordedSteps | undefined)[] = [];
  readonly #dense: DenseOutput;
  /** The weights of the snapshots: [half of the parent's step][stage][snapshot]. */
  readonly #timeWeights: readonly (readonly (readonly number[])[])[];
  /** The snapshot to take after each stage, if any. */
  readonly #snapshots: readonly (Snapshot | undefined)[];

  /** `interGrid` and `steppers` belong to the hierarchy, which updates them when it regrids. */
  constructor(
    private readonly layout: StateLayout,
    private readonly stages: readonly Stage[],
    private readonly interGrid: InterGridOperators,
    private readonly team: Team,
    private readonly kernels: Compiled<EvolutionKernels>,
    private readonly steppers: ReadonlyMap<Strip, Stepper>,
  ) {
    this.#dense = denseOutputOf(layout.params);
    this.#timeWeights = [0, 1].map((half) =>
      this.stages.map((_, stage) => this.#dense.weights(half / 2, 1 / 2, stage)),
    );
    let taken = 0;
    this.#snapshots = this.#dense.snapshots.map((buffer) => buffer && { buffer, index: ++taken });
  }

  /** Call this after `interGrid` has been rebuilt from the same level on. */
  rebuild(firstLevel: number): void {
    // A level's step takes snapshots for the next.
    for (let level = Math.max(0, firstLevel - 1); level < this.#recorded.length; level++) this.#forget(level);
    const { timeInterpolation } = this.kernels;
    const kernels = timeInterpolation && { ...this.kernels.interGrid, timeInterpolation };
    const count = snapshotCount(this.#dense);
    this.#levels.rebuild(firstLevel, this.interGrid.levels.length, (level) => {
      const { strips, prolongations } = this.interGrid.levels[level];
      const boundaries = prolongations.flatMap((transfer) => {
        const [parent, child] = [transfer.source, transfer.target].map((strip) => this.#stepperOf(strip).state);
        return kernels ? new RefinementBoundary(transfer, parent, child, count, kernels) : [];
      });
      const steppers = strips.map((strip) => this.#stepperOf(strip));
      const parentLaunches = (this.interGrid.levels[level - 1]?.strips ?? []).map((strip) => this.#launchesOn(strip));
      return { steppers, boundaries, parentLaunches };
    });
  }

  /** For each stage of a grid that is not on the finest level. */
  #launchesOn(strip: Strip): StageLaunches[] {
    const { strips, restrictions, prolongations } = this.interGrid.levels[strip.grid.level + 1];
    const tracked = movingBoxes(this.layout.params).length > 0 ? strips : [];
    const coverage = {
      replaced: restrictions.filter(({ target }) => target === strip).map(({ whole }) => whole),
      read: [
        ...prolongations.filter(({ source }) => source === strip).map(({ sourceRegion }) => sourceRegion),
        ...tracked.flatMap(({ grid }) => readByTracking(strip.grid, grid)),
      ],
    };
    const idle = idlePoints(strip.grid, coverage, strip.ghostWidth, this.stages.length);
    return idle.map((region) => this.#stepperOf(strip).launchesWithout(region));
  }

  /** One step of a level. `half` is 0 in the first half of its parent's step, and 1 in the second. */
  run(level: number, half: number, step: Step): void {
    const { dt, isShiftOn } = step;
    if (this.#recorded[level]?.dt !== dt || this.#recorded[level].isShiftOn !== isShiftOn) this.#forget(level);
    const { halves } = (this.#recorded[level] ??= { dt, isShiftOn, halves: [new Replay(), new Replay()] });
    halves[half].run(() => this.#takeStep(level, half, step));
  }

  #forget(level: number): void {
    this.#recorded[level]?.halves.forEach((replay) => replay.forget());
    this.#recorded[level] = undefined;
  }

  #takeStep(level: number, half: number, step: Step): void {
    const { steppers } = this.#levels.values[level];
    const children: Level | undefined = this.#levels.values[level + 1];
    // The parent has changed since these ghost zones were last filled, if only by restriction from this level.
    const needsProlongation = level > 0 && half === 0;
    if (needsProlongation) this.#fillOwnGhostZones(level, 'state', [1]);
    let delivery = this.#send(level, needsProlongation ? 'state' : undefined, { buffer: 'state', index: 0 });
    for (let n = 0; n < this.stages.length; n++) {
      const stage = this.stages[n];
      const launches = steppers.map((_, grid) => children?.parentLaunches[grid][n]);
      steppers.forEach((stepper, grid) => stepper.startStage(stage, step, delivery, launches[grid]));
      delivery?.finish();
      if (n === 0 && children) for (const { state } of steppers) state.keepStepStart();
      steppers.forEach((stepper, grid) => stepper.finishStage(stage, step, launches[grid]));
      this.#fillOwnGhostZones(level, stage.output, this.#timeWeights[half][n]);
      delivery = this.#send(level, stage.output, this.#snapshots[n]);
    }
    delivery?.finish();
  }

  /** Undoes the step that the level has just taken, and takes one of `share` times its length instead. */
  shorten(level: number, half: number, step: Step, share: number): void {
    const { steppers } = this.#levels.values[level];
    for (const { state } of steppers) state.returnToStepStart();
    this.stages.forEach((fullStage, n) => {
      const stage = shortened(fullStage, share);
      for (const stepper of steppers) stepper.startStage(stage, step);
      for (const stepper of steppers) stepper.finishStage(stage, step);
      this.#fillOwnGhostZones(level, stage.output, this.#dense.weights(half / 2, share / 2, n));
      this.#send(level, stage.output)?.finish();
    });
  }

  /** For a level that is half way through its parent's step: fills its ghost zones as its own first step left them. */
  restoreGhostZones(level: number): void {
    this.#fillOwnGhostZones(level, 'state', this.#timeWeights[0][this.stages.length - 1]);
    this.#send(level, 'state')?.finish();
  }

  /** Fills those that need nothing from other workers: at refinement boundaries, and then at physical ones. */
  #fillOwnGhostZones(level: number, buffer: Buffer, weights: readonly number[]): void {
    for (const boundary of this.#levels.values[level].boundaries) boundary.fill(buffer, weights);
    this.interGrid.fillPhysicalBoundaries(level, this.#buffer(buffer));
  }

  /** Starts to send the rows of a buffer to the neighbouring workers, and a snapshot to the children. */
  #send(level: number, rowsOf: Buffer | undefined, snapshot?: Snapshot): Delivery | undefined {
    const children: Level | undefined = this.#levels.values[level + 1];
    const rows = rowsOf ? this.interGrid.rowMessages(level, this.#buffer(rowsOf)) : noMessages;
    if (!snapshot || !children) return rowsOf && this.#post([rows]);

    const hasGhostZones = snapshot.buffer === 'state' || snapshot.buffer === rowsOf;
    for (const boundary of children.boundaries) boundary.pack(snapshot.buffer, hasGhostZones);
    const delivery = this.#post([rows, ...children.boundaries.map(({ transfer }) => transfer)]);
    // What has come already is used at once, while it is still in the cache.
    for (const boundary of children.boundaries) if (boundary.transfer.isLocal) boundary.keep(snapshot.index);
    return {
      advance: () => delivery?.advance(),
      finish(): void {
        delivery?.finish();
        for (const boundary of children.boundaries) if (!boundary.transfer.isLocal) boundary.keep(snapshot.index);
      },
    };
  }

  /** `Team.post`, in a form that can be replayed. */
  #post(lists: readonly Messages[]): Delivery | undefined {
    const { team } = this;
    const { outgoing, incoming } = bundled(lists);
    if (team.size === 1 && outgoing.length === 0) return undefined;
    let delivery: Delivery;
    perform(() => (delivery = team.post(outgoing, incoming)));
    return {
      // Between threads nothing is gained by it.
      advance: () => team.processes && perform(() => delivery.advance()),
      finish: () => perform(() => delivery.finish()),
    };
  }

  #stepperOf(strip: Strip): Stepper {
    return this.steppers.get(strip) as Stepper;
  }

  #buffer(name: Buffer): ArrayOf {
    return (strip) => this.#stepperOf(strip).state.buffers[name];
  }
}
