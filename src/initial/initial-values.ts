/** What every stored field holds at t = 0. */
import type { Registry } from '../model/registry.js';
import type { System } from '../spacetime/system.js';
import { initialLapse, initialShift } from './gauge.js';
import type { InitialGaugeParams } from './gauge.js';
import { valuesFor, withUnitDeterminant } from './stored-values.js';
import type { InitialValues } from './stored-values.js';

export function initialValues(system: System, registry: Registry): InitialValues {
  const params = system.params as InitialGaugeParams;
  const family = registry.family(params);
  if (!family) throw new Error(`idata = ${params.idata} has no formula.`);
  const built = family.build(system, registry);
  const data = params.factorhdet ? withUnitDeterminant(built) : built;
  const lapse = initialLapse(params, family, data);
  const shift = initialShift(params, family, data);
  return valuesFor(system, { ...data, lapse, shift });
}
