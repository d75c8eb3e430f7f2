/** Decides how many levels there should be about the origin. */
import type { Results, RunContext } from '../model/callback.js';
import type { Params } from '../params/core.js';
import { hasLevelsOnDemand } from '../params/run-length.js';
import type { RefinementParams } from './parameters.js';
import { brief } from '../params/wording.js';

export interface SavedDepth {
  readonly depth: number;
  readonly mostLevels: number;
}

/** A level is dropped when its parent has this many times the cells that it needs, so that it does not come and go. */
const spareCells = 1.5;

export const startingDepth = ({ Nl0, Nl0max }: Params, { depth = Nl0 }: Partial<SavedDepth>): number =>
  Math.max(Nl0, Math.min(Nl0max, depth));

/** Each `cells` is those in the shortest length of curvature on a level, within the space of the next. */
export class LevelsOnDemand {
  depth: number;
  /** Whether a level beyond `Nl0max` has been needed. */
  isExhausted = false;
  readonly #params: RefinementParams;
  #mostLevels: number;

  constructor(
    private readonly context: RunContext<RefinementParams>,
    saved: Partial<SavedDepth>,
  ) {
    this.#params = context.params;
    this.depth = startingDepth(this.#params, saved);
    this.#mostLevels = saved.mostLevels ?? this.depth;
  }

  get results(): Results {
    return hasLevelsOnDemand(this.#params) ? { most_levels: this.#mostLevels } : {};
  }

  save(): SavedDepth {
    return { depth: this.depth, mostLevels: this.#mostLevels };
  }

  write(time: number): void {
    if (hasLevelsOnDemand(this.#params)) this.context.text?.preciseSeries('levels.tl', 'levels.tl', time, this.depth);
  }

  checkStart(level: number, cells: number): void {
    if (!this.#needsMore(level, cells)) return;
    this.context.reporter.warn(
      `warning: at the start, ${this.#shortfall(cells)}. Later levels only interpolate the initial data, so raise Nl0.`,
    );
  }

  adapt(level: number, cells: number, time: number): void {
    const { Nl0, Nl0max, refinecells } = this.#params;
    if (level === this.depth - 1 && level >= Nl0 && cells > spareCells * refinecells)
      return this.#setDepth(level, time);
    if (!this.#needsMore(level, cells)) return;
    if (level < Nl0max) return this.#setDepth(level + 1, time);
    const problem = `at t = ${brief(time)}, Nl0max = ${Nl0max} levels are not enough: ${this.#shortfall(cells)}`;
    if (!this.isExhausted)
      this.context.reporter.warn(`warning: ${problem}. Raise Nl0max, unless a black hole has formed.`);
    this.isExhausted = true;
  }

  #needsMore(level: number, cells: number): boolean {
    return hasLevelsOnDemand(this.#params) && level === this.depth && cells < this.#params.refinecells;
  }

  #shortfall(cells: number): string {
    return `the shortest length of curvature spans ${brief(cells, 3)} cells of level ${this.depth}, and refinecells is ${this.#params.refinecells}`;
  }

  #setDepth(depth: number, time: number): void {
    [this.depth, this.#mostLevels] = [depth, Math.max(depth, this.#mostLevels)];
    this.write(time);
  }
}
