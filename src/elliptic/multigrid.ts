/**
 * One multigrid V-cycle, through the refinement levels and on to grids coarser than the base grid. It roughly inverts
 * the definite part of a Jacobian, and ignores the coupling between unknowns.
 *
 * A refinement level covers only part of the next coarser grid, so those levels use the full approximation scheme: the
 * coarser grid solves for the whole correction, and not just for the finer grid's error.
 */
import type { GridArray, Rectangle } from '../kernel/arena.js';
import { isEmpty } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { CompiledKernel } from '../kernel/load.js';
import { PhysicalBoundaries } from '../mesh/ghost-zones.js';
import { parentOf } from '../mesh/layout.js';
import { InterGridOperators } from '../mesh/inter-grid.js';
import type { ArrayOf } from '../mesh/inter-grid.js';
import { coveredRegion } from '../mesh/overlap.js';
import { Strip } from '../mesh/strip.js';
import { Sweep } from '../mesh/sweep.js';
import { Transfer } from '../mesh/transfer.js';
import type { Interpolator } from '../mesh/transfer.js';
import { coarseGrids } from './coarse-grids.js';
import { coarseningWidth } from './elliptic-kernels.js';
import type { EllipticKernels } from './elliptic-kernels.js';
import { derivatives } from './multigrid-kernels.js';
import { arraysOn, everything } from './vector-space.js';

/** Weights that average over the target's cell and its neighbours. Plain interpolation would alias short waves. */
function tent(points: number[], at: number, ratio: number): number[] {
  return points.map((point) => Math.max(0, 1 - Math.abs(point - at) / ratio) / ratio);
}

interface Level {
  readonly strips: readonly Strip[];
  readonly fillGhostZones: (arrayOf: ArrayOf) => void;
  /** Into the ghost zones at refinement boundaries. Empty on the base grid and below. */
  readonly boundaryProlongations: readonly Transfer[];
  readonly restrictions: readonly Transfer[];
  /** Restriction by `tent`, for residuals. */
  readonly averages: readonly Transfer[];
  readonly coefficientAverages: readonly Transfer[];
  /** Into the whole of each grid. */
  readonly prolongations: readonly Transfer[];
  readonly smooth: Sweep;
  readonly defect: Sweep;
  readonly combine: Sweep;
}

export class Multigrid {
  /** For the run's own grids. Their restrictions use only stencils that read no ghost zone of a refinement boundary. */
  readonly interGrid: InterGridOperators;
  readonly coefficients: ArrayOf;
  readonly #levels: readonly Level[];
  readonly #source: ArrayOf;
  readonly #correction: ArrayOf;
  /** The correction on a level before the coarser ones improved it. */
  readonly #before: ArrayOf;
  readonly #spare: ArrayOf;
  readonly #coefficientBoundaries: ReadonlyMap<Strip, PhysicalBoundaries>;
  readonly #belowBase: number;

