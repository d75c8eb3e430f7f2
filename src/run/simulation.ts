/** One worker's part of a run. All the workers make the same calls in the same order. */
import { Fitted } from '../evolve/fitted.js';
import { Hierarchy } from '../evolve/hierarchy.js';
import type { Tick } from '../evolve/hierarchy.js';
import { stepFrom } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import { runSolves } from '../initial/run-solves.js';
import { setInitialData } from '../initial/set-initial-data.js';
import { starUniforms } from '../initial/star-search.js';
import type { Clock } from '../io/checkpoint/checkpoint.js';
import type { Hdf5Output } from '../io/hdf5/hdf5-output.js';
import type { TextOutput } from '../io/text-output.js';
import { deepestGrids } from '../mesh/layout.js';
import type { ArrayOf } from '../mesh/links.js';
import { maximum } from '../parallel/team.js';
import type { Team } from '../parallel/team.js';
import { hasLevelsOnDemand, hasReachedFinalTime } from '../params/stopping-rules.js';
import { loadCheckpoint } from './checkpointing.js';
import { startingClock, ticked } from './clock.js';
import { LapseSolver } from './lapse-solver.js';
import { MassRecorder } from './mass-recorder.js';
import type { Observer } from './observer.js';
import { observersOf } from './observers.js';
import type { Plan } from './plan.js';
import { Recorder } from './recorder.js';
import { Reporter } from './reporter.js';
import type { Results } from './reporter.js';
import type { RunOutcome } from './run-record.js';
import { Steering } from './steering.js';

export class Simulation {
  readonly hierarchy: Hierarchy;
  readonly #recorders: Fitted<Recorder[]>;
  readonly #intervals: readonly number[];
  readonly #observers: Readonly<Record<string, Observer>>;
  readonly #steering: Steering;
  readonly #lapse?: Fitted<LapseSolver>;
  /** Iterations are steps of the finest level that there may be. */
  readonly #iterationsPerStep: number;
  clock: Clock;
  /** Whether the run has ended within a step of the base grid, which leaves the levels at different times. */
  hasAbandonedStep = false;

