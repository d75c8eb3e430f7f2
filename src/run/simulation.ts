/** One worker's part of a run. All the workers make the same calls in the same order. */
import { GridState } from '../evolve/grid-state.js';
import { Stepper } from '../evolve/stepper.js';
import { setInitialData } from '../initial/set-initial-data.js';
import type { TextOutput } from '../io/text-output.js';
import type { Team } from '../parallel/team.js';
import type { Plan } from './plan.js';
import { Recorder } from './recorder.js';

export class Simulation {
  readonly state: GridState;
  readonly stepper: Stepper;
  readonly #recorder: Recorder;
  steps = 0;
  time = 0;

  /** Only the first worker has `text`. */
  constructor(
    { layout, grid, groups, kernels, risks }: Plan,
    team: Team,
    private readonly text?: TextOutput,
  ) {
    this.state = new GridState(layout, grid, team);
    this.stepper = new Stepper(this.state, kernels.evolution, risks);
    this.#recorder = new Recorder(this.state, groups, kernels, text);
    setInitialData(this.state, kernels.initial, this.stepper.halo);
  }

  advance(): void {
    const { adjuststep, savetimestep } = this.state.layout.params;
    const dt = this.stepper.timeStep();
    if (savetimestep) this.text?.timeStep(this.time, dt);
    this.stepper.step(this.time, dt);
    this.steps++;
    // A product gathers no rounding over a long run.
    this.time = adjuststep ? this.time + dt : this.steps * dt;
  }

  /** Writes whatever is due at this step. */
  record(): void {
    this.#recorder.record((every) => every === 0 || this.steps % every === 0, this.time, this.stepper.timeStep());
  }
}
