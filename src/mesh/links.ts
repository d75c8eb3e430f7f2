/** How the values of one list of fields pass between the grids of a hierarchy, and into their halos. */
import { isEmpty } from '../kernel/arena.js';
import type { GridArray, Rectangle } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { range } from '../kernel/stencil.js';
import { deliver, dispatch } from '../parallel/team.js';
import type { Delivery, Team } from '../parallel/team.js';
import { differencingOrder } from '../params/scheme.js';
import type { Params } from '../params/table.js';
import type { Field } from '../symbolic/node.js';
import { haloKernels } from './edge-kernels.js';
import type { Grid } from './grid.js';
import { Halo, rowMail } from './halo.js';
import { parentOf } from './layout.js';
import { coveredRegion, edgeBands, intersection, tapCount } from './overlap.js';
import type { Strip } from './strip.js';
import { Transfer } from './transfer.js';
import { transferKernels } from './transfer-kernels.js';
import type { TransferKernels } from './transfer-kernels.js';

export interface LinkKernels {
  readonly halo: readonly KernelDefinition[];
  /** Where there is more than one grid. */
  readonly transfer?: TransferKernels;
}

export const linkKernels = (params: Params, grids: readonly Grid[], fields: readonly Field[]): LinkKernels => ({
  halo: haloKernels(grids[0], differencingOrder(params), fields),
  transfer: grids.length > 1 ? transferKernels(fields.length, tapCount(params)) : undefined,
});

export type ArrayOf = (strip: Strip) => GridArray;

export interface LevelLinks {
  readonly strips: readonly Strip[];
  /** From the parents, into the points beyond this level's edges. */
  readonly edges: readonly Transfer[];
  /** From the middle of one box of this level, into the points of another that are just inside its edge. */
  readonly overlaps: readonly Transfer[];
  /**
   * From this level into every grid of the next coarser one that it covers, right up to its edges. Coarse points left
   * to themselves under a fine grid trap waves between the two, and those grow.
   */
  readonly restrictions: readonly Transfer[];
}

/** Every worker makes the same calls. */
export class Links {
  readonly levels: readonly LevelLinks[];
  readonly #halos: ReadonlyMap<Strip, Halo>;
  readonly #team: Team;

  constructor(
    strips: readonly Strip[],
    kernels: Compiled<LinkKernels>,
    components: number,
    taps: number,
    restrictionMargin = -strips[0].halo,
  ) {
    const grids = strips.map((strip) => strip.grid);
    const { halo, team } = strips[0];
    const transfers = (source: Strip, target: Strip, regions: Rectangle[]): Transfer[] =>
      regions.flatMap((region) =>
        kernels.transfer && !isEmpty(region)
          ? new Transfer(source, target, region, { kernels: kernels.transfer, components, taps })
          : [],
      );
    const at = (level: number): Strip[] => strips.filter((strip) => strip.grid.level === level);
    const band = 2 * halo;
    const overlap = (source: Strip, target: Strip): Transfer[] => {
      const middle = coveredRegion(target.grid, source.grid, taps, band);
      return source === target
        ? []
        : transfers(
            source,
            target,
            edgeBands(target.grid, -band).map((edge) => intersection(edge, middle)),
          );
    };
    this.#team = team;
    this.#halos = new Map(strips.map((strip) => [strip, new Halo(strip, kernels.halo)]));
    this.levels = range(0, grids[grids.length - 1].level).map((level) => ({
      strips: at(level),
      edges:
        level === 0
          ? []
          : at(level).flatMap((strip) =>
              transfers(strips[parentOf(grids, strip.grid)], strip, edgeBands(strip.grid, halo)),
            ),
      overlaps: at(level).flatMap((target) => at(level).flatMap((source) => overlap(source, target))),
      restrictions: at(level).flatMap((source) =>
        at(level - 1).flatMap((target) =>
          transfers(source, target, [coveredRegion(target.grid, source.grid, taps, restrictionMargin)]),
        ),
      ),
    }));
  }

  /** Mirrors and outer edges only, which needs no other worker. */
  fillEdges(level: number, arrayOf: ArrayOf): void {
    for (const strip of this.levels[level].strips) this.#halos.get(strip)?.fill(arrayOf(strip));
  }

  /** All but the points beyond parent edges. Mail of other jobs can go along. */
  fillHalos(level: number, arrayOf: ArrayOf, along: readonly Transfer[] = []): void {
    this.fillEdges(level, arrayOf);
    if (this.#team.size === 1 && along.length === 0) return;
    deliver(this.#team, [...this.levels[level].strips.map((strip) => rowMail(strip, arrayOf(strip))), ...along]);
  }

  /** Sends the rows that neighbours need, once those are done. With `fillEdges`, the finish completes `fillHalos`. */
  postRims(level: number, arrayOf: ArrayOf): Delivery {
    const { strips } = this.levels[level];
    for (const strip of strips) this.#halos.get(strip)?.fillRim(arrayOf(strip));
    return dispatch(
      this.#team,
      strips.map((strip) => rowMail(strip, arrayOf(strip))),
    );
  }

  carry(transfers: readonly Transfer[], from: ArrayOf, to: ArrayOf = from): void {
    if (transfers.length === 0) return;
    for (const transfer of transfers) transfer.pack(from(transfer.source));
    deliver(this.#team, transfers);
    for (const transfer of transfers) transfer.unpack(to(transfer.target));
  }

  /** Every halo of every grid, from the real points alone. */
  fillAll(arrayOf: ArrayOf): void {
    this.levels.forEach(({ edges }, level) => {
      this.carry(edges, arrayOf);
      this.fillHalos(level, arrayOf);
    });
  }
}
