/** What each observer that the parameters ask for needs compiled. */
import { horizonFields } from '../analysis/horizon/horizon-fields.js';
import type { SampledFields } from '../analysis/sampled-fields.js';
import type { Grid } from '../mesh/grid.js';
import type { System } from '../physics/system.js';

export interface ObserverPlans {
  readonly horizons?: SampledFields;
}

export function planObservers(system: System, grids: readonly Grid[]): ObserverPlans {
  void grids;
  return {
    horizons: system.params.ahfind ? horizonFields(system) : undefined,
  };
}
