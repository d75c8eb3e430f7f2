import type { Compiled } from '../kernel/compile.js';
import { CartesianExport } from '../diagnostics/cartesian-export.js';
import { HorizonRecorder } from '../diagnostics/horizons/recorder.js';
import type { Observatory, Observer } from './observer.js';
import type { ObserverPlans } from './observer-plans.js';
import type { Start } from './restart/start.js';
import { WaveRecorder } from '../diagnostics/waves/recorder.js';

/** By the names under which a checkpoint keeps their state. */
export function observersOf(
  observatory: Observatory,
  plans: Compiled<ObserverPlans>,
  { checkpoint, isResumed }: Start,
): Record<string, Observer> {
  const saved = checkpoint?.analysis ?? {};
  return {
    ...(plans.horizons && { horizons: new HorizonRecorder(observatory, plans.horizons, saved.horizons, isResumed) }),
    ...(plans.waves && { waves: new WaveRecorder(observatory, plans.waves, saved.waves) }),
    ...(plans.cartesian && { cartesian: new CartesianExport(observatory, plans.cartesian) }),
  };
}
