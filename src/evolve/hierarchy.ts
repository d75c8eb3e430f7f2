/** Advances all the grids of a run, each level taking two steps for one of the next coarser (Berger and Oliger). */
import type { GridArray, Launch } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { range } from '../kernel/stencil.js';
import type { Grid } from '../mesh/grid.js';
import { Links } from '../mesh/links.js';
import type { ArrayOf, LinkKernels } from '../mesh/links.js';
import { tapCount } from '../mesh/overlap.js';
import type { Strip } from '../mesh/strip.js';
import type { ArraysOf } from '../mesh/sweep.js';
import type { Transfer } from '../mesh/transfer.js';
import { deliver, maximum } from '../parallel/team.js';
import type { Delivery, Team } from '../parallel/team.js';
import { blendWeight, denseOutputOf, snapshotCount } from './dense-output.js';
import type { DenseOutput } from './dense-output.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import { GridState } from './grid-state.js';
import type { StateLayout } from './grid-state.js';
import { stagesOf } from './integrator.js';
import type { Buffer, Stage } from './integrator.js';
import { gainsFromPipeline, Pipeline } from './pipeline.js';
import { Stepper } from './stepper.js';
import type { Step } from './stepper.js';

/** Points beyond a parent edge: the parent's values there through its step, and the launch that blends them. */
interface Edge {
  readonly transfer: Transfer;
  readonly snapshots: readonly GridArray[];
  readonly blend: Launch;
}

/** Every worker makes the same calls. Between steps, the real points of the states are all that matters. */
export class Hierarchy {
  readonly states: readonly GridState[];
  readonly strips: readonly Strip[];
  readonly links: Links;
  /** The first two arrays of every kernel that reads the state. */
  readonly inputs: ArraysOf = (strip) => this.stateOf(strip).inputs;
  readonly #fixedLinks: Links;
  readonly #steppers: ReadonlyMap<Strip, Stepper>;
  readonly #edges: readonly (readonly Edge[])[];
  readonly #stages: readonly Stage[];
  readonly #pipeline?: Pipeline;
  readonly #dense: DenseOutput;
  /** By half of the parent's step, and by stage. */
  readonly #blends: readonly (readonly (readonly number[])[])[];
  readonly #weightNames: readonly string[];