  /** Only the first worker has `text` and `hdf5`. */
  constructor(
    { layout, grids, groups, kernels, risks, start, sourceFields, solves, masses }: Plan,
    team: Team,
    private readonly reporter = new Reporter(),
    private readonly text?: TextOutput,
    hdf5?: Hdf5Output,
  ) {
    const hierarchy = new Hierarchy(layout, grids, team, kernels.evolution, kernels.fixedLinks, risks);
    const announce = (line: string): void => reporter.announce(line);
    const sources: ArrayOf = (strip) => hierarchy.stateOf(strip).derivedArray(sourceFields.length);
    if (start.checkpoint) loadCheckpoint(hierarchy, start.checkpoint, sourceFields, sources);
    const solved = runSolves(hierarchy, solves, sources, announce);
    setInitialData(hierarchy, kernels.initial, sources, solved);
    this.hierarchy = hierarchy;
    this.clock = startingClock(start);
    this.#intervals = groups.map(({ every }) => every);
    this.#recorders = new Fitted(hierarchy, () =>
      hierarchy.states.map((state) => new Recorder(state, groups, kernels, text, hdf5)),
    );
    const resumed = start.isResumed ? start.checkpoint?.analysis : undefined;
    this.#iterationsPerStep = Math.max(
      Number(resumed?.iterationsPerStep ?? 1),
      ...deepestGrids(layout.params).map(({ level }) => 2 ** level),
    );
    const observatory = { hierarchy, text, reporter };
    const massRecorder = new MassRecorder(observatory, masses, start);
    this.#observers = { masses: massRecorder, ...observersOf(observatory, kernels.observers, start) };
    this.#steering = new Steering(observatory, kernels.watch, start.checkpoint);
    const { maximal } = kernels;
    this.#lapse = maximal && new Fitted(hierarchy, () => new LapseSolver(hierarchy, maximal, announce));

    if (start.isResumed) reporter.record((resumed?.results ?? {}) as Results);
    else {
      this.#lapse?.use((lapse) => lapse.solve(this.clock.time, hierarchy.timeStep(), true));
      massRecorder.announce(this.clock, solved[starUniforms.omega]);
    }
    this.#steering.begin(this.nextStep(), start.isResumed);
  }

  /** Why the run is over, if it is. */
  get outcome(): RunOutcome | undefined {
    const { params } = this.hierarchy.layout;
    if (this.#steering.outcome) return this.#steering.outcome;
    if (hasReachedFinalTime(params, this.clock.time)) return 'tfinal';
    return this.clock.steps >= params.Nt ? 'steps' : undefined;
  }

  /** What a checkpoint must hold beside the fields. */
  analysisState(): Record<string, unknown> {
    const saved = Object.entries(this.#observers).flatMap(([name, observer]) =>
      observer.save ? [[name, observer.save()] as const] : [],
    );
    return {
      ...{ results: this.reporter.results, iterationsPerStep: this.#iterationsPerStep },
      ...Object.fromEntries(saved),
      ...this.#steering.save(),
    };
  }

  /** The step of the base grid that comes next. */
  nextStep(): Step {
    return stepFrom(this.clock.time, this.hierarchy.timeStep(), this.hierarchy.layout.params);
  }

  advance(): void {
    const { hierarchy } = this;
    const { params } = hierarchy.layout;
    const step = this.nextStep();
    if (params.savetimestep) this.text?.timeStep(step.time, step.dt);
    try {
      hierarchy.advance(step, (tick) => this.#afterTick(tick));
    } finally {
      this.#steering.report();
    }
    if (this.hasAbandonedStep) return;
    const { time, steps } = (this.clock = ticked(this.clock, step.dt));
    if (params.slicing === 'maximal' || steps % params.maximalevery === 0)
      this.#lapse?.use((lapse) => lapse.solve(time, step.dt, false));
  }

  #afterTick(tick: Tick): boolean {
    const { level, step, count } = tick;
    if (level > 0 && this.#intervals.includes(0)) {
      const iteration = (this.clock.steps + count / 2 ** level) * this.#iterationsPerStep;
      this.#recorders.use((recorders) => {
        for (const each of recorders) if (each.level === level) each.record((every) => every === 0, step, iteration);
      });
    }
    if (count < 2 ** level)
      for (const observer of Object.values(this.#observers)) observer.observeLevel?.(level, step.time);
    this.#steering.afterTick(tick, this.clock);
    // With many levels, the rest of a step of the base grid may cost more than all the run before it.
    if (level === 0 || !this.#steering.outcome || !hasLevelsOnDemand(this.hierarchy.layout.params)) return false;
    this.clock = { ...this.clock, time: step.time };
    return (this.hasAbandonedStep = true);
  }

  /** Gives the observers their last word. */
  conclude(): void {
    for (const observer of Object.values(this.#observers)) observer.conclude?.();
  }

  /** Writes whatever is due at this step of the base grid. */
  record(): void {
    if (this.hasAbandonedStep) return;
    const { steps } = this.clock;
    const { team, layout } = this.hierarchy;
    const step = this.nextStep();
    for (const observer of Object.values(this.#observers)) observer.observe(this.clock);
    this.#steering.write(this.clock);
    if (steps === 0) this.#steering.report();
    // Only the first worker searches.
    const seesHorizon = Number(this.#observers.horizons?.hasFound?.() ?? false);
    if (layout.params.stopwhen.includes('horizon') && maximum(team, seesHorizon) > 0) this.#steering.notice('horizon');
    if (!this.#intervals.some((every) => every === 0 || steps % every === 0)) return;
    this.#recorders.use((recorders) => {
      for (const recorder of recorders) {
        // Finer levels write their every step as they take it.
        const isDue = (every: number): boolean =>
          every === 0 ? recorder.level === 0 || steps === 0 : steps % every === 0;
        recorder.record(isDue, { ...step, dt: step.dt / 2 ** recorder.level }, steps * this.#iterationsPerStep);
      }
    });
  }
}