  constructor(strips: readonly Strip[], kernels: Compiled<EllipticKernels>, components: number, stencilWidth: number) {
    const [{ team, ghostWidth, grid: base }] = strips;
    const coarse = coarseGrids(base).map((grid) => new Strip(grid, team, ghostWidth, {}));
    const all = [...coarse, ...strips];
    const coefficientCount = derivatives.length * components;
    this.interGrid = new InterGridOperators(strips, kernels.interGrid, components, stencilWidth, 0);
    this.#belowBase = coarse.length;
    this.coefficients = arraysOn(all, coefficientCount);
    [this.#source, this.#correction, this.#before, this.#spare] = [0, 1, 2, 3].map(() => arraysOn(all, components));
    this.#coefficientBoundaries = new Map(
      all.map((strip) => [strip, new PhysicalBoundaries(strip, kernels.coefficientBoundaries)]),
    );
    // A coarse grid may reach past the finer one. Its points out there keep the coefficients of flat space.
    for (const strip of coarse) strip.launch(kernels.flatCoefficients).run(this.coefficients(strip));

    const cubic: Interpolator = { kernels: kernels.coarsening, components, stencilWidth: coarseningWidth };
    const averaging = { ...cubic, weights: tent };
    const averagingCoefficients = {
      ...averaging,
      kernels: kernels.coefficientCoarsening,
      components: coefficientCount,
    };
    const grids = strips.map(({ grid }) => grid);
    const groups = [...coarse.map((strip) => [strip]), ...this.interGrid.levels.map((level) => level.strips)];
    this.#levels = groups.map((group, n): Level => {
      const level = n - coarse.length;
      const interGrid =
        level < 0 ? new InterGridOperators(group, kernels.interGrid, components, stencilWidth) : this.interGrid;
      const { prolongations: boundaryProlongations, restrictions } = interGrid.levels[Math.max(0, level)];
      const covering = (source: Strip, target: Strip): Rectangle =>
        coveredRegion(target.grid, source.grid, level > 0 ? stencilWidth : 2, 0);
      const down = (interpolator: Interpolator): Transfer[] =>
        group.flatMap((source) =>
          (groups[n - 1] ?? []).flatMap((target) =>
            isEmpty(covering(source, target))
              ? []
              : new Transfer(source, target, covering(source, target), interpolator),
          ),
        );
      const below = (strip: Strip): Strip => (level > 0 ? strips[parentOf(grids, strip.grid)] : groups[n - 1][0]);
      const whole = ({ grid }: Strip): Rectangle => ({
        firstColumn: 0,
        endColumn: grid.r.count,
        firstRow: 0,
        endRow: grid.z.count,
      });
      const sweep = (kernel: CompiledKernel): Sweep => new Sweep(group, kernel);
      return {
        strips: group,
        fillGhostZones: (arrayOf) => interGrid.fillGhostZones(Math.max(0, level), arrayOf),
        boundaryProlongations,
        restrictions,
        averages: down(averaging),
        coefficientAverages: down(averagingCoefficients),
        prolongations: n === 0 ? [] : group.map((strip) => new Transfer(below(strip), strip, whole(strip), cubic)),
        smooth: sweep(kernels.smooth),
        defect: sweep(kernels.defect),
        combine: sweep(kernels.combine),
      };
    });
  }

  /** Averages the coefficients onto the coarser grids. Call this once they are set on the run's own grids. */
  coarsenCoefficients(): void {
    for (const { strips, coefficientAverages } of this.#levels.toReversed()) {
      for (const strip of strips) this.#coefficientBoundaries.get(strip)?.fill(this.coefficients(strip));
      this.interGrid.apply(coefficientAverages, this.coefficients);
    }
  }

  /** Replaces what lies under a finer grid by that grid's values. */
  restrictAll(arrayOf: ArrayOf): void {
    for (let level = this.interGrid.levels.length - 1; level > 0; level--) {
      this.interGrid.fillPhysicalBoundaries(level, arrayOf);
      this.interGrid.restrict(level, arrayOf);
    }
  }

  /**
   * Sets `into` to about L⁻¹ source. It is exactly linear in `source`, as GMRES needs. What `source` holds under a
   * finer grid is ignored.
   */
  cycle(source: ArrayOf, into: ArrayOf): void {
    const levels = this.#levels;
    levels.forEach((level, n) => {
      for (const strip of level.strips)
        for (const array of [this.#correction, this.#source]) everything(strip, array(strip)).fill(0);
      if (n >= this.#belowBase) this.#combine(level, 1, source, 0, source, this.#source);
    });
    for (let n = levels.length - 1; n > 0; n--) this.#descend(levels[n], levels[n - 1]);
    // The coarsest grid is solved by smoothing alone, with enough steps to damp its longest wave.
    const { r, z } = levels[0].strips[0].grid;
    const cells = Math.max(r.count * r.spacing, z.count * z.spacing) / Math.min(r.spacing, z.spacing);
    this.#smooth(levels[0], 2 * Math.ceil(2 * cells), 0.1 / cells ** 2);
    for (let n = 1; n < levels.length; n++) this.#ascend(levels[n], levels[n - 1]);
    for (const level of levels.slice(this.#belowBase))
      this.#combine(level, 1, this.#correction, 0, this.#correction, into);
    this.restrictAll(into);
  }

  #combine({ combine }: Level, a: number, x: ArrayOf, b: number, y: ArrayOf, into: ArrayOf): void {
    combine
      .set('combine.x', a)
      .set('combine.y', b)
      .run((strip) => [x(strip), y(strip), into(strip)]);
  }

  /** into = from ± L(correction). */
  #defect({ defect }: Level, sign: number, from: ArrayOf, into: ArrayOf): void {
    defect
      .set('defect.sign', sign)
      .run((strip): GridArray[] => [this.#correction(strip), into(strip), from(strip), this.coefficients(strip)]);
  }

  /**
   * Chebyshev iteration, which damps the waves whose eigenvalues are between `lowest` and 1 times the largest. `steps`
   * must be even, so that the result ends up in the right array.
   */
  #smooth(level: Level, steps = 4, lowest = 0.15): void {
    const [centre, radius] = [(1.05 + lowest) / 2, (1.05 - lowest) / 2];
    // Both iterates need the same ghost zones at refinement boundaries.
    let [now, other] = [this.#correction, this.#spare];
    for (const strip of level.strips) everything(strip, other(strip)).set(everything(strip, now(strip)));
    for (let step = 0, rho = radius / centre; step < steps; step++) {
      const next = step === 0 ? rho : 1 / ((2 * centre) / radius - rho);
      level.smooth
        .set('smooth.momentum', step === 0 ? 0 : next * rho)
        .set('smooth.gain', step === 0 ? 1 / centre : (2 * next) / radius);
      level.smooth.run((strip) => [now(strip), other(strip), this.#source(strip), this.coefficients(strip)]);
      level.fillGhostZones(other);
      [now, other] = [other, now];
      rho = next;
    }
  }

  #fillFromBelow(level: Level): void {
    this.interGrid.apply(level.boundaryProlongations, this.#correction);
    level.fillGhostZones(this.#correction);
  }

  /** The way down: smooth, and pass the residual that is left to the next coarser level as its source. */
  #descend(level: Level, below: Level): void {
    this.#smooth(level, 2);
    if (level.boundaryProlongations.length > 0) {
      this.interGrid.apply(level.restrictions, this.#correction);
      below.fillGhostZones(this.#correction);
      this.#fillFromBelow(level);
      this.#defect(below, -1, this.#source, this.#source);
    }
    this.#defect(level, -1, this.#source, this.#spare);
    level.fillGhostZones(this.#spare);
    this.interGrid.apply(level.averages, this.#spare, this.#source);
    if (level.boundaryProlongations.length > 0) this.#defect(below, 1, this.#source, this.#source);
    this.#combine(below, 1, this.#correction, 0, this.#correction, this.#before);
  }

  /** The way up: add the change that the coarser level made to its correction, and smooth again. */
  #ascend(level: Level, below: Level): void {
    this.#combine(below, 1, this.#correction, -1, this.#before, this.#before);
    below.fillGhostZones(this.#before);
    this.interGrid.apply(level.prolongations, this.#before, this.#spare);
    this.#combine(level, 1, this.#correction, 1, this.#spare, this.#correction);
    this.#fillFromBelow(level);
    this.#smooth(level);
  }
}
