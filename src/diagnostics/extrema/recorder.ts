/** Keeps the peaks of a run, and tells from them when it has collapsed or dispersed. */
import type { Results, RunContext, StopReason } from '../../model/callback.js';
import { isVacuum } from '../../params/core/selectors.js';
import type { ExtremaParams } from './parameters.js';
import { extremaOn } from './kernel.js';
import type { Extrema } from './kernel.js';
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import type { CompiledKernel } from '../../kernel/load.js';
import { brief } from '../../params/wording.js';

interface Memory {
  readonly peaks: Extrema;
  /** For each level, the peak of the density, or in vacuum of the curvature, when it was last measured. */
  readonly strengths: readonly number[];
}

export class ExtremaRecorder {
  readonly #finders: RebuiltOnRegrid<(() => Extrema)[]>;
  #peaks: Extrema;
  readonly #strengths: number[];
  #hasWarned = false;

  constructor(
    private readonly context: RunContext<ExtremaParams>,
    private readonly kernel: CompiledKernel,
    saved: unknown,
  ) {
    const { peaks, strengths = [] } = (saved ?? {}) as Partial<Memory>;
    this.#finders = new RebuiltOnRegrid(context.hierarchy, () => []);
    this.#peaks = peaks ?? { kretschmann: 0, density: 0, leastLapse: Infinity };
    this.#strengths = [...strengths];
  }

  get results(): Results {
    const { kretschmann, density, leastLapse } = this.#peaks;
    return { peak_kretschmann: kretschmann, peak_density: density, least_lapse: leastLapse };
  }

  save(): Memory {
    return { peaks: this.#peaks, strengths: this.#strengths };
  }

  /**
   * Measures a level's extrema, and updates the peaks. Every worker must call this, when the level has finished a step.
   */
  measure(level: number): Extrema {
    const { hierarchy } = this.context;
    const seen = this.#extremaOf(level);
    this.#peaks = {
      kretschmann: Math.max(this.#peaks.kretschmann, seen.kretschmann),
      density: Math.max(this.#peaks.density, seen.density),
      leastLapse: Math.min(this.#peaks.leastLapse, seen.leastLapse),
    };
    // The peak of a level that has been dropped still counts until its parent is measured as the finest.
    if (level === hierarchy.interGrid.levels.length - 1) this.#strengths.splice(level);
    while (this.#strengths.length < level) this.#strengths.push(0);
    this.#strengths[level] = this.#strengthOf(seen);
    return seen;
  }

  /** Which reasons to stop have come about, given what `measure` has just returned. */
  stopReasons({ leastLapse }: Extrema): StopReason[] {
    const { stoplapse, stopfraction } = this.context.params;
    const hasDispersed = Math.max(...this.#strengths) < stopfraction * this.#strengthOf(this.#peaks);
    const hasCollapsed = leastLapse < stoplapse && !this.context.hierarchy.layout.gauge.isLapseSolved;
    return [...(hasCollapsed ? ['collapse' as const] : []), ...(hasDispersed ? ['dispersal' as const] : [])];
  }

  /**
   * Every worker calls this after a solve for the maximal lapse. Between solves that lapse is extrapolated, and may
   * overshoot, so a collapse counts only once a solve confirms it.
   */
  confirmsCollapse(time: number): boolean {
    const { hierarchy, reporter } = this.context;
    const { stoplapse } = this.context.params;
    const { leastLapse } = this.#peaks;
    if (leastLapse >= stoplapse) return false;
    const solved = Math.min(...hierarchy.interGrid.levels.map((_, level) => this.#extremaOf(level).leastLapse));
    if (solved < stoplapse) return true;
    if (!this.#hasWarned && solved > 2 * stoplapse) {
      const problem = `the lapse fell to ${brief(leastLapse, 3)} between solves, but at t = ${brief(time)} the maximal lapse is at least ${brief(solved, 3)}`;
      reporter.warn(`warning: ${problem}. That is no collapse: the solves are too far apart. Lower dtfac.`);
      this.#hasWarned = true;
    }
    return false;
  }

  #extremaOf(level: number): Extrema {
    const { hierarchy } = this.context;
    return this.#finders.use((finders) => (finders[level] ??= extremaOn(hierarchy, this.kernel, level))());
  }

  /** The density if there is matter. Curvature is used only in vacuum, since violated constraints leave some behind. */
  #strengthOf({ kretschmann, density }: Extrema): number {
    return isVacuum(this.context.params) ? Math.sqrt(Math.max(0, kretschmann)) : density;
  }
}
