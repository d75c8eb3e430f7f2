/** One worker's part of a run. All the workers make the same calls in the same order. */
import { RebuiltOnRegrid } from '../evolve/rebuilt-on-regrid.js';
import { Hierarchy, shareBefore } from '../evolve/hierarchy.js';
import type { Cut, Tick } from '../evolve/hierarchy.js';
import { stepFrom } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import { runSolves } from '../initial/run-solves.js';
import { setInitialData } from '../initial/set-initial-data.js';
import { starConstants } from '../matter/complex/star-search.js';
import type { Clock, UnfinishedStep } from '../io/checkpoint/checkpoint.js';
import type { Hdf5Output } from '../io/hdf5/hdf5-output.js';
import type { TextOutput } from '../io/text-output.js';
import { gridName } from '../mesh/grid.js';
import { deepestGrids } from '../mesh/layout.js';
import type { ArrayOf } from '../mesh/inter-grid.js';
import { maximum } from '../parallel/team.js';
import type { Team } from '../parallel/team.js';
import { hasLevelsOnDemand, hasReachedFinalTime } from '../params/run-length.js';
import { loadCheckpoint } from './restart/checkpointing.js';
import { startingClock, ticked } from './clock.js';
import { clockAtCut } from './restart/cut-steps.js';
import { LapseSolver } from '../gauge/maximal/solver.js';
import { MassRecorder } from '../diagnostics/masses/recorder.js';
import type { Observer } from './observer.js';
import { observersOf } from './observers.js';
import type { Plan } from './plan.js';
import { Recorder } from '../diagnostics/fields/recorder.js';
import { Reporter } from './reporter.js';
import type { Results } from './reporter.js';
import type { RunOutcome } from './run-record.js';
import { Steering } from './steering.js';

/** What a worker has beside its team. Only the first has `text` and `hdf5`. */
export interface Surroundings {
  readonly text?: TextOutput;
  readonly hdf5?: Hdf5Output;
  /** Called after each cycle of the solves at the start, which it may end by throwing. */
  readonly duringInitialSolve?: () => void;
}

export class Simulation {
  readonly hierarchy: Hierarchy;
  readonly #recorders: RebuiltOnRegrid<Recorder[]>;
  readonly #intervals: readonly number[];
  readonly #observers: Readonly<Record<string, Observer>>;
  readonly #steering: Steering;
  readonly #lapse?: RebuiltOnRegrid<LapseSolver>;
  /** Iterations are steps of the finest level that there may be. */
  readonly #iterationsPerStep: number;
  readonly #text?: TextOutput;
  /** A step that an earlier job began, until this one goes on with it. */
  #stepToFinish?: UnfinishedStep;
  /** After the last whole step. */
  clock: Clock;
  /** The step that this job has cut short. It can take no more after that. */
  cutStep?: UnfinishedStep;

  constructor(
    { layout, grids, groups, kernels, risks, start, sourceFields, solves, masses }: Plan,
    team: Team,
    private readonly reporter = new Reporter(),
    { text, hdf5, duringInitialSolve }: Surroundings = {},
  ) {
    const hierarchy = new Hierarchy(layout, grids, team, kernels.evolution, kernels.fixedInterGrid, risks);
    const solveListener = { announce: (line: string): void => reporter.announce(line), afterCycle: duringInitialSolve };
    const sources: ArrayOf = (strip) => hierarchy.stateOf(strip).derivedArray(sourceFields.length);
    loadCheckpoint(hierarchy, start, sourceFields, sources);
    const solved = runSolves(hierarchy, solves, sources, solveListener);
    setInitialData(hierarchy, kernels.initial, sources, solved);
    this.hierarchy = hierarchy;
    this.clock = startingClock(start);
    this.#text = text;
    this.#stepToFinish = start.unfinishedStep;
    this.#intervals = groups.map(({ every }) => every);
    this.#recorders = new RebuiltOnRegrid(hierarchy, () =>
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
    this.#lapse = maximal && new RebuiltOnRegrid(hierarchy, () => new LapseSolver(hierarchy, maximal));

    if (start.isResumed) reporter.record((resumed?.results ?? {}) as Results);
    else {
      this.#lapse?.use((lapse) => lapse.solve(this.clock.time, hierarchy.timeStep(), true, solveListener));
      massRecorder.announce(this.clock, solved[starConstants.omega]);
    }
    this.#steering.begin(this.nextStep(), start.isResumed);
  }

