/** One worker's part of a run. All the workers make the same calls in the same order. */
import { Hierarchy } from '../evolve/hierarchy.js';
import { stepFrom } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import { setInitialData } from '../initial/set-initial-data.js';
import type { Clock } from '../io/checkpoint/checkpoint.js';
import type { TextOutput } from '../io/text-output.js';
import type { ArrayOf } from '../mesh/links.js';
import type { Team } from '../parallel/team.js';
import { loadCheckpoint } from './checkpointing.js';
import { startingClock, ticked } from './clock.js';
import type { Plan } from './plan.js';
import { Recorder } from './recorder.js';

export class Simulation {
  readonly hierarchy: Hierarchy;
  readonly #recorders: readonly Recorder[];
  clock: Clock;

  /** Only the first worker has `text`. */
  constructor(
    { layout, grids, groups, kernels, risks, start, savedFields }: Plan,
    team: Team,
    private readonly text?: TextOutput,
  ) {
    const hierarchy = new Hierarchy(layout, grids, team, kernels.evolution, risks);
    const sources: ArrayOf = (strip) => hierarchy.stateOf(strip).derivedArray(savedFields.length);
    if (start.checkpoint) loadCheckpoint(hierarchy, start.checkpoint, savedFields, sources);
    setInitialData(hierarchy, kernels.initial, sources);
    this.hierarchy = hierarchy;
    this.clock = startingClock(start);
    this.#recorders = hierarchy.states.map((state) => new Recorder(state, groups, kernels, text));
  }

  /** The step of the base grid that comes next. */
  nextStep(): Step {
    return stepFrom(this.clock.time, this.hierarchy.timeStep(), this.hierarchy.layout.params);
  }

  advance(): void {
    const step = this.nextStep();
    if (this.hierarchy.layout.params.savetimestep) this.text?.timeStep(step.time, step.dt);
    this.hierarchy.advance(step, (level, fine) => {
      for (const recorder of this.#recorders) {
        if (recorder.level === level) recorder.record((every) => every === 0, { ...fine, time: fine.time + fine.dt });
      }
    });
    this.clock = ticked(this.clock, step.dt);
  }

  /** Writes whatever is due at this step of the base grid. */
  record(): void {
    const { steps } = this.clock;
    const step = this.nextStep();
    for (const recorder of this.#recorders) {
      // Finer levels write their every step as they take it.
      const isDue = (every: number): boolean =>
        every === 0 ? recorder.level === 0 || steps === 0 : steps % every === 0;
      recorder.record(isDue, { ...step, dt: step.dt / 2 ** recorder.level });
    }
  }
}