  constructor(
    readonly layout: StateLayout,
    grids: readonly Grid[],
    readonly team: Team,
    kernels: Compiled<EvolutionKernels>,
    fixedKernels: Compiled<LinkKernels>,
    knownRisks: readonly string[],
  ) {
    const components = layout.evolved.length;
    this.states = grids.map((grid) => new GridState(layout, grid, team));
    this.#steppers = new Map(this.states.map((state) => [state.strip, new Stepper(state, kernels, knownRisks)]));
    this.strips = this.states.map((state) => state.strip);
    this.links = new Links(this.strips, kernels.links, components, tapCount(layout.params));
    this.#fixedLinks = new Links(this.strips, fixedKernels, layout.fixed.length, tapCount(layout.params));
    this.#stages = stagesOf(layout.params);
    const [[, first]] = this.#steppers;
    if (grids.length === 1 && gainsFromPipeline(first.state, this.#stages.length))
      this.#pipeline = new Pipeline(first, this.#stages, kernels);
    this.#dense = denseOutputOf(layout.params);
    this.#blends = [0, 1].map((half) => this.#stages.map((_, stage) => this.#dense.blend(half, stage)));
    this.#weightNames = range(0, snapshotCount(this.#dense) - 1).map(blendWeight);
    this.#edges = this.links.levels.map(({ edges }) =>
      edges.flatMap((transfer) => {
        const { target, region } = transfer;
        const snapshots = this.#weightNames.map(() => target.patch(components, region));
        return kernels.blend ? { transfer, snapshots, blend: target.launch(kernels.blend, region) } : [];
      }),
    );
  }

  stateOf(strip: Strip): GridState {
    return (this.#steppers.get(strip) as Stepper).state;
  }

  /** After the real points have been set from outside. */
  fillHalos(): void {
    if (this.layout.evolved.length > 0) this.links.fillAll(this.buffer('state'));
    this.#fixedLinks.fillAll((strip) => this.stateOf(strip).fixed);
  }

  buffer(name: Buffer): ArrayOf {
    return (strip) => this.stateOf(strip).buffers[name];
  }

  /** Of the base grid: dtfac times the shortest time in which light, or under `adjuststep` any faster signal, crosses a cell. */
  timeStep(): number {
    const { dtfac, dr0, dz0, adjuststep } = this.layout.params;
    if (!adjuststep) return dtfac * Math.min(dr0, dz0);
    const rates = [...this.#steppers].map(([strip, stepper]) => stepper.crossingRate() / 2 ** strip.grid.level);
    return dtfac * Math.min(dr0, dz0, 1 / maximum(this.team, Math.max(...rates)));
  }

  /** `afterFineStep` is called whenever a level above the base has finished a step, its children included. */
  advance(step: Step, afterFineStep?: (level: number, step: Step) => void): void {
    if (this.#pipeline) this.#pipeline.advance(step, ({ output }) => this.links.fillHalos(0, this.buffer(output)));
    else this.#advanceLevel(0, 0, step, afterFineStep);
  }

  #advanceLevel(level: number, half: number, step: Step, afterFineStep?: (level: number, step: Step) => void): void {
    const { links } = this;
    const hasChildren = level + 1 < links.levels.length;
    const evolves = this.layout.evolved.length > 0;
    const state = this.buffer('state');
    if (evolves) this.#runStages(level, half, step);
    if (hasChildren) {
      const dt = step.dt / 2;
      for (const fineHalf of [0, 1])
        this.#advanceLevel(level + 1, fineHalf, { ...step, time: step.time + fineHalf * dt, dt }, afterFineStep);
    }
    const { overlaps } = links.levels[level];
    if (evolves && (hasChildren || overlaps.length > 0)) {
      if (hasChildren) links.carry(links.levels[level + 1].restrictions, state);
      if (hasChildren && overlaps.length > 0) links.fillEdges(level, state);
      links.carry(overlaps, state);
      links.fillHalos(level, state);
    }
    if (level > 0) afterFineStep?.(level, step);
  }

  #runStages(level: number, half: number, step: Step): void {
    const { links } = this;
    const children = this.#edges[level + 1] ?? [];
    const transfers = links.levels[level + 1]?.edges ?? [];
    let taken = 0;
    /** The snapshot travels with the halos of `output`, unless those have gone ahead. */
    const finish = (output: Buffer, snapshot: Buffer | undefined, ahead?: Delivery): void => {
      if (ahead) links.fillEdges(level, this.buffer(output));
      ahead?.finish();
      if (!snapshot || children.length === 0) return ahead ? undefined : links.fillHalos(level, this.buffer(output));
      links.fillEdges(level, this.buffer(snapshot));
      for (const transfer of transfers) transfer.pack(this.buffer(snapshot)(transfer.source));
      if (ahead) deliver(this.team, transfers);
      else links.fillHalos(level, this.buffer(output), transfers);
      for (const { transfer, snapshots } of children) transfer.unpack(snapshots[taken]);
      taken++;
    };

    // The parent has changed since this level's edges were last filled, if only by taking in this level's values.
    const needsEdges = level > 0 && half === 0;
    if (needsEdges) this.#blend(level, 'state', [1]);
    if (needsEdges || children.length > 0) finish('state', 'state');
    this.#stages.forEach((stage, n) => {
      const ahead = this.team.post && this.#sendRims(level, stage, step, this.#blends[half][n]);
      for (const strip of links.levels[level].strips) this.#steppers.get(strip)?.run(stage, step, ahead);
      this.#blend(level, stage.output, this.#blends[half][n]);
      finish(stage.output, this.#dense.snapshots[n], ahead);
    });
  }

  /** Does the rows next to neighbours, and posts them. */
  #sendRims(level: number, stage: Stage, step: Step, weights: readonly number[]): Delivery {
    for (const strip of this.links.levels[level].strips) this.#steppers.get(strip)?.runRim(stage, step);
    this.#blend(level, stage.output, weights);
    return this.links.postRims(level, this.buffer(stage.output));
  }

  #blend(level: number, into: Buffer, weights: readonly number[]): void {
    for (const { transfer, snapshots, blend } of this.#edges[level]) {
      const { buffers, fixed } = this.stateOf(transfer.target);
      this.#weightNames.forEach((name, n) => blend.set(name, weights[n] ?? 0));
      blend.run(buffers[into], fixed, ...snapshots);
    }
  }
}
