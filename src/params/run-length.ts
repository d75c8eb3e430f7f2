/** When a run ends, and what it watches on the way. */
import type { InputProblems } from './input-problems.js';
import type { Params } from './core.js';
import type { Draft } from './entry.js';

/** `Nt` beside `tfinal`, unless it is given. */
export const unlimitedSteps = Number.MAX_SAFE_INTEGER;
const usualWatchInterval = 4;

/** The time step of the base grid, or under `adjuststep` the most that it can be. */
export const nominalStep = ({ dtfac, dr0, dz0 }: Params): number => dtfac * Math.min(dr0, dz0);

/** Whether a step of the base grid ends early once signals have become too fast for it. */
export const mayEndStepEarly = ({ adjuststep, adjustwithin }: Params): boolean => adjuststep && adjustwithin;

export const stopsAtCollapse = ({ stopwhen }: Params): boolean =>
  stopwhen.includes('collapse') || stopwhen.includes('horizon');

export const hasLevelsOnDemand = ({ Nl0, Nl0max }: Params): boolean => Nl0max > Nl0;

/** The levels about the origin that always exist. */
export const lastingLevels = (params: Params): number =>
  hasLevelsOnDemand(params) ? Math.min(params.Nl0, params.Nl0min) : params.Nl0;

export const isRefined = (params: Params): boolean => params.Nl0 > 0 || params.Nb > 0 || hasLevelsOnDemand(params);

/** The allowance keeps rounding in the time from costing a step. */
const stepsLeft = (params: Params, time: number): number =>
  Math.max(0, Math.ceil((params.tfinal - time) / nominalStep(params) - 1e-9));

export const hasReachedFinalTime = (params: Params, time: number): boolean =>
  params.tfinal > 0 && stepsLeft(params, time) === 0;

/** The step at which the run ends, unless `stopwhen` ends it sooner or `adjuststep` shortens the steps. */
export const lastStepOf = (params: Params, { steps, time } = { steps: 0, time: 0 }): number =>
  params.tfinal > 0 ? Math.min(params.Nt, steps + stepsLeft(params, time)) : params.Nt;

export function reconcileStopping(params: Draft<Params>, problems: InputProblems): void {
  const { tfinal, stopwhen } = params;
  if (tfinal > 0 && !problems.isGiven('Nt')) params.Nt = unlimitedSteps;
  const isNtTheLastWord = problems.placeOf('Nt').order > problems.placeOf('tfinal').order;
  if (tfinal > 0 && !isNtTheLastWord && params.Nt < stepsLeft(params, 0) && params.idata !== 'checkpoint')
    problems.note('Nt', `Nt = ${params.Nt} ends the run before tfinal = ${tfinal}. Leave Nt out to reach it.`);
  if (params.watchevery === 0 && (tfinal > 0 || stopwhen.length > 0 || hasLevelsOnDemand(params)))
    params.watchevery = usualWatchInterval;
}
