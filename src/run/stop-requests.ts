/** How the workers learn, all at the same point, that a run is to stop. */
import { Failure } from '../failure.js';
import { maximum } from '../parallel/team.js';
import type { Team } from '../parallel/team.js';

export interface StopConditions {
  /** Shared with the main thread, which sets it to ask for a stop. */
  readonly stopRequest: Int32Array;
  /** The age of the process, in seconds, at which to stop. */
  readonly walltime: number;
}

/** Points times steps on each worker: about a twentieth of a second. Asking takes an exchange among all of them. */
const workBetweenLooks = 1e5;
/** A solve that ends within so many seconds of a request is worth the wait, since a checkpoint keeps its result. */
const solveGrace = 2;

/** Every worker makes the same calls. `work` is the points times steps that this process has done. */
export class StopRequests {
  #workAtLastLook = 0;
  #firstSeenAt = Infinity;

  /** `beforeLook` may end the run by throwing. */
  constructor(
    private readonly team: Team,
    private readonly conditions: StopConditions,
    private readonly beforeLook: () => void,
  ) {}

  get isOutOfTime(): boolean {
    return process.uptime() >= this.conditions.walltime;
  }

  /** The wall time counts only once some work is done, or a job that resubmits itself might never get anywhere. */
  betweenSteps(work: number): boolean {
    this.beforeLook();
    this.#workAtLastLook = work;
    return this.#onAnyWorker(this.#isRequested || (work > 0 && this.isOutOfTime));
  }

  withinStep(work: number): boolean {
    return work - this.#workAtLastLook >= workBetweenLooks * this.team.size && this.betweenSteps(work);
  }

  /** Before the first step there is nothing to save, so this throws. */
  duringInitialSolve(): void {
    if (this.#isRequested) this.#firstSeenAt = Math.min(this.#firstSeenAt, process.uptime());
    if (!this.#onAnyWorker(process.uptime() > this.#firstSeenAt + solveGrace)) return;
    const remedy = 'The next start solves for them again, so allow it more time.';
    throw new Failure('interrupted', `Interrupted before the initial data were found, with no checkpoint. ${remedy}`);
  }

  get #isRequested(): boolean {
    return Atomics.load(this.conditions.stopRequest, 0) > 0;
  }

  #onAnyWorker(isSo: boolean): boolean {
    return maximum(this.team, Number(isSo)) > 0;
  }
}
