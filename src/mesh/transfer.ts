/**
 * Fills a rectangle of one grid by interpolation from another: from a coarser one (prolongation), a finer one
 * (restriction) or one of the same level. The workers that own the source's rows interpolate along r and send the
 * result. Those that own the target's rows then interpolate along z.
 */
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

const lagrange = (points: number[], at: number): number[] => weights(points, at);

export class Transfer implements Messages {
  /** This worker's part of the rectangle. */
  readonly region: Rectangle;
  readonly outgoing: readonly Message[];
  readonly incoming: readonly Message[];
  readonly #packed: GridArray;
  readonly #received: GridArray;
  readonly #columnPhases: readonly Phase[];
  readonly #rowPhases: readonly Phase[];

  constructor(
    readonly source: Strip,
    readonly target: Strip,
    whole: Rectangle,
    private readonly interpolator: Interpolator,
  ) {
    const { kernels, components, stencilWidth } = interpolator;
    const { rank, size } = source.team;
    const owned = (strip: Strip, by: number): Rows => rowsWithGhostZones(strip.grid, strip.ghostWidth, by, size);
    /** The rows of the source that these rows of the target are interpolated from. */
    const stencilRows = ({ firstRow, endRow }: Rows): Rows => {
      const startOf = (row: number): number => stencilStart(target.grid.z, source.grid.z, row, stencilWidth);
      return firstRow < endRow
        ? { firstRow: startOf(firstRow), endRow: startOf(endRow - 1) + stencilWidth }
        : { firstRow: 0, endRow: 0 };
    };
    const neededBy = (peer: number): Rows => stencilRows(commonRows(whole, owned(target, peer)));
    const packedRows = commonRows(stencilRows(whole), owned(source, rank));
    const receivedRows = neededBy(rank);
    this.region = { ...whole, ...commonRows(whole, owned(target, rank)) };
    this.#packed = source.patch(components, { ...whole, ...packedRows });
    this.#received = target.patch(components, { ...whole, ...receivedRows });

    const messages = (strip: Strip, { origin, rowStride }: GridArray, rowsWith: (peer: number) => Rows): Message[] =>
      range(0, size - 1).flatMap((peer) => {
        const rows = rowsWith(peer);
        const [start, end] = [rows.firstRow, rows.endRow].map((row) => origin + whole.firstColumn + row * rowStride);
        return hasRows(rows) ? [{ peer, data: strip.arena.doubles.subarray(start, end) }] : [];
      });
    this.outgoing = messages(source, this.#packed, (peer) => commonRows(neededBy(peer), packedRows));
    this.incoming = messages(target, this.#received, (peer) => commonRows(receivedRows, owned(source, peer)));

    this.#columnPhases = this.#phases('r', whole.firstColumn, whole.endColumn, kernels.alongR, (count) => [
      source,
      { ...packedRows, firstColumn: 0, endColumn: count },
    ]);
    this.#rowPhases = this.#phases('z', this.region.firstRow, this.region.endRow, kernels.alongZ, (count) => [
      target,
      { ...whole, firstRow: 0, endRow: count },
    ]);
  }

  #phases(
    axis: Axis,
    start: number,
    end: number,
    kernel: CompiledKernel,
    place: (count: number) => [Strip, Rectangle],
  ): Phase[] {
    const to = this.target.grid[axis];
    const from = this.source.grid[axis];
    const { stencilWidth, weights = lagrange } = this.interpolator;
    const step = Math.max(1, from.spacing / to.spacing);
    return range(start, Math.min(start + step, end) - 1).map((first) => {
      const [strip, region] = place(Math.ceil((end - first) / step));
      const launch = strip.launch(kernel, region);
      const firstPoint = stencilStart(to, from, first, stencilWidth);
      weights(
        range(firstPoint, firstPoint + stencilWidth - 1),
        sourceIndex(to, from, first),
        to.spacing / from.spacing,
      ).forEach((weight, n) => launch.set(weightName(n), weight));
      const sourceStep = (step * to.spacing) / from.spacing;
      launch.set(radialPlaces.target, from.first + sourceIndex(to, from, first));
      launch.set(radialPlaces.stencil, from.first + firstPoint);
      launch.set(radialPlaces.step, sourceStep);
      return { launch, first, step, stencilStart: firstPoint, sourceStep };
    });
  }

  /** Interpolates along r, into the outgoing messages. The array's physical boundaries must have been filled. */
  pack({ origin, pitch, rowStride }: GridArray): void {
    const packed = this.#packed;
    for (const { launch, first, step, stencilStart, sourceStep } of this.#columnPhases) {
      launch.run(
        { origin: origin + stencilStart, pitch, rowStride, columnStep: sourceStep },
        { origin: packed.origin + first, pitch: packed.pitch, rowStride: packed.rowStride, columnStep: step },
      );
    }
  }

  /** Interpolates along z, once the incoming messages have arrived. */
  unpack(into: GridArray): void {
    const rows = ({ origin, pitch, rowStride }: GridArray, first: number, step: number): GridArray => ({
      origin: origin + first * rowStride,
      pitch,
      rowStride,
      rowStep: step * rowStride,
    });
    for (const { launch, first, step, stencilStart, sourceStep } of this.#rowPhases) {
      launch.run(rows(this.#received, stencilStart, sourceStep), rows(into, first, step));
    }
  }
}
