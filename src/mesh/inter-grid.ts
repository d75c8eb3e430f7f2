/** How the values of one list of fields pass between the grids of a hierarchy, and into their halos. */
import { isEmpty } from '../kernel/arena.js';
import type { GridArray, Rectangle } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { ByLevel } from '../kernel/allocation-scope.js';
import { deliver, dispatch } from '../parallel/team.js';
import type { Delivery, Team } from '../parallel/team.js';
import { differencingOrder } from '../params/scheme.js';
import type { Params } from '../params/table.js';
import type { Field } from '../symbolic/node.js';
import { haloKernels } from './edge-kernels.js';
import type { Grid } from './grid.js';
import { Halo, rowMessages } from './ghost-zones.js';
import { parentOf } from './layout.js';
import { coveredRegion, edgeBands, intersection, interpolationWidth } from './overlap.js';
import type { Strip } from './strip.js';
import { Transfer } from './transfer.js';
import { transferKernels } from './transfer-kernels.js';
import type { TransferKernels } from './transfer-kernels.js';

export interface InterGridKernels {
  readonly ghostWidth: readonly KernelDefinition[];
  /** Where there is more than one grid. */
  readonly transfer?: TransferKernels;
  /** Along r, from a finer grid. Only these transfers cover a puncture, where a quotient by r is not bounded. */
  readonly cartesianRestriction?: KernelDefinition;
}

export function interGridKernels(params: Params, grids: readonly Grid[], fields: readonly Field[]): InterGridKernels {
  const ghostWidth = haloKernels(grids[0], differencingOrder(params), fields);
  if (grids.length === 1) return { ghostWidth };
  const powers = fields.map(({ radialPower }) => radialPower ?? 0);
  return {
    ghostWidth,
    transfer: transferKernels(fields.length, interpolationWidth(params)),
    cartesianRestriction: powers.some(Boolean)
      ? transferKernels(fields.length, interpolationWidth(params), powers).alongR
      : undefined,
  };
}

export type ArrayOf = (strip: Strip) => GridArray;

export interface LevelLinks {
  readonly strips: readonly Strip[];
  readonly halos: readonly Halo[];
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
export class InterGridOperators {
  readonly #levels = new ByLevel<LevelLinks>();
  readonly levels: readonly LevelLinks[] = this.#levels.values;
  readonly #team: Team;

  constructor(
    strips: readonly Strip[],
    private readonly kernels: Compiled<InterGridKernels>,
    private readonly components: number,
    private readonly stencilWidth: number,
    private readonly restrictionMargin = -strips[0].ghostWidth,
  ) {
    this.#team = strips[0].team;
    this.relink(strips, 0);
  }

  /** The strips below `firstLevel` are those that it had. */
  relink(strips: readonly Strip[], firstLevel: number): void {
    this.#levels.rebuild(firstLevel, strips[strips.length - 1].grid.level + 1, (level) => this.#link(strips, level));
  }

  transfers(source: Strip, target: Strip, regions: readonly Rectangle[]): Transfer[] {
    const { components, stencilWidth } = this;
    const { transfer, cartesianRestriction } = this.kernels;
    if (!transfer) return [];
    const isRestriction = source.grid.level > target.grid.level;
    const kernels = isRestriction && cartesianRestriction ? { ...transfer, alongR: cartesianRestriction } : transfer;
    return regions
      .filter((region) => !isEmpty(region))
      .map((region) => new Transfer(source, target, region, { kernels, components, stencilWidth }));
  }

  #link(all: readonly Strip[], level: number): LevelLinks {
    const { stencilWidth } = this;
    const [{ ghostWidth }] = all;
    const grids = all.map((strip) => strip.grid);
    const [strips, coarser] = [level, level - 1].map((at) => all.filter((strip) => strip.grid.level === at));
    const band = 2 * ghostWidth;
    const overlap = (source: Strip, target: Strip): Transfer[] => {
      const middle = coveredRegion(target.grid, source.grid, stencilWidth, band);
      const regions = edgeBands(target.grid, -band).map((edge) => intersection(edge, middle));
      return source === target ? [] : this.transfers(source, target, regions);
    };
    return {
      strips,
      halos: strips.map((strip) => new Halo(strip, this.kernels.ghostWidth)),
      edges: (level === 0 ? [] : strips).flatMap((strip) =>
        this.transfers(all[parentOf(grids, strip.grid)], strip, edgeBands(strip.grid, ghostWidth)),
      ),
      overlaps: strips.flatMap((target) => strips.flatMap((source) => overlap(source, target))),
      restrictions: strips.flatMap((source) =>
        coarser.flatMap((target) =>
          this.transfers(source, target, [
            coveredRegion(target.grid, source.grid, stencilWidth, this.restrictionMargin),
          ]),
        ),
      ),
    };
  }

  /** Mirrors and outer edges only, which needs no other worker. */
  fillEdges(level: number, arrayOf: ArrayOf): void {
    const { strips, halos } = this.levels[level];
    for (let n = 0; n < strips.length; n++) halos[n].fill(arrayOf(strips[n]));
  }

  /** All but the points beyond parent edges. Mail of other jobs can go along. */
  fillGhostZones(level: number, arrayOf: ArrayOf, along: readonly Transfer[] = []): void {
    this.fillEdges(level, arrayOf);
    if (this.#team.size === 1 && along.length === 0) return;
    deliver(this.#team, [...this.levels[level].strips.map((strip) => rowMessages(strip, arrayOf(strip))), ...along]);
  }

  /** Sends the rows that neighbours need, once those are done. With `fillEdges`, the finish completes `fillHalos`. */
  postRims(level: number, arrayOf: ArrayOf): Delivery {
    const { strips, halos } = this.levels[level];
    strips.forEach((strip, n) => halos[n].fillRim(arrayOf(strip)));
    return dispatch(
      this.#team,
      strips.map((strip) => rowMessages(strip, arrayOf(strip))),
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
    this.levels.forEach((_, level) => this.fillLevel(level, arrayOf));
  }

  /** Its parents must have theirs. */
  fillLevel(level: number, arrayOf: ArrayOf): void {
    this.carry(this.levels[level].edges, arrayOf);
    this.fillGhostZones(level, arrayOf);
  }
}
