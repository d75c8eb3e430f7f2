/** One worker's part of a run. All the workers make the same calls in the same order. */
import { Hierarchy, shareBefore, shortenedTicks } from '../evolve/hierarchy.js';
import type { Cut, Tick } from '../evolve/hierarchy.js';
import { stepFrom } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import { runSolves } from '../initial/run-solves.js';
import { setInitialData } from '../initial/set-initial-data.js';
import type { Clock, UnfinishedStep } from '../io/checkpoint/checkpoint.js';
import { gridName } from '../mesh/grid.js';
import type { ArrayOf } from '../mesh/inter-grid.js';
import type { CallbackEvent, Results, RunContext } from '../model/callback.js';
import type { Team } from '../parallel/team.js';
import { hasLevelsOnDemand, hasReachedFinalTime, mayEndStepEarly } from '../params/run-length.js';
import { registryWith } from '../plugins/load.js';
import { timed } from '../timers.js';
import { Callbacks } from './callbacks.js';
import { startingClock, ticked } from './clock.js';
import { HealthLedger } from './health-ledger.js';
import type { SavedHealth } from './health-ledger.js';
import type { Plan } from './plan.js';
import { Reporter } from './reporter.js';
import { loadCheckpoint } from './restart/checkpointing.js';
import { clockAtCut } from './restart/cut-steps.js';
import type { RunOutcome } from './run-record.js';

/** What a worker has beside its team. */
export type Surroundings = Pick<RunContext, 'text' | 'hdf5' | 'duringInitialSolve'>;

export class Simulation {
  readonly hierarchy: Hierarchy;
  readonly #callbacks: Callbacks;
  /** A step that an earlier job began, until this one goes on with it. */
  #stepToFinish?: UnfinishedStep;
  /** After the last whole step. */
  clock: Clock;
  /** The step that this job has cut short. It can take no more after that. */
  cutStep?: UnfinishedStep;

  /** Sets the fields, from the initial data or from a checkpoint, and starts the callbacks. */
  constructor(
    { layout, grids, kernels, risks, start, plugins }: Plan,
    team: Team,
    private readonly reporter = new Reporter(),
    private readonly surroundings: Surroundings = {},
  ) {
    const { params } = layout;
    const { initial } = kernels;
    const registry = registryWith(plugins);
    const hierarchy = new Hierarchy(layout, grids, team, kernels.evolution, kernels.fixedInterGrid, risks);
    const sources: ArrayOf = (strip) => hierarchy.stateOf(strip).derivedArray(initial.sourceFields.length);
    loadCheckpoint(hierarchy, start, initial.sourceFields, sources);
    const solved = runSolves(hierarchy, initial.solves, registry.family(params), sources, {
      announce: (line) => reporter.announce(line),
      afterCycle: surroundings.duringInitialSolve,
    });
    setInitialData(hierarchy, initial.kernels, sources, solved);
    this.hierarchy = hierarchy;
    this.clock = startingClock(start);
    this.#stepToFinish = start.unfinishedStep;

    const { checkpoint, isResumed } = start;
    if (isResumed) reporter.record((checkpoint?.analysis.results ?? {}) as Results);
    // Data keep their faults, so a new run from a checkpoint takes them over too.
    reporter.ledger = new HealthLedger(checkpoint?.analysis.verdict as SavedHealth | undefined);
    const context: RunContext = {
      ...surroundings,
      params,
      registry,
      hierarchy,
      reporter,
      found: { horizons: [] },
      startClock: this.clock,
      checkpoint,
      isResumed,
      solved,
      nextStep: () => this.nextStep(),
    };
    this.#callbacks = new Callbacks(context, kernels.callbacks);
  }

  /** The names of the modules whose callbacks are at work. */
  get callbackModules(): readonly string[] {
    return this.#callbacks.modules;
  }

