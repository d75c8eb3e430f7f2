/** Takes the measurements that belong to no other module, writes constraints.tl, and hands the figures in. */
import { sum } from '../../arithmetic.js';
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import type { Compiled } from '../../kernel/compile.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import { distanceToBoundary, pointCount, positionOf } from '../../mesh/grid.js';
import type { Ending, Outline, RunContext } from '../../model/callback.js';
import { isVacuum } from '../../params/core/selectors.js';
import { broadcast } from '../../parallel/team.js';
import { leastSpin } from '../horizons/doubts.js';
import type { HorizonParams } from '../horizons/parameters.js';
import { filledMassOf, fillRadius } from '../masses/filled-hole.js';
import type { WaveParams } from '../waves/parameters.js';
import { extractsMatter } from '../waves/wave-fields.js';
import { lostEnergy } from './lost-energy.js';
import { angularMomentum, chargesOn } from './charges.js';
import type { ChargeMeter, ChargePlan } from './charges.js';
import { constraintsOn } from './constraints.js';
import type { ConstraintSums } from './constraints.js';
import { accountAfter, driftOf } from './drift.js';
import type { Account } from './drift.js';
import { areaLoss, edgeError, holeCells, massExcess } from './hole-checks.js';
import { mostOutlines } from './holes.js';
import { finerGrid, sourceAfter, violationOf } from './violation.js';
import type { Source } from './violation.js';

export interface HealthPlan {
  /** On a fixed background, matter does not enter the constraints, and there is none. */
  readonly constraints?: KernelDefinition;
  readonly charges?: ChargePlan;
}

/** Plain data, which a checkpoint keeps. */
export interface Memory {
  /** The step of the last measurement. */
  last?: number;
  /** The ADM mass at the start, and the most that it can be. */
  readonly adm: { readonly mass: number; readonly most: number };
  source?: Source;
  /** The most cells that a hole has spanned. */
  mostCells: number;
  hasNegativeEnergy: boolean;
  /** The largest area of each horizon, by its name. */
  areas: Record<string, number>;
  /** The radius of the sphere that the charges are counted in. */
  sphere?: number;
  accounts: Record<string, Account>;
}

/**
 * A measurement costs about a fifth of a step at each point. So they are this many steps apart, counted as the average
 * over the points, which keeps their cost near 1%.
 */
const stepsBetween = 24;

/** The sphere of the charges is this many times the matter's mean distance from the origin, if the grid has room. */
const sphereFactor = 6;

/** Every worker makes the same calls. */
export class Examiner {
  readonly memory: Memory;
  readonly #constraints: RebuiltOnRegrid<ReturnType<typeof constraintsOn> | undefined>;
  readonly #charges: RebuiltOnRegrid<ChargeMeter | undefined>;
  readonly #filledMass?: number;

  constructor(
    private readonly context: RunContext<HorizonParams & WaveParams>,
    { constraints, charges }: Compiled<HealthPlan>,
    saved?: Memory,
  ) {
    const { hierarchy, params, registry, checkpoint, isResumed } = context;
    this.#filledMass = filledMassOf(checkpoint, params, registry);
    this.memory = saved
      ? structuredClone(saved)
      : { adm: this.#admMass(), mostCells: 0, hasNegativeEnergy: false, areas: {}, accounts: {} };
    // A new run counts its own steps, and may look for other horizons.
    if (!isResumed) Object.assign(this.memory, { last: undefined, areas: {} });
    this.#constraints = new RebuiltOnRegrid(hierarchy, () => constraints && constraintsOn(hierarchy, constraints));
    this.#charges = new RebuiltOnRegrid(hierarchy, () => charges && chargesOn(hierarchy, charges));
  }

  /** After each step of the base grid, and at the start. */
  afterStep(steps: number, time: number): void {
    if (this.#meanStepsUpTo(steps) >= stepsBetween) this.#measure(steps, time);
    this.#judgeHorizons(time);
  }

  /** The last state is measured too, unless it is only a few steps on. A step that was cut short may hold very many. */
  conclude({ steps, time, cut }: Ending): void {
    if (cut || this.#meanStepsUpTo(steps) >= stepsBetween / 3) this.#measure(steps, time);
    this.#judgeLostEnergy(time);
  }

  #judgeLostEnergy(time: number): void {
    const { params, reporter, found } = this.context;
    const sphere = Math.max(params.rad1, params.rad2, params.rad3);
    if (!extractsMatter(params) || sphere === 0) return;
    const sums = this.#constraints.value?.([...this.#outlines(), ...this.#fill()], sphere);
    // The mass of a hole is known only from its horizon.
    if (!sums || (sums.hasHole && found.horizons.length === 0)) return;
    const { mass, most } = this.memory.adm;
    const holeMass = Math.max(0, ...found.horizons.map((horizon) => horizon.mass));
    const finding = lostEnergy(2 * mass - most, holeMass, sums.matterInside, reporter.results);
    if (finding) reporter.judge(time, finding);
  }

  /** The steps that a point has taken since the last measurement, on average. */
  #meanStepsUpTo(steps: number): number {
    const { last } = this.memory;
    const grids = this.context.hierarchy.strips.map(({ grid }) => grid);
    const perStep = sum(grids.map((grid) => pointCount(grid) * 2 ** grid.level)) / sum(grids.map(pointCount));
    return last === undefined ? Infinity : (steps - last) * perStep;
  }

  #measure(steps: number, time: number): void {
    const { memory } = this;
    const { params, registry, reporter, hierarchy } = this.context;
    const horizons = this.#outlines();
    const fill = this.#fill();
    const sums = this.#constraints.value?.([...horizons, ...fill]);
    // A strong field may look like a hole, unless a search has shown that it is none.
    const hasHole = registry.holes(params).length > 0 || (params.ahfind ? horizons.length > 0 : sums?.hasHole === true);
    if (sums) this.#judgeConstraints(sums, hasHole, horizons.length > 0, time);
    if (sums && hasHole && sums.cells < Infinity && horizons.length + fill.length === 0) {
      memory.mostCells = Math.max(memory.mostCells, sums.cells);
      reporter.judge(time, holeCells(sums.cells, memory.mostCells));
    }
    this.#judgeCharges(fill, time);
    if (sums && time > 0) {
      const furthest = Math.max(0, ...[...horizons, ...fill].map(({ centre }) => Math.abs(centre)));
      const { z } = hierarchy.strips[0].grid;
      const distance = Math.min(this.#edge, positionOf(z, z.count - 1) - furthest);
      reporter.judge(time, edgeError(Math.abs(memory.adm.mass), distance, time));
    }
    memory.last = steps;
  }

  get #edge(): number {
    return distanceToBoundary(this.context.hierarchy.strips[0].grid);
  }

