/** Takes the measurements that belong to no other module, writes constraints.tl, and hands the figures in. */
import { sum } from '../../arithmetic.js';
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import type { Compiled } from '../../kernel/compile.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import { distanceToBoundary, pointCount } from '../../mesh/grid.js';
import type { Outline, RunContext } from '../../model/callback.js';
import { percent } from '../../model/health.js';
import type { Params } from '../../params/core.js';
import { isVacuum } from '../../params/core/selectors.js';
import { differencingOrder } from '../../params/scheme.js';
import { broadcast } from '../../parallel/team.js';
import { leastSpin } from '../horizons/doubts.js';
import { filledMassOf, fillRadius } from '../masses/filled-hole.js';
import { angularMomentum, chargesOn } from './charges.js';
import type { ChargeMeter, ChargePlan } from './charges.js';
import { constraintsOn } from './constraints.js';
import type { ConstraintSums } from './constraints.js';
import { accountAfter, driftOf } from './drift.js';
import type { Account } from './drift.js';
import { areaLoss, edgeError, holeCells, massExcess } from './hole-checks.js';
import { mostOutlines } from './holes.js';

export interface HealthPlan {
  /** On a fixed background, matter does not enter the constraints, and there is none. */
  readonly constraints?: KernelDefinition;
  readonly charges?: ChargePlan;
}

/** Plain data, which a checkpoint keeps. */
export interface Memory {
  /** The last measurement. */
  last?: { readonly steps: number; readonly time: number };
  /** An upper bound, from the start. */
  admMass?: number;
  /** The largest size that the terms of the constraints have had. */
  terms: number;
  /** The least that they have been spread out. */
  spread?: number;
  /** Such a source never leaves. */
  beganWithHole?: boolean;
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

/**
 * While the source is in place. A Brill wave whose constraints reach 7% radiates an energy that is 9% off. Holes and
 * stars go wrong sooner, at about 3%, but the checks of their areas and charges see that.
 */
const mostViolation = 0.1;
/**
 * Once the field has spread to this many times its least size, it has left. It then runs into coarse levels and the
 * edge, which break the constraints in good runs too. So only a field that is mostly noise counts from then on.
 */
const spreadOnLeaving = 2;
const mostLateViolation = 0.5;

/** The sphere of the charges is this many times the matter's mean distance from the origin, if the grid has room. */
const sphereFactor = 6;

const finerGrid = (params: Params, where: string): string =>
  `Use ${differencingOrder(params) === 2 ? 'order = four with integrator = rk4, or ' : ''}a finer grid ${where}.`;

/** Every worker makes the same calls. */
export class Examiner {
  readonly memory: Memory;
  readonly #constraints: RebuiltOnRegrid<ReturnType<typeof constraintsOn> | undefined>;
  readonly #charges: RebuiltOnRegrid<ChargeMeter | undefined>;
  readonly #filledMass?: number;

  constructor(
    private readonly context: RunContext,
    { constraints, charges }: Compiled<HealthPlan>,
    saved?: Memory,
  ) {
    const { hierarchy, params, registry, checkpoint, isResumed } = context;
    const fresh = { terms: 0, mostCells: 0, hasNegativeEnergy: false, areas: {}, accounts: {} };
    this.memory = structuredClone(saved) ?? fresh;
    // A new run counts its own steps, and may look for other horizons.
    if (!isResumed) Object.assign(this.memory, { last: undefined, areas: {} });
    this.#constraints = new RebuiltOnRegrid(hierarchy, () => constraints && constraintsOn(hierarchy, constraints));
    this.#charges = new RebuiltOnRegrid(hierarchy, () => charges && chargesOn(hierarchy, charges));
    this.#filledMass = filledMassOf(checkpoint, params, registry);
    this.memory.admMass ??= this.#admBound();
  }

  /** After each step of the base grid, and at the start. */
  afterStep(steps: number, time: number): void {
    const grids = this.context.hierarchy.strips.map(({ grid }) => grid);
    const meanSteps = sum(grids.map((grid) => pointCount(grid) * 2 ** grid.level)) / sum(grids.map(pointCount));
    const { last } = this.memory;
    if (!last || (steps - last.steps) * meanSteps >= stepsBetween) this.measure(steps, time);
    this.#judgeHorizons(time);
  }

