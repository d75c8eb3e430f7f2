/** The horizon and ADM masses of a convergence study. */
import { brief } from '../params/wording.js';
import { outcomeOf } from './case.js';
import type { ConvergencePlan } from './convergence-plan.js';
import { extrapolate } from './extrapolate.js';
import type { Estimate } from './extrapolate.js';

export type Mass = (Estimate | { readonly verdict: 'not-found' }) & {
  readonly name: string;
  readonly time: number;
  /** Coarse, medium and fine. */
  readonly values: readonly number[];
};

/** From run.json, which has every digit: ADM masses at the start, and horizon masses at the last search. */
export function massesOf({ runs, ratio, expectedOrder }: ConvergencePlan): Mass[] {
  const results = runs.map((run) => outcomeOf(run).results ?? {});
  const { Nt, ahfind_every, dtfac, dr0, dz0 } = runs[0].params;
  const lastSearch = brief((Nt - (Nt % ahfind_every)) * dtfac * Math.min(dr0, dz0), 12);
  const names = new Set(results.flatMap(Object.keys).filter((name) => /^(ah_mass|mass_ADM)/.test(name)));
  return [...names].map((name) => {
    const isHorizon = name.startsWith('ah_');
    const values = results.map((result) => result[name]);
    const isMissing = values.some((value) => typeof value !== 'number' || (isHorizon && value === 0));
    const estimate = isMissing ? ({ verdict: 'not-found' } as const) : extrapolate(values, ratio, expectedOrder);
    return { name, time: isHorizon ? lastSearch : 0, values, ...estimate };
  });
}
