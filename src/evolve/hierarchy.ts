/** Advances all the grids of a run, each level taking two steps for one of the next coarser (Berger and Oliger). */
import type { Compiled } from '../kernel/compile.js';
import { AllocationScope } from '../kernel/allocation-scope.js';
import { isSameGrid, pointCount } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import { parentOf } from '../mesh/layout.js';
import { InterGridOperators } from '../mesh/inter-grid.js';
import type { ArrayOf, InterGridKernels } from '../mesh/inter-grid.js';
import { interpolationWidth } from '../mesh/overlap.js';
import type { Strip } from '../mesh/strip.js';
import type { ArraysOf } from '../mesh/sweep.js';
import { mayEndStepEarly, nominalStep } from '../params/run-length.js';
import { maximum, reportToFirst } from '../parallel/team.js';
import type { Team } from '../parallel/team.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import { GridState } from './grid-state.js';
import type { StateLayout } from './grid-state.js';
import { stagesOf } from './integrator.js';
import type { Buffer } from './integrator.js';
import { LevelStages } from './level-stages.js';
import { gainsFromPipeline, Pipeline } from './pipeline.js';
import { fillNewGrid } from './regrid.js';
import type { Risk } from './risk.js';
import { Stepper } from './stepper.js';
import type { Step } from './stepper.js';

/** The moment when a level has finished a step, and all finer levels have caught up with it. */
export interface Tick {
  readonly level: number;
  /** Its `time` is that at which the step ended. */
  readonly step: Step;
  /** How many steps this level has taken within the present step of the base grid. */
  readonly count: number;
}

/**
 * A moment at which a step of the base grid can be cut short: `level` has taken an odd `count` of its steps, so it is
 * half way through its parent's.
 */
export interface Cut {
  readonly level: number;
  readonly count: number;
}

/** The share of the base grid's step that lies before the cut. */
export const shareBefore = ({ level, count }: Cut): number => count / 2 ** level;

/** If a step of the base grid ends at a cut for good, these are the ticks of the levels that were brought back to it. */
export function shortenedTicks(step: Step, cut: Cut): Tick[] {
  const time = step.time + shareBefore(cut) * step.dt;
  return Array.from({ length: cut.level }, (_, n) => {
    const level = cut.level - 1 - n;
    const share = (shareBefore(cut) * 2 ** level) % 1;
    return { level, step: { ...step, time, dt: (share * step.dt) / 2 ** level }, count: 2 ** level };
  });
}

/** Under `adjustwithin`, a step ends once the fastest signal is this many times as fast as it allows for. */
const mostSpeedUp = 1.1;

export interface StepListener {
  /** Called at each tick. It may regrid the levels finer than the tick's. */
  afterTick(tick: Tick): void;
  /** Whether to stop at this cut. Asked only if the parent's step can be cut short. */
  wantsCut(at: Cut): boolean;
}

/**
 * Every worker must make the same calls in the same order. Between steps, the ghost zones can all be rebuilt from the
 * points inside the grids.
 */
export class Hierarchy {
  /** From coarse to fine. Each regridding makes new lists. */
  states: readonly GridState[];
  strips: readonly Strip[];
  readonly interGrid: InterGridOperators;
  /** The first two arrays of every kernel that reads the state. */
  readonly inputs: ArraysOf = (strip) => this.stateOf(strip).inputs;
  /** The sum over all steps so far of the number of points that were advanced. */
  work = 0;
  readonly #fixed: ArrayOf = (strip) => this.stateOf(strip).fixed;
  readonly #fixedInterGrid: InterGridOperators;
  readonly #steppers = new Map<Strip, Stepper>();
  readonly #scopes = new Map<Strip, AllocationScope>();
  readonly #stages: LevelStages;
  readonly #pipeline?: Pipeline;

  constructor(
    readonly layout: StateLayout,
    grids: readonly Grid[],
    readonly team: Team,
    private readonly kernels: Compiled<EvolutionKernels>,
    fixedKernels: Compiled<InterGridKernels>,
    private readonly knownRisks: readonly Risk[],
  ) {
    this.states = grids.map((grid) => this.#newState(grid));
    this.strips = this.states.map((state) => state.strip);
    this.interGrid = new InterGridOperators(
      this.strips,
      kernels.interGrid,
      layout.evolved.length,
      interpolationWidth(layout.params),
    );
    this.#fixedInterGrid = new InterGridOperators(
      this.strips,
      fixedKernels,
      layout.fixed.length,
      interpolationWidth(layout.params),
    );
    const stages = stagesOf(layout.params);
    this.#stages = new LevelStages(layout, stages, this.interGrid, team, kernels, this.#steppers);
    const [[, first]] = this.#steppers;
    if (!kernels.timeInterpolation && gainsFromPipeline(first.state, stages.length))
      this.#pipeline = new Pipeline(first, stages, kernels);
    this.#rebuildBoundaries(0);
  }

