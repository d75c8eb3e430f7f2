/**
 * One V-cycle for the definite, uncoupled part of a Jacobian, through the refinement levels and on below the base
 * grid. Refinement levels cover only part of the grid below them, so they use the full approximation scheme.
 */
import type { GridArray, Rectangle } from '../kernel/arena.js';
import { isEmpty } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { CompiledKernel } from '../kernel/load.js';
import { Halo } from '../mesh/ghost-zones.js';
import { parentOf } from '../mesh/layout.js';
import { InterGridOperators } from '../mesh/inter-grid.js';
import type { ArrayOf } from '../mesh/inter-grid.js';
import { coveredRegion } from '../mesh/overlap.js';
import { Strip } from '../mesh/strip.js';
import { Sweep } from '../mesh/sweep.js';
import { Transfer } from '../mesh/transfer.js';
import type { Interpolator } from '../mesh/transfer.js';
import { coarseGrids } from './coarse-grids.js';
import { coarseningTaps } from './elliptic-kernels.js';
import type { EllipticKernels } from './elliptic-kernels.js';
import { derivatives } from './multigrid-kernels.js';
import { arraysOn, everything } from './vector-space.js';

/** Averages over the target's cell and its neighbours, where interpolation would alias short waves. */
function tent(points: number[], at: number, ratio: number): number[] {
  return points.map((point) => Math.max(0, 1 - Math.abs(point - at) / ratio) / ratio);
}

interface Level {
  readonly strips: readonly Strip[];
  readonly fillGhostZones: (arrayOf: ArrayOf) => void;
  readonly edges: readonly Transfer[];
  readonly restrictions: readonly Transfer[];
  readonly averages: readonly Transfer[];
  readonly coefficientAverages: readonly Transfer[];
  readonly prolongations: readonly Transfer[];
  readonly smooth: Sweep;
  readonly defect: Sweep;
  readonly combine: Sweep;
}

export class Multigrid {
  /** Of the run's own grids. They restrict only where no point beyond an edge is involved. */
  readonly interGrid: InterGridOperators;
  readonly coefficients: ArrayOf;
  readonly #levels: readonly Level[];
  readonly #source: ArrayOf;
  readonly #correction: ArrayOf;
  readonly #before: ArrayOf;
  readonly #spare: ArrayOf;
  readonly #coefficientHalos: ReadonlyMap<Strip, Halo>;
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
    this.#coefficientHalos = new Map(all.map((strip) => [strip, new Halo(strip, kernels.coefficientHalo)]));
    // Points that reach past the finer grid keep these.
    for (const strip of coarse) strip.launch(kernels.flatCoefficients).run(this.coefficients(strip));

