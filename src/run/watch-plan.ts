/** What the peaks and the central values need compiled. */
import { catalogueOf } from '../diagnostics/fields/catalogue.js';
import { sampledFields } from '../sampling/sampled-fields.js';
import type { SampledFields } from '../sampling/sampled-fields.js';
import { surveyKernel } from '../diagnostics/extrema/kernel.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import type { System } from '../spacetime/system.js';
import { scalar } from '../symbolic/notation.js';

/** The lapse and the square of the shift, then the arrays of `outvars0D`. */
function centralFields(system: System): SampledFields {
  const { lapse, shift, metric, conformalFactor } = system.slice;
  const listed = system.params.outvars0D.map((name) => name.toLowerCase());
  const arrays = catalogueOf(system).filter(({ name }) => listed.includes(name.toLowerCase()));
  return sampledFields(system, {
    'central.lapse': lapse.tensor.at(),
    'central.shift': scalar`${conformalFactor.psiTo(4)} ${metric.tensor}_ij ${shift.tensor}^i ${shift.tensor}^j`,
    ...Object.fromEntries(arrays.map(({ name, expr }) => [name, expr()])),
  });
}

export interface WatchPlan {
  readonly survey: KernelDefinition;
  readonly central: SampledFields;
}

export const planWatch = (system: System): WatchPlan | undefined =>
  system.params.watchevery > 0 ? { survey: surveyKernel(system), central: centralFields(system) } : undefined;
