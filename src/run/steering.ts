/** What happens after each step of each level: punctures are tracked, peaks watched, and grids moved. */
import type { Tick } from '../evolve/hierarchy.js';
import type { Step } from '../evolve/stepper.js';
import type { Checkpoint, Clock } from '../io/checkpoint/checkpoint.js';
import type { Compiled } from '../kernel/compile.js';
import { gridsOf } from '../mesh/layout.js';
import type { Arrangement } from '../mesh/layout.js';
import type { Params } from '../params/table.js';
import { brief } from '../params/wording.js';
import { CentralRecorder } from '../diagnostics/central.js';
import { LevelDemand, startingDepth } from '../refinement/levels-on-demand.js';
import type { SavedDepth } from '../refinement/levels-on-demand.js';
import type { Observatory } from './observer.js';
import { PunctureTracks } from '../refinement/puncture-tracks.js';
import type { SavedTracks } from '../refinement/puncture-tracks.js';
import { stillEnds } from './run-record.js';
import type { RunOutcome } from './run-record.js';
import type { WatchPlan } from './watch-plan.js';
import { Watcher } from '../diagnostics/extrema/recorder.js';

const savedIn = (checkpoint?: Checkpoint): Partial<SavedDepth & SavedTracks> => checkpoint?.analysis.grids ?? {};

/** Where a run has its grids at the start. */
export const startingArrangement = (params: Params, checkpoint?: Checkpoint): Arrangement => ({
  depth: startingDepth(params, savedIn(checkpoint)),
  heights: savedIn(checkpoint).heights ?? {},
});

/** Every worker makes the same calls, and comes to the same outcome. */
export class Steering {
  /** The first item of `stopwhen` that has come about. */
  outcome?: RunOutcome;
  readonly #tracks: PunctureTracks;
  readonly #demand: LevelDemand;
  readonly #watcher?: Watcher;
  readonly #central?: CentralRecorder;

  constructor(
    private readonly observatory: Observatory,
    plan: Compiled<WatchPlan> | undefined,
    private readonly checkpoint?: Checkpoint,
  ) {
    this.#tracks = new PunctureTracks(observatory, savedIn(checkpoint));
    this.#demand = new LevelDemand(observatory, savedIn(checkpoint));
    this.#watcher = plan && new Watcher(observatory, plan.survey, checkpoint?.analysis.peaks);
    this.#central = plan && new CentralRecorder(observatory, plan.central, checkpoint?.analysis.central);
  }

  /** By their names in a checkpoint. */
  save(): Record<string, unknown> {
    const [peaks, central] = [this.#watcher?.save(), this.#central?.save()];
    return {
      grids: { ...this.#demand.save(), ...this.#tracks.save() },
      ...(peaks && { peaks }),
      ...(central && { central }),
      ...(this.outcome && { outcome: this.outcome }),
    };
  }

  notice(outcome: RunOutcome): void {
    if (this.observatory.hierarchy.layout.params.stopwhen.includes(outcome)) this.outcome ??= outcome;
  }

  /** Takes the first look, unless a resumed run has had it. */
  begin(step: Step, isResumed: boolean): void {
    const { hierarchy, reporter } = this.observatory;
    const wasWatched = this.checkpoint?.analysis.peaks !== undefined;
    if (!this.checkpoint) this.#tracks.checkStart();
    else if (this.#watcher && !wasWatched && step.time > 0)
      reporter.warn(
        `note: the checkpoint has no peaks or central proper time, so they count from t = ${brief(step.time)}.`,
      );
    const outcome = this.checkpoint?.analysis.outcome as RunOutcome | undefined;
    if (isResumed && outcome && stillEnds(outcome, this.checkpoint?.parameters ?? {}, hierarchy.layout.params))
      this.outcome = outcome;
    if (isResumed && wasWatched) return;
    hierarchy.interGrid.levels.forEach((_, level) => {
      this.#central?.afterStep(level, { ...step, dt: step.dt / 2 ** level }, true);
      const seen = this.#watcher?.look(level);
      if (seen && !this.checkpoint) this.#demand.checkStart(level, seen.cells);
    });
  }

  afterTick({ level, step, count }: Tick, { steps }: Clock): void {
    const { hierarchy } = this.observatory;
    const { params } = hierarchy.layout;
    const [{ watchevery }, { depth }] = [params, this.#demand];
    const isDue = watchevery > 0 && ((steps % watchevery) * 2 ** level + count) % watchevery === 0;
    this.#tracks.advance(level, step.time, step.dt);
    this.#central?.afterStep(level, step, isDue);
    if (isDue) this.#look(level, step.time);
    if (this.#demand.depth === depth && !this.#tracks.movesAbove(level)) return;
    const arrangement = { depth: this.#demand.depth, heights: this.#tracks.save().heights };
    hierarchy.regrid(level + 1, gridsOf(params, arrangement, level + 1));
  }

  afterLapseSolve(time: number): void {
    const { slicing, stopwhen } = this.observatory.hierarchy.layout.params;
    if (slicing === 'maximal' && stopwhen.includes('collapse') && this.#watcher?.confirmsCollapse(time))
      this.notice('collapse');
  }

  /** Between steps of the base grid. */
  write({ time }: Clock): void {
    this.#tracks.write(time);
    this.#demand.write(time);
  }

  /** Passes its figures on to run.json. */
  report(): void {
    const central = this.#central && { central_time: this.#central.properTime };
    const results = { ...this.#tracks.results, ...this.#demand.results, ...this.#watcher?.results, ...central };
    if (Object.keys(results).length > 0) this.observatory.reporter.record(results);
  }

  #look(level: number, time: number): void {
    if (!this.#watcher) return;
    const seen = this.#watcher.look(level);
    for (const outcome of this.#watcher.outcomesAt(seen)) this.notice(outcome);
    this.#demand.adapt(level, seen.cells, time);
    if (this.#demand.isExhausted) this.notice('unresolved');
  }
}
