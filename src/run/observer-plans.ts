/** What each observer that the parameters ask for needs compiled. */
import { horizonFields } from '../diagnostics/horizons/fields.js';
import type { SampledFields } from '../sampling/sampled-fields.js';
import { waveFields } from '../diagnostics/waves/wave-fields.js';
import type { System } from '../spacetime/system.js';
import { cartesianFields } from '../diagnostics/cartesian-export.js';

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