  #newState(grid: Grid): GridState {
    const scope = new AllocationScope();
    return scope.use(() => {
      const state = new GridState(this.layout, grid, this.team);
      this.#steppers.set(state.strip, new Stepper(state, this.kernels, this.knownRisks));
      this.#scopes.set(state.strip, scope);
      return state;
    });
  }

  #rebuildBoundaries(firstLevel: number): void {
    this.#stages.rebuild(firstLevel);
    for (const [strip, stepper] of this.#steppers) {
      const restrictions = this.interGrid.levels[strip.grid.level + 1]?.restrictions ?? [];
      stepper.covered = restrictions.filter(({ target }) => target === strip).map(({ region }) => region);
    }
  }

  stateOf(strip: Strip): GridState {
    return (this.#steppers.get(strip) as Stepper).state;
  }

  /** The inter-grid operators and the arrays that they act on: for the evolved fields, if any, and the fixed ones. */
  get #operatorsAndArrays(): [InterGridOperators, ArrayOf][] {
    const fixed: [InterGridOperators, ArrayOf] = [this.#fixedInterGrid, this.#fixed];
    return this.layout.evolved.length > 0 ? [[this.interGrid, this.buffer('state')], fixed] : [fixed];
  }

  /** Call this after setting the points inside the grids, as initial data and restarts do. */
  fillGhostZones(): void {
    for (const [interGrid, arrayOf] of this.#operatorsAndArrays) interGrid.fillAll(arrayOf);
  }

  /** Replaces all the grids from `firstLevel` on. The next coarser level must just have finished a step. */
  regrid(firstLevel: number, grids: readonly Grid[]): void {
    const former = this.strips.filter(({ grid }) => grid.level >= firstLevel);
    const kept = grids.map((grid) => former.find((strip) => isSameGrid(strip.grid, grid)));
    if (kept.length === former.length && kept.every(Boolean)) return;
    const fresh = kept.map((strip, n) => (strip ? this.stateOf(strip) : this.#newState(grids[n])));
    this.states = [...this.states.filter(({ strip }) => strip.grid.level < firstLevel), ...fresh];
    const strips = (this.strips = this.states.map((state) => state.strip));
    const all = strips.map(({ grid }) => grid);
    const retired = former.filter((strip) => !kept.includes(strip));
    const changed = [...retired, ...fresh.map(({ strip }) => strip).filter((strip) => !kept.includes(strip))];
    const firstChanged = Math.min(...changed.map(({ grid }) => grid.level));

    for (const interGrid of [this.interGrid, this.#fixedInterGrid]) interGrid.rebuild(strips, firstChanged);
    this.#rebuildBoundaries(firstChanged);
    for (const [interGrid, arrayOf] of this.#operatorsAndArrays) {
      for (let level = firstChanged; level < interGrid.levels.length; level++) {
        const sources = retired.filter(({ grid }) => grid.level === level);
        for (const strip of interGrid.levels[level].strips.filter((each) => changed.includes(each)))
          fillNewGrid(interGrid, arrayOf, strip, strips[parentOf(all, strip.grid)], sources);
        interGrid.fillLevel(level, arrayOf);
      }
    }
    for (const strip of retired) {
      this.#scopes.get(strip)?.release();
      for (const map of [this.#scopes, this.#steppers]) map.delete(strip);
    }
  }

  buffer(name: Buffer): ArrayOf {
    return (strip) => this.stateOf(strip).buffers[name];
  }

  /**
   * The time step of the base grid: dtfac × min(dr, dz). Under `adjuststep` it is shorter if any signal is faster than
   * light in flat space.
   */
  timeStep(): number {
    const { dtfac, dr0, dz0, adjuststep } = this.layout.params;
    if (!adjuststep) return nominalStep(this.layout.params);
    return dtfac * Math.min(dr0, dz0, 1 / this.#crossingRate(0));
  }

  /** The most cells that a signal on this level or a finer one crosses in unit time, counted in cells of the base grid. */
  #crossingRate(firstLevel: number): number {
    const steppers = [...this.#steppers].filter(([{ grid }]) => grid.level >= firstLevel);
    const rates = steppers.map(([strip, stepper]) => stepper.crossingRate() / 2 ** strip.grid.level);
    return maximum(this.team, Math.max(...rates));
  }

  /** Under `adjustwithin`: whether signals have become too fast, by the time of a cut, for this step of the base grid. */
  hasOutrun({ dt }: Step, { level }: Cut): boolean {
    const { params } = this.layout;
    // Asking after every second step of the finest level would cost more than it tells.
    if (!mayEndStepEarly(params) || (level > 1 && level === this.interGrid.levels.length - 1)) return false;
    return dt * this.#crossingRate(level) > mostSpeedUp * params.dtfac;
  }

  /**
   * Takes one step of the base grid, and returns the cut if the listener stopped it early.
   *
   * At a cut, the levels that were ahead are brought back to the time of the cut, and keep their `stepStart`. To go on
   * `from` that cut later, put `stepStart` in place of their state. They then take their full steps again, which gives
   * their children exactly the same ghost zones as before.
   */
  advance(step: Step, listener: StepListener, from?: Cut): Cut | undefined {
    return this.#advanceLevel(0, 0, step, listener, from);
  }

  /** `index` counts the level's steps within that of the base grid. `from` is given only if it lies within this step. */
  #advanceLevel(level: number, index: number, step: Step, listener: StepListener, from?: Cut): Cut | undefined {
    const { interGrid } = this;
    const hasChildren = level + 1 < interGrid.levels.length;
    const evolves = this.layout.evolved.length > 0;
    for (const strip of evolves ? interGrid.levels[level].strips : []) this.#steppers.get(strip)?.beginStep(step);
    if (this.#pipeline) this.#pipeline.advance(step, ({ output }) => interGrid.fillGhostZones(0, this.buffer(output)));
    else if (evolves) this.#stages.run(level, index % 2, step);

    const cut = hasChildren ? this.#advanceTwice(level + 1, 2 * index, step, listener, from) : undefined;
    if (evolves && cut) this.#stages.shorten(level, index % 2, step, shareBefore(cut) * 2 ** level - index);
    if (evolves) this.#restrictInto(level, hasChildren);
    if (cut) return cut;

    // Nothing may be recorded of a step in which another worker broke down. The second worker has just been heard from.
    if (this.team.size > 2) reportToFirst(this.team);
    for (const { grid } of interGrid.levels[level].strips) this.work += pointCount(grid);
    listener.afterTick({ level, step: { ...step, time: step.time + step.dt }, count: index + 1 });
    return undefined;
  }

  /** The two steps that a level takes for one of its parent's. `index` is that of the first. */
  #advanceTwice(level: number, index: number, parentStep: Step, listener: StepListener, from?: Cut): Cut | undefined {
    const dt = parentStep.dt / 2;
    const isFirstDone = from !== undefined && shareBefore(from) * 2 ** level >= index + 1;
    if (isFirstDone) {
      if (this.layout.evolved.length > 0) this.#stages.restoreGhostZones(level);
    } else {
      const cut = this.#advanceLevel(level, index, { ...parentStep, dt }, listener, from);
      if (cut) return cut;
    }
    const withinSecond = isFirstDone && from.level > level ? from : undefined;
    const halfWay = { level, count: index + 1 };
    const canCutParent = level - 1 < this.layout.firstUncutLevel;
    if (!withinSecond && canCutParent && listener.wantsCut(halfWay)) return halfWay;
    const second = { ...parentStep, time: parentStep.time + dt, dt };
    return this.#advanceLevel(level, index + 1, second, listener, withinSecond);
  }

  /** Replaces a level's values where better ones exist: on its children, and in the middle of overlapping boxes. */
  #restrictInto(level: number, hasChildren: boolean): void {
    const { interGrid } = this;
    const { overlaps } = interGrid.levels[level];
    if (!hasChildren && overlaps.length === 0) return;
    const state = this.buffer('state');
    if (hasChildren) interGrid.restrict(level + 1, state);
    if (hasChildren && overlaps.length > 0) interGrid.fillPhysicalBoundaries(level, state);
    interGrid.apply(overlaps, state);
    interGrid.fillGhostZones(level, state);
  }
}
