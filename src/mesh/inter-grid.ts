/** The operators that pass one list of fields between the grids of a hierarchy, and fill their ghost zones. */
import { isEmpty } from '../kernel/arena.js';
import type { GridArray, Rectangle } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { ByLevel } from '../kernel/allocation-scope.js';
import { bundled, deliver } from '../parallel/team.js';
import type { Messages, Team } from '../parallel/team.js';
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
import { fieldTransferKernels } from './transfer-kernels.js';
import type { TransferKernels } from './transfer-kernels.js';

export interface InterGridKernels {
  readonly physicalBoundaries: readonly KernelDefinition[];
  /** Absent if there is only one grid. */
  readonly transfer?: TransferKernels;
}

export function interGridKernels(params: Params, grids: readonly Grid[], fields: readonly Field[]): InterGridKernels {
  const physicalBoundaries = physicalBoundaryKernels(grids[0], differencingOrder(params), fields);
  if (grids.length === 1) return { physicalBoundaries };
  return { physicalBoundaries, transfer: fieldTransferKernels(fields, interpolationWidth(params)) };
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
    const { transfer: kernels } = this.kernels;
    if (!kernels) return [];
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

  /** The messages that fill a level's ghost zones between workers. */
  rowMessages(level: number, arrayOf: ArrayOf): Messages {
    return bundled(this.levels[level].strips.map((strip) => rowMessages(strip, arrayOf(strip))));
  }

  /** Fills the ghost zones at physical boundaries and between workers, but not those at refinement boundaries. */
  fillGhostZones(level: number, arrayOf: ArrayOf): void {
    this.fillPhysicalBoundaries(level, arrayOf);
    if (this.#team.size > 1) deliver(this.#team, [this.rowMessages(level, arrayOf)]);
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
