/** Gives every rank a plan for the same back end. */
import { Failure } from '../failure.js';
import type { BackendChoice } from '../kernel/compile.js';
import type { Ranks } from '../parallel/ranks.js';
import { compilePlan } from './plan.js';
import type { Plan } from './plan.js';
import type { Setup } from './setup.js';

/** The back ends round differently, so if one rank falls back to WebAssembly, all do. */
async function agreedPlan(setup: Setup, backend: BackendChoice, ranks: Ranks): Promise<Plan> {
  const plan = await compilePlan(setup, backend);
  const reasons = ranks.share(plan.fallbackReason);
  const rank = reasons.findIndex((reason) => reason !== undefined);
  if (rank < 0 || plan.fallbackReason !== undefined) return plan;
  return { ...(await compilePlan(setup, 'wasm')), fallbackReason: `on rank ${rank} ${reasons[rank]}` };
}

export function compileAlike(setup: Setup, backend: BackendChoice, ranks: Ranks, signal?: AbortSignal): Promise<Plan> {
  // Ctrl-C ends the C compiler too, so the interruption comes before any complaint about that.
  return agreedPlan(setup, backend, ranks).finally(() => {
    if (signal?.aborted) throw new Failure('interrupted', 'Interrupted before the run began. Nothing was written.');
  });
}