  measure(steps: number, time: number): void {
    const { memory } = this;
    if (memory.last?.time === time) return;
    const horizons = this.#outlines();
    const fill = this.#fill();
    const sums = this.#constraints.value?.([...horizons, ...fill]);
    const hasHole = sums?.hasHole || this.context.registry.holes(this.context.params).length > 0;
    memory.beganWithHole ??= hasHole;
    if (sums) this.#judgeConstraints(sums, time);
    if (sums && hasHole && sums.cells < Infinity && horizons.length + fill.length === 0) {
      memory.mostCells = Math.max(memory.mostCells, sums.cells);
      this.context.reporter.judge(time, holeCells(sums.cells, memory.mostCells));
    }
    this.#judgeCharges(fill, time);
    if (sums && memory.admMass && time > 0) {
      const furthest = Math.max(0, ...[...horizons, ...fill].map(({ centre }) => Math.abs(centre)));
      const { r, z } = this.context.hierarchy.strips[0].grid;
      const distance = Math.min(this.#edge, (z.first + z.count) * z.spacing - furthest, r.count * r.spacing);
      this.context.reporter.judge(time, edgeError(memory.admMass, distance, time));
    }
    memory.last = { steps, time };
  }

  get #edge(): number {
    return distanceToBoundary(this.context.hierarchy.strips[0].grid);
  }

  /**
   * The volume integral if there is one. Otherwise the largest of the masses at the edge, which lie on both sides of
   * the true one. Those leave out K_ij, so for a filled hole its own mass is taken.
   */
  #admBound(): number {
    const { reporter, registry, params } = this.context;
    const { mass_ADM_Vol, mass_sch_r = 0, mass_sch_z = 0, mass_sch_diagonal = 0 } = reporter.results;
    const speed = registry.holes(params).at(0)?.velocity ?? 0;
    const ofFill = (this.#filledMass ?? 0) / Math.sqrt(1 - speed ** 2);
    return mass_ADM_Vol ?? Math.max(mass_sch_r, mass_sch_z, mass_sch_diagonal, ofFill);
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

  /** The terms count with the largest size that they have had. Otherwise, once a wave has left, noise would read 1. */
  #judgeConstraints(sums: ConstraintSums, time: number): void {
    const { memory } = this;
    const { text, reporter, params } = this.context;
    memory.hasNegativeEnergy ||= sums.hasNegativeEnergy;
    if (sums.terms > memory.terms) memory.terms = sums.terms;
    // With no terms at all, no point lies outside the holes.
    if (sums.terms === 0) return;
    const [hamiltonian, momentum] = [sums.hamiltonian, sums.momentum].map((each) => Math.sqrt(each / memory.terms));
    text?.series('constraints.tl', 'constraints.tl: t Hamiltonian momentum', time, hamiltonian, momentum);
    const figure = Math.max(hamiltonian, momentum);
    const name = momentum > hamiltonian ? 'momentum' : 'Hamiltonian';
    memory.spread = Math.min(memory.spread ?? Infinity, sums.spread);
    const hasLeft = !memory.beganWithHole && sums.spread > spreadOnLeaving * memory.spread;
    reporter.judge(time, {
      check: hasLeft ? 'late_constraints' : 'constraints',
      figure,
      limit: hasLeft ? mostLateViolation : mostViolation,
      explain: () => ({
        message: `the ${name} constraint is broken by ${percent(figure)} of the size of its terms.`,
        remedy: `${finerGrid(params, 'where the fields change fastest')} Add ham to outvars2D to see where that is.`,
      }),
    });
  }

  #judgeCharges(fill: readonly Outline[], time: number): void {
    const { memory } = this;
    const { reporter, params, found } = this.context;
    const meter = this.#charges.value;
    if (!meter) return;
    memory.sphere ??= this.#sphereFor(meter, fill);
    for (const [name, sums] of Object.entries(meter(memory.sphere, fill))) {
      const before = memory.accounts[name] as Account | undefined;
      const account = (memory.accounts[name] = accountAfter(before, sums, time));
      // In vacuum, a horizon gives the better measure of the angular momentum.
      if (!before || before.time === time || (isVacuum(params) && found.horizons.length > 0)) continue;
      const leastSize = name === angularMomentum ? leastSpin * (memory.admMass ?? 0) ** 2 : 0;
      const remedy = finerGrid(params, 'about the source, or less dissipation');
      reporter.judge(time, driftOf(name, account, sums.total, leastSize, remedy));
    }
  }

  /** What has left the neighbourhood of the source fades on coarse levels, in good runs too. So it counts as gone. */
  #sphereFor(meter: ChargeMeter, fill: readonly Outline[]): number {
    const largest = 0.95 * this.#edge;
    const all = Object.values(meter(largest, fill)).filter(({ floor }) => floor > 0);
    const reach = Math.max(0, ...all.map(({ moment, floor }) => moment / floor));
    return reach > 0 ? Math.min(largest, sphereFactor * reach) : largest;
  }

  #judgeHorizons(time: number): void {
    const { areas, admMass, hasNegativeEnergy } = this.memory;
    const { found, reporter } = this.context;
    if (hasNegativeEnergy) return;
    for (const horizon of found.horizons.filter(({ isJudged }) => isJudged)) {
      const largest = areas[horizon.name] as number | undefined;
      areas[horizon.name] = Math.max(largest ?? 0, horizon.area);
      if (largest) reporter.judge(time, areaLoss(horizon, areas[horizon.name]));
      if (admMass) reporter.judge(time, massExcess(horizon, admMass));
    }
  }
}
