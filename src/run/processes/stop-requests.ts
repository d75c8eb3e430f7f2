/** How the workers learn, all at the same point, that a run is to stop. */
import { Failure } from '../../failure.js';
import { maximum } from '../../parallel/team.js';
import type { Team } from '../../parallel/team.js';

export interface StopConditions {
  /** Shared with the main thread, which sets it to ask for a stop. */
  readonly stopRequest: Int32Array;
  /** The age of the process, in seconds, at which to stop. */
  readonly walltime: number;
}

/** A look takes an exchange among all the workers, so within a step they take one only this often. */
const secondsBetweenLooks = 0.05;
/** Points times steps that a job does before the wall time may cut a step short. */
const leastWork = 1e5;
/** A solve that ends within so many seconds of a request is worth the wait, since a checkpoint keeps its result. */
const solveGrace = 2;

/** Every worker makes the same calls. `work` is the points times steps that this process has done. */
export class StopRequests {
  #lastLook = { work: 0, seconds: process.uptime() };
  /** Clocks differ between workers, so they agree on the work after which to look again. */
  #workBetweenLooks = 0;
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
    return this.#look(work, work > 0);
  }

  withinStep(work: number): boolean {
    return work - this.#lastLook.work > this.#workBetweenLooks && this.#look(work, work >= leastWork);
  }

  #look(work: number, countsWalltime: boolean): boolean {
    this.beforeLook();
    const now = { work, seconds: process.uptime() };
    const workDone = work - this.#lastLook.work;
    const secondsForOne = (now.seconds - this.#lastLook.seconds) / Math.max(1, workDone);
    this.#lastLook = now;
    // One exchange carries both the slowest worker's pace and the answer.
    const isToStop = this.#isRequested || (countsWalltime && this.isOutOfTime);
    const slowest = maximum(this.team, isToStop ? Infinity : secondsForOne);
    // The interval grows only gradually, since the next level may write far more.
    this.#workBetweenLooks = Math.min(2 * workDone, secondsBetweenLooks / slowest);
    return slowest === Infinity;
  }

  /** Before the first step there is nothing to save, so this throws. */
  duringInitialSolve(): void {
    if (this.#isRequested) this.#firstSeenAt = Math.min(this.#firstSeenAt, process.uptime());
    if (maximum(this.team, process.uptime() - this.#firstSeenAt) < solveGrace) return;
    const remedy = 'The next start solves for them again, so allow it more time.';
    throw new Failure('interrupted', `Interrupted before the initial data were found, with no checkpoint. ${remedy}`);
  }

  get #isRequested(): boolean {
    return Atomics.load(this.conditions.stopRequest, 0) > 0;
  }
}
