/**
 * Fills a rectangle of one grid by interpolation from another: from a coarser one (prolongation), a finer one
 * (restriction) or one of the same level. The workers that own the source's rows interpolate along r and send the
 * result. Those that own the target's rows then interpolate along z.
 */
import { vectorWidth, wholeVectors } from '../kernel/arena.js';
import type { GridArray, Launch, Rectangle } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { CompiledKernel } from '../kernel/load.js';
import { range, weights } from '../kernel/stencil.js';
import type { Messages, Message } from '../parallel/team.js';
import type { Axis } from '../symbolic/node.js';
import { stencilStart, sourceIndex } from './overlap.js';
import { commonRows, hasRows, rowsWithGhostZones } from './strip.js';
import type { Rows, Strip } from './strip.js';
import { radialPlaces, weightName } from './transfer-kernels.js';
import type { TransferKernels } from './transfer-kernels.js';

export interface Interpolator {
  readonly kernels: Compiled<TransferKernels>;
  readonly components: number;
  readonly stencilWidth: number;
  /**
   * The weights that give a value at `at` from values at `points`, all in cells of the source. `ratio` is the target's
   * spacing over the source's. Lagrange's weights are the default.
   */
  readonly weights?: (points: number[], at: number, ratio: number) => number[];
}

/**
 * Target points that have the same weights. From a coarser source, even and odd points differ, so there are two phases
 * along each axis. Otherwise there is one.
 */
interface Phase {
  readonly launch: Launch;
  /** The index of the first target point, and the step to the next. */
  readonly first: number;
  readonly step: number;
  /** The same two for the first point of the stencil, in the source. */
  readonly stencilStart: number;
  readonly sourceStep: number;
}

type Columns = Pick<Rectangle, 'firstColumn' | 'endColumn'>;

const lagrange = (points: number[], at: number): number[] => weights(points, at);

export class Transfer implements Messages {
  /** This worker's part of the rectangle. */
  readonly region: Rectangle;
  /** The points of the source that the whole rectangle is made from. */
  readonly sourceRegion: Rectangle;
  readonly outgoing: readonly Message[];
  readonly incoming: readonly Message[];
  /** Whether this worker's part needs nothing from the others. */
  readonly isLocal: boolean;
  /** The columns of the patches: those of the rectangle, widened to whole vectors if the kernel along r needs that. */
  readonly #columns: Columns;
  readonly #packed: GridArray;
  readonly #received: GridArray;
  readonly #columnPhases: readonly Phase[];
  readonly #rowPhases: readonly Phase[];

