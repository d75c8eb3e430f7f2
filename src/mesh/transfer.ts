/**
 * Fills a rectangle of one grid by interpolation from another, which may be coarser, finer or alike. The workers that
 * own the source's rows interpolate along r and send the result; those that own the target's finish along z.
 */
import type { GridArray, Launch, Rectangle } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { CompiledKernel } from '../kernel/load.js';
import { range, weights } from '../kernel/stencil.js';
import type { Mail, Message } from '../parallel/team.js';
import type { Axis } from '../symbolic/node.js';
import { firstTap, sourceIndex } from './overlap.js';
import { commonRows, hasRows, rowsWithEdges } from './strip.js';
import type { Rows, Strip } from './strip.js';
import { radialPlaces, tapWeight } from './transfer-kernels.js';
import type { TransferKernels } from './transfer-kernels.js';

export interface Interpolator {
  readonly kernels: Compiled<TransferKernels>;
  readonly components: number;
  readonly stencilWidth: number;
  /** The weights of taps at `points` for a value at `at`, both in cells of the source. `ratio` is that of the spacings. */
  readonly weights?: (points: number[], at: number, ratio: number) => number[];
}

/** Target points that share their weights: every one, or every other one when the source is coarser. */
interface Phase {
  readonly launch: Launch;
  readonly first: number;
  readonly step: number;
  readonly firstTap: number;
  readonly tapStep: number;
}

const lagrange = (points: number[], at: number): number[] => weights(points, at);

export class Transfer implements Mail {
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
    const owned = (strip: Strip, by: number): Rows => rowsWithEdges(strip.grid, strip.ghostWidth, by, size);
    const tapRows = ({ firstRow, endRow }: Rows): Rows => {
      const tap = (row: number): number => firstTap(target.grid.z, source.grid.z, row, stencilWidth);
      return firstRow < endRow
        ? { firstRow: tap(firstRow), endRow: tap(endRow - 1) + stencilWidth }
        : { firstRow: 0, endRow: 0 };
    };
    const neededBy = (peer: number): Rows => tapRows(commonRows(whole, owned(target, peer)));
    const [packedRows, receivedRows] = [commonRows(tapRows(whole), owned(source, rank)), neededBy(rank)];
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
    const [to, from, { stencilWidth, weights = lagrange }] = [
      this.target.grid[axis],
      this.source.grid[axis],
      this.interpolator,
    ];
    const step = Math.max(1, from.spacing / to.spacing);
    return range(start, Math.min(start + step, end) - 1).map((first) => {
      const [strip, region] = place(Math.ceil((end - first) / step));
      const launch = strip.launch(kernel, region);
      const tap = firstTap(to, from, first, stencilWidth);
      weights(range(tap, tap + stencilWidth - 1), sourceIndex(to, from, first), to.spacing / from.spacing).forEach(
        (weight, n) => launch.set(tapWeight(n), weight),
      );
      const tapStep = (step * to.spacing) / from.spacing;
      launch.set(radialPlaces.target, from.first + sourceIndex(to, from, first));
      launch.set(radialPlaces.tap, from.first + tap);
      launch.set(radialPlaces.step, tapStep);
      return { launch, first, step, firstTap: tap, tapStep };
    });
  }

  /** Before the mail is delivered. The array needs its points beyond mirrors and outer edges. */
  pack({ origin, pitch, rowStride }: GridArray): void {
    const packed = this.#packed;
    for (const { launch, first, step, firstTap, tapStep } of this.#columnPhases) {
      launch.run(
        { origin: origin + firstTap, pitch, rowStride, columnStep: tapStep },
        { origin: packed.origin + first, pitch: packed.pitch, rowStride: packed.rowStride, columnStep: step },
      );
    }
  }

  /** After the mail is delivered. */
  unpack(into: GridArray): void {
    const rows = ({ origin, pitch, rowStride }: GridArray, first: number, step: number): GridArray => ({
      origin: origin + first * rowStride,
      pitch,
      rowStride,
      rowStep: step * rowStride,
    });
    for (const { launch, first, step, firstTap, tapStep } of this.#rowPhases) {
      launch.run(rows(this.#received, firstTap, tapStep), rows(into, first, step));
    }
  }
}
