/** Keeps the peaks of a run, and tells from them when it has collapsed or dispersed. */
import { surveyOf } from './kernel.js';
import type { Extremes } from './kernel.js';
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import type { CompiledKernel } from '../../kernel/load.js';
import { isVacuum } from '../../params/matter-rules.js';
import { brief } from '../../params/wording.js';
import type { Observatory } from '../../run/observer.js';
import type { Results } from '../../run/reporter.js';
import type { RunOutcome } from '../../run/run-record.js';

interface Memory {
  readonly peaks: Omit<Extremes, 'cells'>;
  /** By level: the density, or in vacuum the curvature, at the last look. */
  readonly strengths: readonly number[];
}

export class Watcher {
  readonly #surveys: RebuiltOnRegrid<(() => Extremes)[]>;
  #peaks: Memory['peaks'];
  readonly #strengths: number[];
  #hasWarned = false;

  constructor(
    private readonly observatory: Observatory,
    private readonly kernel: CompiledKernel,
    saved: unknown,
  ) {
    const { peaks, strengths = [] } = (saved ?? {}) as Partial<Memory>;
    this.#surveys = new RebuiltOnRegrid(observatory.hierarchy, () => []);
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

  /** Every worker calls this, when the level has finished a step. */
  look(level: number): Extremes {
    const { hierarchy } = this.observatory;
    const seen = this.#survey(level);
    this.#peaks = {
      kretschmann: Math.max(this.#peaks.kretschmann, seen.kretschmann),
      density: Math.max(this.#peaks.density, seen.density),
      leastLapse: Math.min(this.#peaks.leastLapse, seen.leastLapse),
    };
    // What a dropped level held counts until its parent has been looked at whole.
    if (level === hierarchy.interGrid.levels.length - 1) this.#strengths.splice(level);
    while (this.#strengths.length < level) this.#strengths.push(0);
    this.#strengths[level] = this.#strengthOf(seen);
    return seen;
  }

  /** After a look, which of these has come about. */
  outcomesAt({ leastLapse }: Extremes): RunOutcome[] {
    const { stoplapse, stopfraction, slicing } = this.observatory.hierarchy.layout.params;
    const hasDispersed = Math.max(...this.#strengths) < stopfraction * this.#strengthOf(this.#peaks);
    const hasCollapsed = leastLapse < stoplapse && slicing !== 'maximal';
    return [...(hasCollapsed ? ['collapse' as const] : []), ...(hasDispersed ? ['dispersal' as const] : [])];
  }

  /**
   * Every worker calls this after a solve for the maximal lapse. Between solves that lapse is extrapolated, and may
   * overshoot, so a collapse that a look has seen counts only once a solve bears it out.
   */
  confirmsCollapse(time: number): boolean {
    const { hierarchy, reporter } = this.observatory;
    const { stoplapse } = hierarchy.layout.params;
    const { leastLapse } = this.#peaks;
    if (leastLapse >= stoplapse) return false;
    const solved = Math.min(...hierarchy.interGrid.levels.map((_, level) => this.#survey(level).leastLapse));
    if (solved < stoplapse) return true;
    if (!this.#hasWarned && solved > 2 * stoplapse) {
      const problem = `the lapse fell to ${brief(leastLapse, 3)} between solves, but at t = ${brief(time)} the maximal lapse is at least ${brief(solved, 3)}`;
      reporter.warn(`warning: ${problem}. That is no collapse: the solves are too far apart. Lower dtfac.`);
      this.#hasWarned = true;
    }
    return false;
  }

  #survey(level: number): Extremes {
    const { hierarchy } = this.observatory;
    return this.#surveys.use((surveys) => (surveys[level] ??= surveyOf(hierarchy, this.kernel, level))());
  }

  /** Curvature is the second choice, since violations of the constraints leave some behind. */
  #strengthOf({ kretschmann, density }: Memory['peaks']): number {
    return isVacuum(this.observatory.hierarchy.layout.params) ? Math.sqrt(Math.max(0, kretschmann)) : density;
  }
}
