/** One worker's part of a run. All the workers make the same calls in the same order. */
import { Hierarchy } from '../evolve/hierarchy.js';
import { stepFrom } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import { runSolves } from '../initial/run-solves.js';
import { setInitialData } from '../initial/set-initial-data.js';
import { starUniforms } from '../initial/star-search.js';
import type { Clock } from '../io/checkpoint/checkpoint.js';
import type { Hdf5Output } from '../io/hdf5/hdf5-output.js';
import type { TextOutput } from '../io/text-output.js';
import type { ArrayOf } from '../mesh/links.js';
import type { Team } from '../parallel/team.js';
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

export class Simulation {
  readonly hierarchy: Hierarchy;
  readonly #recorders: readonly Recorder[];
  readonly #observers: Readonly<Record<string, Observer>>;
  readonly #lapse?: LapseSolver;
  /** Iterations are steps of the finest level. */
  readonly #iterationsPerStep: number;
  clock: Clock;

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
    this.#recorders = hierarchy.states.map((state) => new Recorder(state, groups, kernels, text, hdf5));
    this.#iterationsPerStep = 2 ** Math.max(...grids.map(({ level }) => level));
    const observatory = { hierarchy, text, reporter };
    const massRecorder = new MassRecorder(observatory, masses);
    this.#observers = { masses: massRecorder, ...observersOf(observatory, kernels.observers, start) };
    this.#lapse = kernels.maximal && new LapseSolver(hierarchy, kernels.maximal, announce);

    if (start.isResumed) {
      reporter.record((start.checkpoint?.analysis.results ?? {}) as Results);
      return;
    }
    this.#lapse?.solve(this.clock.time, hierarchy.timeStep(), true);
    massRecorder.announce(solved[starUniforms.omega]);
  }

  /** What a checkpoint must hold beside the fields. */
  analysisState(): Record<string, unknown> {
    const saved = Object.entries(this.#observers).flatMap(([name, observer]) =>
      observer.save ? [[name, observer.save()] as const] : [],
    );
    return { results: this.reporter.results, ...Object.fromEntries(saved) };
  }

  /** The step of the base grid that comes next. */
  nextStep(): Step {
    return stepFrom(this.clock.time, this.hierarchy.timeStep(), this.hierarchy.layout.params);
  }

  advance(): void {
    const step = this.nextStep();
    if (this.hierarchy.layout.params.savetimestep) this.text?.timeStep(step.time, step.dt);
    this.hierarchy.advance(step, (level, fine) => {
      const time = fine.time + fine.dt;
      const iteration = Math.round((this.clock.steps + (time - step.time) / step.dt) * this.#iterationsPerStep);
      for (const recorder of this.#recorders) {
        if (recorder.level === level) recorder.record((every) => every === 0, { ...fine, time }, iteration);
      }
    });
    this.clock = ticked(this.clock, step.dt);
    if (this.#lapse?.isDueAfter(this.clock.steps)) this.#lapse.solve(this.clock.time, step.dt, false);
  }

  /** Writes whatever is due at this step of the base grid. */
  record(): void {
    const { steps } = this.clock;
    const step = this.nextStep();
    for (const observer of Object.values(this.#observers)) observer.observe(this.clock);
    for (const recorder of this.#recorders) {
      // Finer levels write their every step as they take it.
      const isDue = (every: number): boolean =>
        every === 0 ? recorder.level === 0 || steps === 0 : steps % every === 0;
      recorder.record(isDue, { ...step, dt: step.dt / 2 ** recorder.level }, steps * this.#iterationsPerStep);
    }
  }
}
