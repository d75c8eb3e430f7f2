/** What each observer that the parameters ask for needs compiled. */
import { horizonFields } from '../analysis/horizon/horizon-fields.js';
import type { SampledFields } from '../analysis/sampled-fields.js';
import { waveFields } from '../analysis/waves/wave-fields.js';
import type { System } from '../physics/system.js';
import { cartesianFields } from './cartesian-export.js';

export interface ObserverPlans {
  readonly horizons?: SampledFields;
  readonly waves?: SampledFields;
  readonly cartesian?: SampledFields;
}

export function planObservers(system: System): ObserverPlans {
  return {
    horizons: system.params.ahfind ? horizonFields(system) : undefined,
    waves: waveFields(system),
    cartesian: cartesianFields(system),
  };
}
