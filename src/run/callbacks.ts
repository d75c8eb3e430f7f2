/** The callbacks of a run, on one worker: runs those that are due, and does what they ask. */
import type { Compiled } from '../kernel/compile.js';
import { stopReasons } from '../model/callback.js';
import type { Activity, Callback, CallbackEvent, Ending, Response, RunContext, StopReason } from '../model/callback.js';
import { isDueAfterLevelStep, isDueAfterStep } from '../model/schedule.js';
import { callbackPart, timed } from '../timers.js';
import type { Part } from '../timers.js';
import { stillEnds } from './run-record.js';

export class Callbacks {
  /** The first item of `stopwhen` that has come about. */
  stopReason?: StopReason;
  /** By their keys in a checkpoint. */
  readonly #activities = new Map<string, Activity>();
  readonly #all: Callback[] = [];
  readonly #parts = new Map<Activity | Callback, Part>();
  /** The names of the modules that are at work. */
  readonly modules: string[] = [];

  /** `plans` are by the names of the modules. */
  constructor(
    private readonly context: RunContext,
    plans: Compiled<Readonly<Record<string, object | undefined>>>,
  ) {
    const { params, registry, checkpoint, isResumed } = context;
    for (const module of registry.ofKind('callback', params)) {
      const plan = plans[module.name];
      const key = module.savedAs ?? module.name;
      if (!plan) continue;
      const part = callbackPart(module.name);
      const activity = timed(part, () => module.start(context, plan, checkpoint?.analysis[key]));
      this.#activities.set(key, activity);
      this.#all.push(...activity.callbacks);
      for (const each of [activity, ...activity.callbacks]) this.#parts.set(each, part);
      this.modules.push(module.name);
    }
    const earlier = isResumed ? (checkpoint?.analysis.outcome as StopReason | undefined) : undefined;
    if (earlier && stillEnds(earlier, checkpoint?.parameters ?? {}, params, registry)) this.stopReason = earlier;
  }

  afterLevelStep(event: CallbackEvent): void {
    this.#run(event, ({ schedule }) => isDueAfterLevelStep(schedule, event));
  }

  /** Runs either those that change the fields, or those that only look. */
  afterStep(event: CallbackEvent, kind: 'changing' | 'looking'): void {
    const isOfKind = ({ changesFields = false }: Callback): boolean => changesFields === (kind === 'changing');
    this.#run(event, (callback) => isOfKind(callback) && isDueAfterStep(callback.schedule, event));
  }

  finish(ending: Ending): void {
    for (const activity of this.#activities.values()) this.#timed(activity, () => activity.finish?.(ending));
  }

  /** What a checkpoint must hold of them. */
  save(): Record<string, unknown> {
    const saved = [...this.#activities].map(([key, activity]) => [key, activity.save?.()] as const);
    return Object.fromEntries(
      [...saved, ['outcome', this.stopReason] as const].filter(([, value]) => value !== undefined),
    );
  }

  #timed<Result>(owner: Activity | Callback, work: () => Result): Result {
    return timed(this.#parts.get(owner) as Part, work);
  }

  /** All see the same grids: any regridding comes after them. */
  #run(event: CallbackEvent, isDue: (callback: Callback) => boolean): void {
    const { params, hierarchy } = this.context;
    const responses: Response[] = [];
    for (const callback of this.#all) {
      const response = isDue(callback) && this.#timed(callback, () => callback.run(event));
      if (response && (response.regrid || response.stop?.length)) responses.push(response);
    }
    if (responses.length === 0) return;
    for (const { regrid } of responses) if (regrid) timed('new grids', () => hierarchy.regrid(event.level + 1, regrid));
    const hasComeAbout = (reason: StopReason): boolean => responses.some(({ stop }) => stop?.includes(reason));
    this.stopReason ??= stopReasons.find((reason) => params.stopwhen.includes(reason) && hasComeAbout(reason));
  }
}
