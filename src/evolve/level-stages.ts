/**
 * Takes the grids of one level through the stages of a step.
 *
 * A level steps before its children. While it does, it prolongs snapshots of its values to their refinement boundaries.
 * Each child then interpolates those in time, to fill its ghost zones at each of its own stages.
 */
import type { GridArray, Launch } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { ByLevel } from '../kernel/allocation-scope.js';
import { range } from '../kernel/stencil.js';
import type { ArrayOf, InterGridOperators } from '../mesh/inter-grid.js';
import type { Strip } from '../mesh/strip.js';
import type { Transfer } from '../mesh/transfer.js';
import { deliver } from '../parallel/team.js';
import type { Delivery, Team } from '../parallel/team.js';
import { snapshotWeightName, denseOutputOf, snapshotCount } from './dense-output.js';
import type { DenseOutput } from './dense-output.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import type { GridState, StateLayout } from './grid-state.js';
import { shortened } from './integrator.js';
import type { Buffer, Stage } from './integrator.js';
import type { Step, Stepper } from './stepper.js';

/** The ghost zone at one refinement boundary. */
interface RefinementBoundary {
  readonly transfer: Transfer;
  /** The parent's values there, at several stages of its step. */
  readonly snapshots: readonly GridArray[];
  readonly timeInterpolation: Launch;
}

export class LevelStages {
  readonly #boundaries = new ByLevel<readonly RefinementBoundary[]>();
  readonly #dense: DenseOutput;
  /** The weights of the snapshots: [half of the parent's step][stage][snapshot]. */
  readonly #timeWeights: readonly (readonly (readonly number[])[])[];
  readonly #weightNames: readonly string[];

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
    this.#weightNames = range(0, snapshotCount(this.#dense) - 1).map(snapshotWeightName);
  }

  /** Call this after `interGrid` has been rebuilt from the same level on. */
  rebuild(firstLevel: number): void {
    const { interGrid, kernels, layout } = this;
    this.#boundaries.rebuild(firstLevel, interGrid.levels.length, (level) =>
      interGrid.levels[level].prolongations.flatMap((transfer) => {
        const { target, region } = transfer;
        const snapshots = this.#weightNames.map(() => target.patch(layout.evolved.length, region));
        return kernels.timeInterpolation
          ? { transfer, snapshots, timeInterpolation: target.launch(kernels.timeInterpolation, region) }
          : [];
      }),
    );
  }

  /** One step of a level. `half` is 0 in the first half of its parent's step, and 1 in the second. */
  run(level: number, half: number, step: Step): void {
    const { interGrid } = this;
    const children = this.#boundaries.values[level + 1] ?? [];
    const transfers = interGrid.levels[level + 1]?.prolongations ?? [];
    let taken = 0;
    /**
     * Fills the ghost zones of `output`, and prolongs `snapshot` to the children. Both go in one exchange, unless the
     * send rows of `output` have been sent early.
     */
    const finish = (output: Buffer, snapshot: Buffer | undefined, sentEarly?: Delivery): void => {
      if (sentEarly) interGrid.fillPhysicalBoundaries(level, this.#buffer(output));
      sentEarly?.finish();
      if (!snapshot || children.length === 0)
        return sentEarly ? undefined : interGrid.fillGhostZones(level, this.#buffer(output));
      interGrid.fillPhysicalBoundaries(level, this.#buffer(snapshot));
      for (const transfer of transfers) transfer.pack(this.#buffer(snapshot)(transfer.source));
      if (sentEarly) deliver(this.team, transfers);
      else interGrid.fillGhostZones(level, this.#buffer(output), transfers);
      for (const { transfer, snapshots } of children) transfer.unpack(snapshots[taken]);
      taken++;
    };

    // The parent has changed since these ghost zones were last filled, if only by restriction from this level.
    const needsProlongation = level > 0 && half === 0;
    if (needsProlongation) this.#interpolateInTime(level, 'state', [1]);
    if (needsProlongation || children.length > 0) finish('state', 'state');
    if (transfers.length > 0) for (const strip of interGrid.levels[level].strips) this.#stateOf(strip).keepStepStart();
    this.stages.forEach((stage, n) => {
      const sentEarly = this.team.post && this.#advanceSendRows(level, stage, step, this.#timeWeights[half][n]);
      for (const strip of interGrid.levels[level].strips) this.steppers.get(strip)?.run(stage, step, sentEarly);
      this.#interpolateInTime(level, stage.output, this.#timeWeights[half][n]);
      finish(stage.output, this.#dense.snapshots[n], sentEarly);
    });
  }

  /** Undoes the step that the level has just taken, and takes one of `share` times its length instead. */
  shorten(level: number, half: number, step: Step, share: number): void {
    const { strips } = this.interGrid.levels[level];
    for (const strip of strips) this.#stateOf(strip).returnToStepStart();
    this.stages.forEach((stage, n) => {
      for (const strip of strips) this.steppers.get(strip)?.runAll(shortened(stage, share), step);
      this.#interpolateInTime(level, stage.output, this.#dense.weights(half / 2, share / 2, n));
      this.interGrid.fillGhostZones(level, this.#buffer(stage.output));
    });
  }

  /** For a level that is half way through its parent's step: fills its ghost zones as its own first step left them. */
  restoreGhostZones(level: number): void {
    this.#interpolateInTime(level, 'state', this.#timeWeights[0][this.stages.length - 1]);
    this.interGrid.fillGhostZones(level, this.#buffer('state'));
  }

  /** Does a stage on the rows that neighbours need, and starts to send them. */
  #advanceSendRows(level: number, stage: Stage, step: Step, weights: readonly number[]): Delivery {
    for (const strip of this.interGrid.levels[level].strips) this.steppers.get(strip)?.runSendRows(stage, step);
    this.#interpolateInTime(level, stage.output, weights);
    return this.interGrid.postSendRows(level, this.#buffer(stage.output));
  }

  #stateOf(strip: Strip): GridState {
    return (this.steppers.get(strip) as Stepper).state;
  }

  #buffer(name: Buffer): ArrayOf {
    return (strip) => this.#stateOf(strip).buffers[name];
  }

  #interpolateInTime(level: number, into: Buffer, weights: readonly number[]): void {
    for (const { transfer, snapshots, timeInterpolation } of this.#boundaries.values[level]) {
      const { buffers, fixed } = this.#stateOf(transfer.target);
      this.#weightNames.forEach((name, n) => timeInterpolation.set(name, weights[n] ?? 0));
      timeInterpolation.run(buffers[into], fixed, ...snapshots);
    }
  }
}
