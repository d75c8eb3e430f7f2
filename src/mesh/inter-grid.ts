/** The operators that pass one list of fields between the grids of a hierarchy, and fill their ghost zones. */
import { isEmpty } from '../kernel/arena.js';
import type { GridArray, Rectangle } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { ByLevel } from '../kernel/allocation-scope.js';
import { deliver, startDelivery } from '../parallel/team.js';
import type { Delivery, Team } from '../parallel/team.js';
import { differencingOrder } from '../params/scheme.js';
import type { Params } from '../params/core.js';
import type { Field } from '../symbolic/node.js';
import { physicalBoundaryKernels } from './boundary-kernels.js';
import type { Grid } from './grid.js';
import { PhysicalBoundaries, rowMessages } from './ghost-zones.js';
import { parentOf } from './layout.js';
import { coveredRegion, refinementBoundaryBands, intersection, interpolationWidth } from './overlap.js';
import type { Strip } from './strip.js';
import { Transfer } from './transfer.js';
import { transferKernels } from './transfer-kernels.js';
import type { TransferKernels } from './transfer-kernels.js';

export interface InterGridKernels {
  readonly physicalBoundaries: readonly KernelDefinition[];
  /** Absent if there is only one grid. */
  readonly transfer?: TransferKernels;
  /**
   * Restriction along r of the Cartesian components r^p f, for fields f that are stored divided by r^p. Only
   * restriction ever covers a puncture, where f itself is not bounded. See docs/axis.md.
   */
  readonly cartesianRestriction?: KernelDefinition;
}

export function interGridKernels(params: Params, grids: readonly Grid[], fields: readonly Field[]): InterGridKernels {
  const physicalBoundaries = physicalBoundaryKernels(grids[0], differencingOrder(params), fields);
  if (grids.length === 1) return { physicalBoundaries };
  const powers = fields.map(({ radialPower }) => radialPower ?? 0);
  return {
    physicalBoundaries,
    transfer: transferKernels(fields.length, interpolationWidth(params)),
    cartesianRestriction: powers.some(Boolean)
      ? transferKernels(fields.length, interpolationWidth(params), powers).alongR
      : undefined,
  };
}

/** One array on each strip. */
export type ArrayOf = (strip: Strip) => GridArray;

export interface LevelOperators {
  readonly strips: readonly Strip[];
  readonly physicalBoundaries: readonly PhysicalBoundaries[];
  /** From the parents, into the ghost zones at this level's refinement boundaries. */
  readonly prolongations: readonly Transfer[];
  /** Where two boxes of this level overlap: from the middle of one into the points just inside the other's boundary. */
  readonly overlaps: readonly Transfer[];
  /**
   * From this level into every grid of the next coarser one that it covers, right up to the refinement boundary. If
   * covered coarse points evolved on their own, waves would be trapped between the two grids and grow.
   */
  readonly restrictions: readonly Transfer[];
}

/** The methods exchange messages, so every worker must make the same calls in the same order. */
export class InterGridOperators {
  readonly #levels = new ByLevel<LevelOperators>();
  readonly levels: readonly LevelOperators[] = this.#levels.values;
  readonly #team: Team;

  constructor(
    strips: readonly Strip[],
    private readonly kernels: Compiled<InterGridKernels>,
    private readonly components: number,
    private readonly stencilWidth: number,
    private readonly restrictionMargin = -strips[0].ghostWidth,
  ) {
    this.#team = strips[0].team;
    this.rebuild(strips, 0);
  }

  /**
   * Builds the operators anew from `firstLevel` on, after regridding. The strips of coarser levels must be unchanged.
   */
  rebuild(strips: readonly Strip[], firstLevel: number): void {
    this.#levels.rebuild(firstLevel, strips[strips.length - 1].grid.level + 1, (level) =>
      this.#operatorsOf(strips, level),
    );
  }

  /** Prepares the interpolation of these regions of the target from the source. */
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

  #operatorsOf(all: readonly Strip[], level: number): LevelOperators {
    const { stencilWidth } = this;
    const [{ ghostWidth }] = all;
    const grids = all.map((strip) => strip.grid);
    const strips = all.filter((strip) => strip.grid.level === level);
    const coarser = all.filter((strip) => strip.grid.level === level - 1);
    const band = 2 * ghostWidth;
    const overlap = (source: Strip, target: Strip): Transfer[] => {
      const middle = coveredRegion(target.grid, source.grid, stencilWidth, band);
      const regions = refinementBoundaryBands(target.grid, -band).map((region) => intersection(region, middle));
      return source === target ? [] : this.transfers(source, target, regions);
    };
    return {
      strips,
      physicalBoundaries: strips.map((strip) => new PhysicalBoundaries(strip, this.kernels.physicalBoundaries)),
      prolongations: (level === 0 ? [] : strips).flatMap((strip) =>
        this.transfers(all[parentOf(grids, strip.grid)], strip, refinementBoundaryBands(strip.grid, ghostWidth)),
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

  /** Fills the ghost zones at mirrors and at the outer boundary. This needs no messages. */
  fillPhysicalBoundaries(level: number, arrayOf: ArrayOf): void {
    const { strips, physicalBoundaries } = this.levels[level];
    for (let n = 0; n < strips.length; n++) physicalBoundaries[n].fill(arrayOf(strips[n]));
  }

  /**
   * Fills the ghost zones at physical boundaries and between workers, but not those at refinement boundaries. The
   * messages of `alsoSend` go in the same exchange.
   */
  fillGhostZones(level: number, arrayOf: ArrayOf, alsoSend: readonly Transfer[] = []): void {
    this.fillPhysicalBoundaries(level, arrayOf);
    if (this.#team.size === 1 && alsoSend.length === 0) return;
    deliver(this.#team, [...this.levels[level].strips.map((strip) => rowMessages(strip, arrayOf(strip))), ...alsoSend]);
  }

  /**
   * Starts to send the rows that neighbours need. Calling `fillPhysicalBoundaries` and then the result's `finish`
   * completes what `fillGhostZones` does.
   */
  postSendRows(level: number, arrayOf: ArrayOf): Delivery {
    const { strips, physicalBoundaries } = this.levels[level];
    strips.forEach((strip, n) => physicalBoundaries[n].fillSendRows(arrayOf(strip)));
    return startDelivery(
      this.#team,
      strips.map((strip) => rowMessages(strip, arrayOf(strip))),
    );
  }

  /** Carries out prolongations, restrictions or any other transfers. */
  apply(transfers: readonly Transfer[], from: ArrayOf, to: ArrayOf = from): void {
    if (transfers.length === 0) return;
    for (const transfer of transfers) transfer.pack(from(transfer.source));
    deliver(this.#team, transfers);
    for (const transfer of transfers) transfer.unpack(to(transfer.target));
  }

  /** Fills the ghost zones at a level's refinement boundaries from its parents. */
  prolong(level: number, arrayOf: ArrayOf): void {
    this.apply(this.levels[level].prolongations, arrayOf);
  }

  /** Replaces the points that a level covers on the next coarser one by its own values. */
  restrict(level: number, arrayOf: ArrayOf): void {
    this.apply(this.levels[level].restrictions, arrayOf);
  }

  /** Fills every ghost zone of every grid. */
  fillAll(arrayOf: ArrayOf): void {
    this.levels.forEach((_, level) => this.fillLevel(level, arrayOf));
  }

  /** Fills every ghost zone of one level. Those of its parents must have been filled. */
  fillLevel(level: number, arrayOf: ArrayOf): void {
    this.prolong(level, arrayOf);
    this.fillGhostZones(level, arrayOf);
  }
}
