/** The horizon and ADM masses of a convergence study. */
import { nominalStep } from '../params/run-length.js';
import { brief } from '../params/wording.js';
import { outcomeOf } from './case.js';
import { stepsReached } from './convergence-plan.js';
import type { ConvergencePlan } from './convergence-plan.js';
import { extrapolate } from './extrapolate.js';
import type { Estimate } from './extrapolate.js';

export type Mass = (Estimate | { readonly verdict: 'not-found' | 'different-times' }) & {
  readonly name: string;
  readonly time: number;
  /** Coarse, medium and fine. */
  readonly values: readonly number[];
};

/**
 * The ADM masses at the start, and the horizon masses at the last search. They come from run.json, which has every
 * digit.
 */
export function massesOf(plan: ConvergencePlan): Mass[] {
  const { runs, ratio, expectedOrder } = plan;
  const results = runs.map((run) => outcomeOf(run).results ?? {});
  const { params } = runs[0];
  const searches = stepsReached(plan).map((steps) => Math.floor(steps / params.ahfind_every));
  const lastSearch = brief(searches[0] * params.ahfind_every * nominalStep(params), 12);
  const names = new Set(results.flatMap(Object.keys).filter((name) => /^(ah_mass|mass_ADM)/.test(name)));
  return [...names].map((name) => {
    const isHorizon = name.startsWith('ah_');
    const values = results.map((result) => result[name]);
    const isMissing = values.some((value) => typeof value !== 'number' || (isHorizon && value === 0));
    const seen = { name, time: isHorizon ? lastSearch : 0, values };
    if (isMissing) return { ...seen, verdict: 'not-found' };
    if (isHorizon && new Set(searches).size > 1) return { ...seen, verdict: 'different-times' };
    return { ...seen, ...extrapolate(values, ratio, expectedOrder) };
  });
}
