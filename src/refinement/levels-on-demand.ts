/** Decides how many levels there should be about the origin. */
import type { Results, RunContext } from '../model/callback.js';
import type { Finding } from '../model/health.js';
import type { Params } from '../params/core.js';
import { hasLevelsOnDemand, lastingLevels } from '../params/run-length.js';
import type { RefinementParams } from './parameters.js';
import { brief } from '../params/wording.js';
import type { Indication } from './indicator.js';

export interface SavedDepth {
  readonly depth: number;
  readonly mostLevels: number;
  /** The fewest cells that the last level allowed has had, once they were too few. */
  readonly shortOfCells?: number;
  /** Only without `refineinside`. */
  readonly hasCollapsed?: true;
}

/** A level is dropped when its parent has this many times the cells that it needs, so that it does not come and go. */
const spareCells = 1.5;

/** A lapse below this marks a black hole. Data that are just short of collapse bring it down to about 0.1. */
const collapsedLapse = 0.05;

/** No scalar pulse that goes on to disperse has a lapse this low, even at eight digits from the threshold. */
const lapseOfNoReturn = 0.01;

export const startingDepth = (params: Params, { depth = params.Nl0 }: Partial<SavedDepth>): number =>
  Math.max(lastingLevels(params), Math.min(Math.max(params.Nl0, params.Nl0max), depth));

/** Each `cells` is those in the shortest length of curvature on a level, within the space of the next. */
export class LevelsOnDemand {
  depth: number;
  /** Whether a level beyond `Nl0max` has been needed. */
  isExhausted = false;
  readonly #params: RefinementParams;
  #mostLevels: number;
  #shortOfCells?: number;
  #hasCollapsed?: true;

  constructor(
    private readonly context: RunContext<RefinementParams>,
    saved: Partial<SavedDepth>,
  ) {
    this.#params = context.params;
    this.depth = startingDepth(this.#params, saved);
    this.#mostLevels = saved.mostLevels ?? this.depth;
    this.#shortOfCells = saved.shortOfCells;
    this.#hasCollapsed = this.#params.refineinside ? undefined : saved.hasCollapsed;
  }

  get results(): Results {
    return hasLevelsOnDemand(this.#params) ? { most_levels: this.#mostLevels } : {};
  }

  save(): SavedDepth {
    return {
      depth: this.depth,
      mostLevels: this.#mostLevels,
      shortOfCells: this.#shortOfCells,
      hasCollapsed: this.#hasCollapsed,
    };
  }

  /** The cells that count. */
  cellsOf({ cells, cellsOutside, leastLapse }: Indication): number {
    if (!this.#params.refineinside && leastLapse < lapseOfNoReturn) this.#hasCollapsed = true;
    return this.#hasCollapsed ? cellsOutside : cells;
  }

  write(time: number): void {
    if (hasLevelsOnDemand(this.#params)) this.context.text?.preciseSeries('levels.tl', 'levels.tl', time, this.depth);
  }

  checkStart(level: number, cells: number): void {
    if (cells < Infinity) this.context.reporter.judge(0, this.#finding(cells, 'Raise Nl0.'));
    if (!this.#needsMore(level, cells)) return;
    this.context.reporter.warn(
      `warning: at the start, ${this.#shortfall(cells)}. Later levels only interpolate the initial data, so raise Nl0.`,
    );
  }

  adapt(level: number, cells: number, time: number): void {
    const { Nl0max, refinecells } = this.#params;
    if (level === this.depth - 1 && level >= lastingLevels(this.#params) && cells > spareCells * refinecells)
      return this.#setDepth(level, time);
    if (!this.#needsMore(level, cells)) return;
    if (level < Nl0max) return this.#setDepth(level + 1, time);
    const problem = `at t = ${brief(time)}, Nl0max = ${Nl0max} levels are not enough: ${this.#shortfall(cells)}`;
    if (!this.isExhausted)
      this.context.reporter.warn(`warning: ${problem}. Raise Nl0max, unless a black hole has formed.`);
    this.isExhausted = true;
    this.#shortOfCells = Math.min(cells, this.#shortOfCells ?? cells);
    this.context.reporter.judge(time, { ...this.#finding(cells, ''), isProvisional: true });
  }

  /** A black hole asks for ever more levels, and has checks of its own. So a lack of them is judged only at the end. */
  conclude(time: number): void {
    const { reporter, found } = this.context;
    const hasHole = found.horizons.length > 0 || reporter.results.least_lapse < collapsedLapse;
    if (this.#shortOfCells !== undefined && !hasHole)
      reporter.judge(time, this.#finding(this.#shortOfCells, 'Raise Nl0max.'));
  }

  #finding(cells: number, remedy: string): Finding {
    const limit = this.#params.refinecells;
    const message = `the shortest length of curvature spanned only ${brief(cells, 3)} cells, and refinecells is ${limit}.`;
    return {
      check: 'levels',
      figure: cells,
      limit,
      isLowerLimit: true,
      isTold: true,
      explain: () => ({ message, remedy }),
    };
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
