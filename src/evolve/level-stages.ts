/** Takes the grids of one level through the stages of a step, with the edges that it gets and gives. */
import type { GridArray, Launch } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { ByLevel } from '../kernel/allocation-scope.js';
import { range } from '../kernel/stencil.js';
import type { ArrayOf, InterGridOperators } from '../mesh/inter-grid.js';
import type { Strip } from '../mesh/strip.js';
import type { Transfer } from '../mesh/transfer.js';
import { deliver } from '../parallel/team.js';
import type { Delivery, Team } from '../parallel/team.js';
import { blendWeight, denseOutputOf, snapshotCount } from './dense-output.js';
import type { DenseOutput } from './dense-output.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import type { GridState, StateLayout } from './grid-state.js';
import { shortened } from './integrator.js';
import type { Buffer, Stage } from './integrator.js';
import type { Step, Stepper } from './stepper.js';

/** Points beyond a parent edge: the parent's values there through its step, and the launch that blends them. */
interface Edge {
  readonly transfer: Transfer;
  readonly snapshots: readonly GridArray[];
  readonly blend: Launch;
}

export class LevelStages {
  readonly #edges = new ByLevel<readonly Edge[]>();
  readonly #dense: DenseOutput;
  /** By half of the parent's step, and by stage. */
  readonly #blends: readonly (readonly (readonly number[])[])[];
  readonly #weightNames: readonly string[];

  /** `links` and `steppers` are the hierarchy's own, and change as it regrids. */
  constructor(
    private readonly layout: StateLayout,
    private readonly stages: readonly Stage[],
    private readonly interGrid: InterGridOperators,
    private readonly team: Team,
    private readonly kernels: Compiled<EvolutionKernels>,
    private readonly steppers: ReadonlyMap<Strip, Stepper>,
  ) {
    this.#dense = denseOutputOf(layout.params);
    this.#blends = [0, 1].map((half) => this.stages.map((_, stage) => this.#dense.blend(half / 2, 1 / 2, stage)));
    this.#weightNames = range(0, snapshotCount(this.#dense) - 1).map(blendWeight);
  }

  /** After the links have changed from this level on. */
  relink(firstLevel: number): void {
    const { interGrid, kernels, layout } = this;
    this.#edges.rebuild(firstLevel, interGrid.levels.length, (level) =>
      interGrid.levels[level].edges.flatMap((transfer) => {
        const { target, region } = transfer;
        const snapshots = this.#weightNames.map(() => target.patch(layout.evolved.length, region));
        return kernels.blend ? { transfer, snapshots, blend: target.launch(kernels.blend, region) } : [];
      }),
    );
  }

  /** `half` is that of the parent's step. */
  run(level: number, half: number, step: Step): void {
    const { interGrid } = this;
    const children = this.#edges.values[level + 1] ?? [];
    const transfers = interGrid.levels[level + 1]?.edges ?? [];
    let taken = 0;
    /** The snapshot travels with the halos of `output`, unless those have gone ahead. */
    const finish = (output: Buffer, snapshot: Buffer | undefined, ahead?: Delivery): void => {
      if (ahead) interGrid.fillEdges(level, this.#buffer(output));
      ahead?.finish();
      if (!snapshot || children.length === 0)
        return ahead ? undefined : interGrid.fillGhostZones(level, this.#buffer(output));
      interGrid.fillEdges(level, this.#buffer(snapshot));
      for (const transfer of transfers) transfer.pack(this.#buffer(snapshot)(transfer.source));
      if (ahead) deliver(this.team, transfers);
      else interGrid.fillGhostZones(level, this.#buffer(output), transfers);
      for (const { transfer, snapshots } of children) transfer.unpack(snapshots[taken]);
      taken++;
    };

    // The parent has changed since this level's edges were last filled, if only by taking in this level's values.
    const needsEdges = level > 0 && half === 0;
    if (needsEdges) this.#blend(level, 'state', [1]);
    if (needsEdges || children.length > 0) finish('state', 'state');
    if (transfers.length > 0) for (const strip of interGrid.levels[level].strips) this.#stateOf(strip).keepStepStart();
    this.stages.forEach((stage, n) => {
      const ahead = this.team.post && this.#sendRims(level, stage, step, this.#blends[half][n]);
      for (const strip of interGrid.levels[level].strips) this.steppers.get(strip)?.run(stage, step, ahead);
      this.#blend(level, stage.output, this.#blends[half][n]);
      finish(stage.output, this.#dense.snapshots[n], ahead);
    });
  }

  /** Takes back the step that the level has just taken, and goes only a `share` of the way instead. */
  shorten(level: number, half: number, step: Step, share: number): void {
    const { strips } = this.interGrid.levels[level];
    for (const strip of strips) this.#stateOf(strip).returnToStepStart();
    this.stages.forEach((stage, n) => {
      for (const strip of strips) this.steppers.get(strip)?.runAll(shortened(stage, share), step);
      this.#blend(level, stage.output, this.#dense.blend(half / 2, share / 2, n));
      this.interGrid.fillGhostZones(level, this.#buffer(stage.output));
    });
  }

  /** Fills the halos of a level that is half way through its parent's step, as its own first step left them. */
  restoreHalos(level: number): void {
    this.#blend(level, 'state', this.#blends[0][this.stages.length - 1]);
    this.interGrid.fillGhostZones(level, this.#buffer('state'));
  }

  /** Does the rows next to neighbours, and posts them. */
  #sendRims(level: number, stage: Stage, step: Step, weights: readonly number[]): Delivery {
    for (const strip of this.interGrid.levels[level].strips) this.steppers.get(strip)?.runRim(stage, step);
    this.#blend(level, stage.output, weights);
    return this.interGrid.postRims(level, this.#buffer(stage.output));
  }

  #stateOf(strip: Strip): GridState {
    return (this.steppers.get(strip) as Stepper).state;
  }

  #buffer(name: Buffer): ArrayOf {
    return (strip) => this.#stateOf(strip).buffers[name];
  }

  #blend(level: number, into: Buffer, weights: readonly number[]): void {
    for (const { transfer, snapshots, blend } of this.#edges.values[level]) {
      const { buffers, fixed } = this.#stateOf(transfer.target);
      this.#weightNames.forEach((name, n) => blend.set(name, weights[n] ?? 0));
      blend.run(buffers[into], fixed, ...snapshots);
    }
  }
}