  /** Why the run is over, if it is. */
  get outcome(): RunOutcome | undefined {
    const { params } = this.hierarchy.layout;
    if (this.#stepToFinish) return undefined;
    if (this.cutStep) return this.#endsAtOnce ? this.#steering.outcome : undefined;
    if (this.#steering.outcome) return this.#steering.outcome;
    if (hasReachedFinalTime(params, this.clock.time)) return 'tfinal';
    return this.clock.steps >= params.Nt ? 'steps' : undefined;
  }

  /** With levels on demand, the rest of a step of the base grid may cost more than all the run before it. */
  get #endsAtOnce(): boolean {
    return this.#steering.outcome !== undefined && hasLevelsOnDemand(this.hierarchy.layout.params);
  }

  /** The whole steps so far, and the time that the finest level has reached. */
  get position(): Pick<Clock, 'steps' | 'time'> {
    const unfinished = this.cutStep ?? this.#stepToFinish;
    return { steps: this.clock.steps, time: (unfinished ? clockAtCut(unfinished) : this.clock).time };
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

  /** Takes a step of the base grid, or the rest of one. `isToStop` is told the time reached, and may cut it short. */
  advance(isToStop: (time: number) => boolean = () => false): void {
    const { hierarchy, clock, reporter } = this;
    const { params } = hierarchy.layout;
    const from = this.#stepToFinish;
    this.#stepToFinish = undefined;
    const step = from ? stepFrom(clock.time, from.dt, params) : this.nextStep();
    if (params.savetimestep && !from) this.#text?.timeStep(step.time, step.dt);
    let cut: Cut | undefined;
    try {
      const afterTick = (tick: Tick): void => this.#afterTick(tick);
      const wantsCut = (at: Cut): boolean => this.#endsAtOnce || isToStop(step.time + shareBefore(at) * step.dt);
      cut = hierarchy.advance(step, { afterTick, wantsCut }, from);
    } finally {
      this.#steering.report();
    }
    if (cut) return this.#noteCut(cut, step);
    const { time, steps } = (this.clock = ticked(clock, step.dt));
    if (params.slicing !== 'maximal' && steps % params.maximalevery !== 0) return;
    this.#lapse?.use((lapse) => lapse.solve(time, step.dt, false, { announce: (line) => reporter.announce(line) }));
    this.#steering.afterLapseSolve(time);
  }

  #noteCut({ level, count }: Cut, { dt }: Step): void {
    const coarser = this.hierarchy.strips.map(({ grid }) => grid).filter((grid) => grid.level < level);
    this.cutStep = { clock: this.clock, dt, level, count, grids: coarser.map(gridName) };
  }

  #afterTick(tick: Tick): void {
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
  }

  /** A run that `stopwhen` has ended shows its last state in every file. Then the observers have their last word. */
  conclude(): void {
    if (this.#steering.outcome && this.#intervals.length > 0) this.#recordLastFrame();
    for (const observer of Object.values(this.#observers)) observer.conclude?.();
  }

  /** Writes the arrays that were not due at this time. */
  #recordLastFrame(): void {
    const { clock, cutStep } = this;
    const step = { ...this.nextStep(), time: this.position.time };
    const iteration = (clock.steps + (cutStep ? shareBefore(cutStep) : 0)) * this.#iterationsPerStep;
    const wasDue = (every: number, level: number): boolean =>
      cutStep ? every === 0 && level >= cutStep.level : every === 0 || clock.steps % every === 0;
    this.#recorders.use((recorders) => {
      for (const recorder of recorders) {
        const { level } = recorder;
        recorder.record((every) => !wasDue(every, level), { ...step, dt: step.dt / 2 ** level }, iteration);
      }
    });
  }

  /** Writes whatever is due at this step of the base grid. */
  record(): void {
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