  /** Why the run is over, if it is. */
  get outcome(): RunOutcome | undefined {
    const { params } = this.hierarchy.layout;
    const { stopReason } = this.#callbacks;
    if (this.#stepToFinish) return undefined;
    if (this.cutStep) return this.#endsAtOnce ? stopReason : undefined;
    if (stopReason) return stopReason;
    if (hasReachedFinalTime(params, this.clock.time)) return 'tfinal';
    return this.clock.steps >= params.Nt ? 'steps' : undefined;
  }

  /** With levels on demand, the rest of a step of the base grid may cost more than all the run before it. */
  get #endsAtOnce(): boolean {
    return this.#callbacks.stopReason !== undefined && hasLevelsOnDemand(this.hierarchy.layout.params);
  }

  /** The whole steps so far, and the time that the finest level has reached. */
  get position(): Pick<Clock, 'steps' | 'time'> {
    const unfinished = this.cutStep ?? this.#stepToFinish;
    return { steps: this.clock.steps, time: (unfinished ? clockAtCut(unfinished) : this.clock).time };
  }

  /** What a checkpoint must hold beside the fields. */
  analysisState(): Record<string, unknown> {
    return { results: this.reporter.results, verdict: this.reporter.ledger.state, ...this.#callbacks.save() };
  }

  /** The step of the base grid that comes next. */
  nextStep(): Step {
    return stepFrom(this.clock.time, this.hierarchy.timeStep(), this.hierarchy.layout.params);
  }

  /** Takes a step of the base grid, or the rest of one. `isToStop` is told the time reached, and may cut it short. */
  advance(isToStop: (time: number) => boolean = () => false): void {
    const { hierarchy, clock } = this;
    const { params } = hierarchy.layout;
    const from = this.#stepToFinish;
    this.#stepToFinish = undefined;
    const step = from ? stepFrom(clock.time, from.dt, params) : this.nextStep();
    const mayEndEarly = mayEndStepEarly(params);
    if (params.savetimestep && !from && !mayEndEarly) this.surroundings.text?.timeStep(step.time, step.dt);
    const afterTick = (tick: Tick): void => this.#callbacks.afterLevelStep({ ...tick, steps: clock.steps });
    let isOutrun = false;
    const wantsCut = (at: Cut): boolean => {
      isOutrun = !this.#endsAtOnce && hierarchy.hasOutrun(step, at);
      return isOutrun || this.#endsAtOnce || isToStop(step.time + shareBefore(at) * step.dt);
    };
    // All of a step that has no timer of its own goes to filling ghost zones and restricting.
    const cut = timed('transfers', () => hierarchy.advance(step, { afterTick, wantsCut }, from));
    if (cut && !isOutrun) return this.#noteCut(cut, step);
    if (cut) for (const tick of shortenedTicks(step, cut)) afterTick(tick);
    const dt = cut ? shareBefore(cut) * step.dt : step.dt;
    if (params.savetimestep && mayEndEarly) this.surroundings.text?.timeStep(step.time, dt);
    this.clock = ticked(clock, dt);
    this.#callbacks.afterStep(this.#stepEvent(), 'changing');
  }

  /** Runs the callbacks that look at the fields and are due: at the start, or after a step of the base grid. */
  record(): void {
    this.#callbacks.afterStep(this.#stepEvent(), 'looking');
  }

  /** Gives the callbacks their last word, once the run is over. */
  conclude(): void {
    this.#callbacks.finish({
      ...this.position,
      isStopped: this.#callbacks.stopReason !== undefined,
      cut: this.cutStep,
    });
  }

  #stepEvent(): CallbackEvent {
    const { steps, time, epoch } = this.clock;
    return { level: 0, step: stepFrom(time, epoch.dt, this.hierarchy.layout.params), steps, count: 0 };
  }

  #noteCut({ level, count }: Cut, { dt }: Step): void {
    const coarser = this.hierarchy.strips.map(({ grid }) => grid).filter((grid) => grid.level < level);
    this.cutStep = { clock: this.clock, dt, level, count, grids: coarser.map(gridName) };
  }
}