  constructor(
    readonly source: Strip,
    readonly target: Strip,
    readonly whole: Rectangle,
    private readonly interpolator: Interpolator,
  ) {
    const { kernels, components, stencilWidth } = interpolator;
    const { rank, size } = source.team;
    const owned = (strip: Strip, by: number): Rows => rowsWithGhostZones(strip.grid, strip.ghostWidth, by, size);
    /** The rows of the source that these rows of the target are interpolated from. */
    const stencilRows = ({ firstRow, endRow }: Rows): Rows =>
      firstRow < endRow
        ? { firstRow: this.#stencilStart('z', firstRow), endRow: this.#stencilStart('z', endRow - 1) + stencilWidth }
        : { firstRow: 0, endRow: 0 };
    const neededBy = (peer: number): Rows => stencilRows(commonRows(whole, owned(target, peer)));
    const packedRows = commonRows(stencilRows(whole), owned(source, rank));
    const receivedRows = neededBy(rank);
    this.region = { ...whole, ...commonRows(whole, owned(target, rank)) };
    this.sourceRegion = {
      firstColumn: this.#stencilStart('r', whole.firstColumn),
      endColumn: this.#stencilStart('r', whole.endColumn - 1) + stencilWidth,
      ...stencilRows(whole),
    };
    ({ columns: this.#columns, phases: this.#columnPhases } = this.#planAlongR(whole, packedRows));
    this.#rowPhases = this.#phasesAlongZ(kernels.alongZ, whole);

    // Where it can, a worker packs its own rows straight into the patch that it receives the others in.
    const isOnePatch = source.arena.sharesMemoryWith(target.arena) && hasRows(commonRows(packedRows, receivedRows));
    const patchOn = (strip: Strip, rows: Rows): GridArray => strip.patch(components, { ...this.#columns, ...rows });
    const bothRows = {
      firstRow: Math.min(packedRows.firstRow, receivedRows.firstRow),
      endRow: Math.max(packedRows.endRow, receivedRows.endRow),
    };
    this.#received = patchOn(target, isOnePatch ? bothRows : receivedRows);
    this.#packed = isOnePatch ? this.#received : patchOn(source, packedRows);

    const peers = range(0, size - 1).filter((peer) => !(isOnePatch && peer === rank));
    const messages = (strip: Strip, { origin, rowStride }: GridArray, rowsWith: (peer: number) => Rows): Message[] =>
      peers.flatMap((peer) => {
        const rows = rowsWith(peer);
        const startOf = (row: number): number => origin + this.#columns.firstColumn + row * rowStride;
        const data = (): Float64Array => strip.arena.doubles.subarray(startOf(rows.firstRow), startOf(rows.endRow));
        return hasRows(rows) ? [{ peer, data: data() }] : [];
      });
    this.outgoing = messages(source, this.#packed, (peer) => commonRows(neededBy(peer), packedRows));
    this.incoming = messages(target, this.#received, (peer) => commonRows(receivedRows, owned(source, peer)));
    this.isLocal = this.incoming.every(({ peer }) => peer === rank);
  }

  #stencilStart(axis: Axis, index: number): number {
    return stencilStart(this.target.grid[axis], this.source.grid[axis], index, this.interpolator.stencilWidth);
  }

  /** The target's spacing over the source's. */
  #ratio(axis: Axis): number {
    return this.target.grid[axis].spacing / this.source.grid[axis].spacing;
  }

  /** Chooses the fastest kernel that there is for these grids. */
  #planAlongR({ firstColumn, endColumn }: Columns, rows: Rows): { columns: Columns; phases: Phase[] } {
    const { alongR, prolongAlongR, restrictAlongR } = this.interpolator.kernels;
    const launchOn =
      (kernel: CompiledKernel) =>
      (count: number): Launch =>
        this.source.launch(kernel, { ...rows, firstColumn: 0, endColumn: count });
    const ratio = this.#ratio('r');
    if (prolongAlongR && ratio === 1 / 2 && endColumn - firstColumn > vectorWidth) {
      // Each pair is the two points that lie between the same points of the source.
      const first = firstColumn - (this.#stencilStart('r', firstColumn + 1) - this.#stencilStart('r', firstColumn));
      const pairs = Math.ceil((endColumn - first) / 2);
      const phase = this.#phase('r', first, launchOn(prolongAlongR)(pairs));
      this.#setWeights(phase.launch, 'r', first + 1, 1);
      return { columns: { firstColumn: first, endColumn: first + 2 * wholeVectors(pairs) }, phases: [phase] };
    }
    const inVectors = ratio === 2 ? restrictAlongR : undefined;
    return {
      columns: { firstColumn, endColumn: inVectors ? firstColumn + wholeVectors(endColumn - firstColumn) : endColumn },
      phases: this.#phases('r', firstColumn, endColumn, launchOn(inVectors ?? alongR)),
    };
  }

  #phasesAlongZ(kernel: CompiledKernel, columns: Columns): Phase[] {
    return this.#phases('z', this.region.firstRow, this.region.endRow, (count) =>
      this.target.launch(kernel, { ...columns, firstRow: 0, endRow: count }),
    );
  }

  /** `launchOn` is told how many target points a phase has. */
  #phases(axis: Axis, start: number, end: number, launchOn: (count: number) => Launch): Phase[] {
    const step = Math.max(1, 1 / this.#ratio(axis));
    return range(start, Math.min(start + step, end) - 1).map((first) =>
      this.#phase(axis, first, launchOn(Math.ceil((end - first) / step))),
    );
  }

  #phase(axis: Axis, first: number, launch: Launch): Phase {
    const from = this.source.grid[axis];
    const stencilStart = this.#stencilStart(axis, first);
    const sourceStep = Math.max(1, this.#ratio(axis));
    this.#setWeights(launch, axis, first, 0);
    launch.set(radialPlaces.target, from.first + sourceIndex(this.target.grid[axis], from, first));
    launch.set(radialPlaces.stencil, from.first + stencilStart);
    launch.set(radialPlaces.step, sourceStep);
    return { launch, first, step: sourceStep / this.#ratio(axis), stencilStart, sourceStep };
  }

  #setWeights(launch: Launch, axis: Axis, index: number, set: number): void {
    const { stencilWidth, weights = lagrange } = this.interpolator;
    const start = this.#stencilStart(axis, index);
    const at = sourceIndex(this.target.grid[axis], this.source.grid[axis], index);
    weights(range(start, start + stencilWidth - 1), at, this.#ratio(axis)).forEach((weight, n) =>
      launch.set(weightName(n, set), weight),
    );
  }

  /** Interpolates along r, into the outgoing messages. The array's physical boundaries must have been filled. */
  pack({ origin, pitch, rowStride }: GridArray): void {
    const packed = this.#packed;
    for (const { launch, first, step, stencilStart, sourceStep } of this.#columnPhases) {
      launch.run(
        { origin: origin + stencilStart, pitch, rowStride, columnStep: sourceStep },
        { ...packed, origin: packed.origin + first, columnStep: step },
      );
    }
  }

  /** Interpolates along z, once the incoming messages have arrived. */
  unpack(into: GridArray): void {
    this.#interpolateAlongZ(this.#rowPhases, into);
  }

  /** Arrays that hold just `region`, and the function that does `unpack` into one of them. That is much faster. */
  patches(count: number): { patches: GridArray[]; unpack: (into: GridArray) => void } {
    const { components, kernels } = this.interpolator;
    const { firstColumn } = this.#columns;
    const wholeRow = { firstColumn, endColumn: firstColumn + this.#received.rowStride };
    const phases = kernels.alongZInPatch ? this.#phasesAlongZ(kernels.alongZInPatch, wholeRow) : this.#rowPhases;
    return {
      patches: range(1, count).map(() => this.target.patch(components, { ...this.region, ...this.#columns })),
      unpack: (into) => this.#interpolateAlongZ(phases, into),
    };
  }

  #interpolateAlongZ(phases: readonly Phase[], into: GridArray): void {
    const rows = ({ origin, pitch, rowStride }: GridArray, first: number, step: number): GridArray => ({
      origin: origin + first * rowStride,
      pitch,
      rowStride,
      rowStep: step * rowStride,
    });
    for (const { launch, first, step, stencilStart, sourceStep } of phases) {
      launch.run(rows(this.#received, stencilStart, sourceStep), rows(into, first, step));
    }
  }
}
