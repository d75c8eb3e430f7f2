/**
 * The ghost zone at one refinement boundary. A level steps before its children. While it does, snapshots of its values
 * are prolonged to here. The child then interpolates those in time, to fill the ghost zone at each of its own stages.
 */
import type { GridArray, Launch } from '../kernel/arena.js';
import type { CompiledKernel } from '../kernel/load.js';
import { range } from '../kernel/stencil.js';
import { PhysicalBoundaries } from '../mesh/ghost-zones.js';
import type { Transfer } from '../mesh/transfer.js';
import { snapshotWeightName } from './dense-output.js';
import type { GridState } from './grid-state.js';
import type { Buffer } from './integrator.js';

export class RefinementBoundary {
  readonly #snapshots: readonly GridArray[];
  readonly #unpack: (into: GridArray) => void;
  /** The part of the parent's physical boundaries that the prolongation reads. */
  readonly #parentBoundaries: PhysicalBoundaries;
  readonly #timeInterpolation: Launch;
  readonly #weightNames: readonly string[];

  constructor(
    readonly transfer: Transfer,
    private readonly parent: GridState,
    private readonly child: GridState,
    snapshotCount: number,
    kernels: { timeInterpolation: CompiledKernel; physicalBoundaries: readonly CompiledKernel[] },
  ) {
    ({ patches: this.#snapshots, unpack: this.#unpack } = transfer.patches(snapshotCount));
    this.#parentBoundaries = new PhysicalBoundaries(parent.strip, kernels.physicalBoundaries, transfer.sourceRegion);
    this.#timeInterpolation = child.strip.launch(kernels.timeInterpolation, transfer.region);
    this.#weightNames = range(0, snapshotCount - 1).map(snapshotWeightName);
  }

  /** Puts one of the parent's buffers into the outgoing messages of `transfer`. */
  pack(buffer: Buffer, hasGhostZones: boolean): void {
    if (!hasGhostZones) this.#parentBoundaries.fill(this.parent.buffers[buffer]);
    this.transfer.pack(this.parent.buffers[buffer]);
  }

  /** Once the messages have come, keeps them as one of the snapshots. */
  keep(snapshot: number): void {
    this.#unpack(this.#snapshots[snapshot]);
  }

  /** Fills the ghost zone with the sum of the snapshots times their weights. */
  fill(into: Buffer, weights: readonly number[]): void {
    const names = this.#weightNames;
    for (let n = 0; n < names.length; n++) this.#timeInterpolation.set(names[n], weights[n] ?? 0);
    this.#timeInterpolation.run(this.child.buffers[into], this.child.fixed, ...this.#snapshots);
  }
}
