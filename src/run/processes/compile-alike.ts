/** Gives every rank a plan for the same back end, or stops them all. */
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { BackendChoice } from '../../kernel/compile.js';
import type { Ranks } from '../../parallel/ranks.js';
import { compilePlan } from '../plan.js';
import type { Plan } from '../plan.js';
import type { Setup } from '../setup.js';
import { earlyInterruption } from './early-interruption.js';

const meetingMilliseconds = 50;

/**
 * The ranks keep meeting while they compile. A rank that is interrupted, or fails, makes the others' next meeting
 * throw, and so they need not wait for their own compilers.
 */
async function compileInTouch(setup: Setup, backend: BackendChoice, ranks: Ranks, signal?: AbortSignal): Promise<Plan> {
  const stop = new AbortController();
  const compiling = compilePlan(setup, backend, stop.signal);
  let plan: Plan | undefined;
  try {
    for (;;) {
      // A rank that is ready only lets signals in, and then waits at the meeting itself.
      if (plan) await setImmediate();
      else plan = await Promise.race([compiling, setTimeout(meetingMilliseconds, undefined, { ref: false })]);
      if (signal?.aborted) throw earlyInterruption();
      if (ranks.share(plan !== undefined).every(Boolean) && plan) return plan;
    }
  } catch (error) {
    // A queue signals the C compiler too, so the interruption comes before any complaint about that.
    throw signal?.aborted ? earlyInterruption() : error;
  } finally {
    stop.abort();
    await Promise.allSettled([compiling]);
  }
}

/** The back ends round differently, so if one rank falls back to WebAssembly, all do. */
export async function compileAlike(
  setup: Setup,
  backend: BackendChoice,
  ranks: Ranks,
  signal?: AbortSignal,
): Promise<Plan> {
  const plan = await compileInTouch(setup, backend, ranks, signal);
  const reasons = ranks.share(plan.fallbackReason);
  const rank = reasons.findIndex((reason) => reason !== undefined);
  if (rank < 0 || plan.fallbackReason !== undefined) return plan;
  return { ...(await compilePlan(setup, 'wasm')), fallbackReason: `on rank ${rank} ${reasons[rank]}` };
}
