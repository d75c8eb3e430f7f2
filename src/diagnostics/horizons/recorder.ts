/** Searches for apparent horizons when they are due, writes their files, announces new ones, and warns of doubts. */
import type { FoundHorizon, RunContext } from '../../model/callback.js';
import { noFault } from '../../model/health.js';
import { doubtsAbout, foundHorizons, tooFewCells, updatedHistory } from './doubts.js';
import type { History } from './doubts.js';
import { HorizonFinder } from './finder.js';
import type { Method, Search, Searches, Track } from './finder.js';
import type { FlowListener } from './spectral.js';
import { massOf, searchBounds } from './zone.js';
import type { Horizon } from './zone.js';
import type { SampledFields } from '../../sampling/sampled-fields.js';
import { Sampler } from '../../sampling/sampler.js';
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import { ES20_8E3, scientific } from '../../io/scientific.js';
import type { Compiled } from '../../kernel/compile.js';
import type { HorizonParams } from './parameters.js';
import { brief } from '../../params/wording.js';

interface Memory extends History {
  /** N_ah, z_ah1 and z_ah2. A restart that changes them starts its searches afresh. */
  readonly sought: readonly number[];
  readonly tracks: readonly Track[];
  /** The keys of the doubts that have been told. */
  readonly warned: readonly string[];
  readonly found: readonly FoundHorizon[];
}

const fileTags: Readonly<Record<Method, string>> = { shoot: 'SH', spectral: 'SP' };
const headingFormat = { width: 20, decimals: 8, exponentDigits: 2 } as const;
const soughtBy = ({ N_ah, z_ah1, z_ah2 }: HorizonParams): number[] => [N_ah, z_ah1, z_ah2];

export interface HorizonPlan {
  readonly fields: SampledFields;
  /** Whether there is an electromagnetic field, and so a charge to measure. */
  readonly hasCharge: boolean;
}

export class HorizonRecorder {
  readonly #params: HorizonParams;
  readonly #finder: RebuiltOnRegrid<{ sampler: Sampler; finder: HorizonFinder }>;
  #tracks: readonly Track[];
  #history: History;
  readonly #warned: Set<string>;

  constructor(
    private readonly context: RunContext<HorizonParams>,
    private readonly plan: Compiled<HorizonPlan>,
    saved: unknown,
  ) {
    const { hierarchy, params, isResumed } = context;
    const memory = (saved ?? {}) as Partial<Memory>;
    const {
      tracks = [],
      present = [],
      firstSpins = {},
      mostCells = {},
      isCollapse,
      warned = [],
      found = [],
    } = memory.sought?.join() === soughtBy(params).join() ? memory : {};
    this.#params = params;
    this.#tracks = tracks;
    this.#finder = new RebuiltOnRegrid(hierarchy, () => {
      const sampler = new Sampler(hierarchy.states, plan.fields);
      const bounds = searchBounds(params, hierarchy.strips[0].grid);
      return { sampler, finder: new HorizonFinder(sampler, params, bounds, this.#tracks) };
    });
    this.#history = { present, firstSpins, mostCells, isCollapse };
    context.found.horizons = found;
    this.#warned = new Set(isResumed ? warned : []);
  }