    const cubic: Interpolator = { kernels: kernels.coarsening, components, stencilWidth: coarseningTaps };
    const averaging = { ...cubic, weights: tent };
    const averagingCoefficients = {
      ...averaging,
      kernels: kernels.coefficientCoarsening,
      components: coefficientCount,
    };
    const groups = [...coarse.map((strip) => [strip]), ...this.interGrid.levels.map((level) => level.strips)];
    this.#levels = groups.map((group, n): Level => {
      const level = n - coarse.length;
      const interGrid =
        level < 0 ? new InterGridOperators(group, kernels.interGrid, components, stencilWidth) : this.interGrid;
      const { edges, restrictions } = interGrid.levels[Math.max(0, level)];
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
      const below = (strip: Strip): Strip =>
        level > 0
          ? strips[
              parentOf(
                strips.map(({ grid }) => grid),
                strip.grid,
              )
            ]
          : groups[n - 1][0];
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
        edges,
        restrictions,
        averages: down(averaging),
        coefficientAverages: down(averagingCoefficients),
        prolongations: n === 0 ? [] : group.map((strip) => new Transfer(below(strip), strip, whole(strip), cubic)),
        ...{ smooth: sweep(kernels.smooth), defect: sweep(kernels.defect), combine: sweep(kernels.combine) },
      };
    });
  }

  /** Once the coefficients are set on the run's grids. */
  coarsenCoefficients(): void {
    for (const { strips, coefficientAverages } of this.#levels.toReversed()) {
      for (const strip of strips) this.#coefficientHalos.get(strip)?.fill(this.coefficients(strip));
      this.interGrid.carry(coefficientAverages, this.coefficients);
    }
  }

  /** Replaces what lies under a finer grid by that grid's values. */
  restrictAll(arrayOf: ArrayOf): void {
    for (let level = this.interGrid.levels.length - 1; level > 0; level--) {
      this.interGrid.fillEdges(level, arrayOf);
      this.interGrid.carry(this.interGrid.levels[level].restrictions, arrayOf);
    }
  }

  /** A linear operator. What `source` holds under a finer grid is ignored. */
  cycle(source: ArrayOf, into: ArrayOf): void {
    const levels = this.#levels;
    levels.forEach((level, n) => {
      for (const strip of level.strips)
        for (const array of [this.#correction, this.#source]) everything(strip, array(strip)).fill(0);
      if (n >= this.#belowBase) this.#combine(level, 1, source, 0, source, this.#source);
    });
    for (let n = levels.length - 1; n > 0; n--) this.#descend(levels[n], levels[n - 1]);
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

  /** into = from ± the operator on the correction. */
  #defect({ defect }: Level, sign: number, from: ArrayOf, into: ArrayOf): void {
    defect
      .set('defect.sign', sign)
      .run((strip): GridArray[] => [this.#correction(strip), into(strip), from(strip), this.coefficients(strip)]);
  }

  /** Damps the waves whose eigenvalues lie between `lowest` and 1, as shares of the largest. `steps` is even. */
  #smooth(level: Level, steps = 4, lowest = 0.15): void {
    const [centre, radius] = [(1.05 + lowest) / 2, (1.05 - lowest) / 2];
    // Both iterates need the same points beyond the parent edges.
    let [now, other] = [this.#correction, this.#spare];
    for (const strip of level.strips) everything(strip, other(strip)).set(everything(strip, now(strip)));
    for (let step = 0, rho = radius / centre; step < steps; step++) {
      const next = step === 0 ? rho : 1 / ((2 * centre) / radius - rho);
      level.smooth
        .set('smooth.momentum', step === 0 ? 0 : next * rho)
        .set('smooth.gain', step === 0 ? 1 / centre : (2 * next) / radius);
      level.smooth.run((strip) => [now(strip), other(strip), this.#source(strip), this.coefficients(strip)]);
      level.fillGhostZones(other);
      [now, other, rho] = [other, now, next];
    }
  }

  #fillFromBelow(level: Level): void {
    this.interGrid.carry(level.edges, this.#correction);
    level.fillGhostZones(this.#correction);
  }

  #descend(level: Level, below: Level): void {
    this.#smooth(level, 2);
    if (level.edges.length > 0) {
      this.interGrid.carry(level.restrictions, this.#correction);
      below.fillGhostZones(this.#correction);
      this.#fillFromBelow(level);
      this.#defect(below, -1, this.#source, this.#source);
    }
    this.#defect(level, -1, this.#source, this.#spare);
    level.fillGhostZones(this.#spare);
    this.interGrid.carry(level.averages, this.#spare, this.#source);
    if (level.edges.length > 0) this.#defect(below, 1, this.#source, this.#source);
    this.#combine(below, 1, this.#correction, 0, this.#correction, this.#before);
  }

  #ascend(level: Level, below: Level): void {
    this.#combine(below, 1, this.#correction, -1, this.#before, this.#before);
    below.fillGhostZones(this.#before);
    this.interGrid.carry(level.prolongations, this.#before, this.#spare);
    this.#combine(level, 1, this.#correction, 1, this.#spare, this.#correction);
    this.#fillFromBelow(level);
    this.#smooth(level);
  }
}