  /**
   * The volume integral if there is one. Otherwise the masses at the edge, which differ by about as much as they are
   * wrong. Those leave out K_ij, so for a filled hole its own mass is taken.
   */
  #admMass(): Memory['adm'] {
    const { reporter, registry, params } = this.context;
    const { mass_ADM_Vol, mass_sch_r = 0, mass_sch_z = 0, mass_sch_diagonal = 0 } = reporter.results;
    if (mass_ADM_Vol !== undefined) return { mass: mass_ADM_Vol, most: mass_ADM_Vol };
    const speed = registry.holes(params).at(0)?.velocity ?? 0;
    const atEdge = [mass_sch_r, mass_sch_z, mass_sch_diagonal];
    const masses = this.#filledMass ? [this.#filledMass / Math.sqrt(1 - speed ** 2)] : atEdge;
    return { mass: masses[0], most: 2 * Math.max(...masses) - Math.min(...masses) };
  }

  /** Only the first worker searches for horizons, so it tells the others. */
  #outlines(): Outline[] {
    const { hierarchy, found } = this.context;
    const numbers = new Float64Array(3 * mostOutlines);
    numbers.set(found.horizons.flatMap(({ outline }) => [outline.centre, outline.radius, outline.halfHeight]));
    broadcast(hierarchy.team, numbers);
    const outlines: Outline[] = [];
    for (let at = 0; numbers[at + 1] > 0; at += 3)
      outlines.push({ centre: numbers[at], radius: numbers[at + 1], halfHeight: numbers[at + 2] });
    return outlines;
  }

  /** A sphere about a hole whose interior was filled. */
  #fill(): Outline[] {
    if (this.#filledMass === undefined) return [];
    const centre = this.context.params.eqsym ? 0 : (this.#constraints.value?.([]).fillHeight ?? 0);
    const radius = fillRadius * this.#filledMass;
    return [{ centre, radius, halfHeight: radius }];
  }

  #judgeConstraints(sums: ConstraintSums, hasHole: boolean, hasHorizon: boolean, time: number): void {
    const { memory } = this;
    const { text, reporter, params } = this.context;
    memory.hasNegativeEnergy ||= sums.hasNegativeEnergy;
    // With no terms at all, no point lies outside the holes.
    if (sums.terms === 0) return;
    memory.source = sourceAfter(memory.source, sums, hasHole, hasHorizon);
    const { hamiltonian, momentum, finding } = violationOf(sums, memory.source, params);
    text?.series('constraints.tl', 'constraints.tl: t Hamiltonian momentum', time, hamiltonian, momentum);
    reporter.judge(time, finding);
  }

  #judgeCharges(fill: readonly Outline[], time: number): void {
    const { memory } = this;
    const { reporter, params, found } = this.context;
    const meter = this.#charges.value;
    if (!meter) return;
    memory.sphere ??= this.#sphereFor(meter, fill);
    for (const [name, sums] of Object.entries(meter(memory.sphere, fill).charges)) {
      const before = memory.accounts[name] as Account | undefined;
      const account = (memory.accounts[name] = accountAfter(before, sums, time));
      // In vacuum, a horizon gives the better measure of the angular momentum.
      if (!before || before.time === time || (isVacuum(params) && found.horizons.length > 0)) continue;
      const leastSize = name === angularMomentum ? leastSpin * memory.adm.mass ** 2 : 0;
      const remedy = finerGrid(params, 'about the source, or less dissipation');
      reporter.judge(time, driftOf(name, account, sums.total, leastSize, remedy));
    }
  }

  /** What has left the neighbourhood of the source fades on coarse levels, in good runs too. So it counts as gone. */
  #sphereFor(meter: ChargeMeter, fill: readonly Outline[]): number {
    const largest = 0.95 * this.#edge;
    const { reach } = meter(largest, fill);
    return reach > 0 ? Math.min(largest, sphereFactor * reach) : largest;
  }

  #judgeHorizons(time: number): void {
    const { areas, adm, hasNegativeEnergy } = this.memory;
    const { found, reporter } = this.context;
    if (hasNegativeEnergy) return;
    for (const horizon of found.horizons.filter(({ isJudged }) => isJudged)) {
      const largest = areas[horizon.name] as number | undefined;
      areas[horizon.name] = Math.max(largest ?? 0, horizon.area);
      if (largest) reporter.judge(time, areaLoss(horizon, areas[horizon.name]));
      // The field of a charge has the energy Q² / 2R beyond the edge, which the masses there leave out.
      if (adm.most > 0) reporter.judge(time, massExcess(horizon, adm.most + horizon.charge ** 2 / (2 * this.#edge)));
    }
  }
}