  save(): Memory {
    const found = this.context.found.horizons;
    return { sought: soughtBy(this.#params), tracks: this.#tracks, ...this.#history, warned: [...this.#warned], found };
  }

  /** An outermost horizon that is still young at the end never grew large enough to be measured. */
  conclude(time: number): void {
    const { found, reporter } = this.context;
    const outermost = found.horizons.at(0);
    if (!outermost || outermost.isJudged) return;
    const cells = this.#history.mostCells[this.#history.present[0]];
    const { finding } = tooFewCells(outermost.name, cells, cells, false);
    if (finding) reporter.judge(time, finding);
  }

  /** Whether the last search found horizon 0. With two holes, that is their common horizon. */
  hasFound(): boolean {
    return this.#history.present.includes(0);
  }

  search(steps: number, time: number): void {
    const { ahafter, ahsaveiter } = this.#params;
    if (time < ahafter) return;
    const holes = steps === 0 ? this.context.registry.holes(this.#params) : [];
    const outcome = this.#finder.use(({ sampler, finder }) => {
      sampler.refresh();
      if (this.context.hierarchy.team.rank !== 0) return undefined;
      this.#tracks = finder.tracks;
      return finder.search({
        punctures: holes.flatMap(({ punctureAt }) => punctureAt ?? []),
        hadCommon: this.hasFound(),
        listenerFor: ahsaveiter ? (index) => this.#flowWriter(index) : undefined,
      });
    });
    if (!outcome) return;
    const known = new Set(this.#history.present);
    for (const search of outcome.searches) {
      const isFound = typeof search.finding !== 'string';
      this.#write(search, time);
      this.#report(search, time, isFound && !known.has(search.index));
      if (isFound) known.add(search.index);
    }
    this.#warn(outcome, time);
    this.#history = updatedHistory(outcome, this.#history);
    this.context.found.horizons = foundHorizons(this.#params, outcome, this.#history);
  }

  #warn(outcome: Searches, time: number): void {
    this.context.reporter.judge(time, noFault('horizon_search'));
    for (const { key, label, message, finding } of doubtsAbout(this.#params, outcome, this.#history)) {
      if (finding) this.context.reporter.judge(time, finding);
      if (!message) continue;
      if (!this.#warned.has(key)) this.context.reporter.warn(`${label}: at t = ${brief(time)}, ${message}`);
      this.#warned.add(key);
    }
  }

  #figuresOf(horizon: Horizon | undefined): Record<string, number> {
    return {
      area: horizon?.area ?? 0,
      mass: horizon ? massOf(horizon) : 0,
      ...(this.#params.angmom && { J: horizon?.spin ?? 0 }),
      ...(this.plan.hasCharge && { charge: horizon?.charge ?? 0 }),
    };
  }

  #numbered(index: number): string {
    return this.#params.N_ah > 1 ? `${index}` : '';
  }

  #flowWriter(index: number): FlowListener {
    return (iteration, { theta, radius }) =>
      this.context.text?.line(`ah_iter${this.#numbered(index)}.tl`, iteration, theta, radius);
  }

  #write({ index, method, centre, isMirrored, finding }: Search, time: number): void {
    const { text, reporter } = this.context;
    const horizon = typeof finding === 'string' ? undefined : finding;
    const suffix = `${fileTags[method]}${this.#numbered(index)}`;
    const named = Object.entries(this.#figuresOf(horizon)).map(
      ([name, value]) => [`ah_${name}_${suffix}`, value] as const,
    );
    for (const [name, value] of named) text?.table(`${name}.tl`, undefined, [time, value], ES20_8E3);
    reporter.record(Object.fromEntries(named));
    const heading = `"Time   = ${scientific(time, headingFormat)}\n"Center = ${scientific(centre, headingFormat)}`;
    const { theta, radius } = horizon ?? { theta: [0, isMirrored ? Math.PI / 2 : Math.PI], radius: [0, 0] };
    text?.curve(`ah_radius_${suffix}.tl`, heading, theta, radius);
  }

  #report({ index, method, finding }: Search, time: number, isNew: boolean): void {
    const { N_ah, ahverbose } = this.#params;
    if (!isNew && !ahverbose) return;
    const name = N_ah === 1 ? 'Apparent horizon' : index === 0 ? 'Common horizon' : `Horizon ${index}`;
    const when = `at t = ${brief(time)} (${method})`;
    const { reporter } = this.context;
    if (typeof finding === 'string') return reporter.announce(` ${name} not found ${when}: ${finding}.`);
    const figures = Object.entries(this.#figuresOf(finding)).map(([figure, value]) => `${figure} ${brief(value)}`);
    reporter.announce(` ${name} found ${when}: ${figures.join(', ')}.`);
  }
}
