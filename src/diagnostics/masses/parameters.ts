import type { ParamsWith } from '../../model/module.js';
import type { Registry } from '../../model/registry.js';
import { logical } from '../../params/entry.js';
import type { OutputParams } from '../fields/parameters.js';

export const massParameters = {
  mass_ADM_Vol: logical({ default: false, help: 'Integrate the ADM mass over the volume of the grid.' }),
  mass_ADM_Vol2: logical({
    default: false,
    help:
      'Integrate the mass by a second formula, for regular, conformally flat data at rest. ' +
      'It approaches the ADM mass from below as the grid grows.',
  }),
  mass_ADM_Vol3: logical({
    default: false,
    help:
      'Integrate the mass by a third formula, for regular, conformally flat data at rest. ' +
      'It approaches the ADM mass from above as the grid grows.',
  }),
  mass_ADM_once: logical({
    default: false,
    isNew: true,
    help: 'Measure these masses only at the start. Later on they leave out the waves that have faded on coarse levels.',
  }),
};

export type MassParams = ParamsWith<typeof massParameters> & OutputParams;

export const massNames = ['mass_ADM_Vol', 'mass_ADM_Vol2', 'mass_ADM_Vol3'] as const;

/** Those that the parameters ask for, or the family of data. */
export const reportedMasses = (params: MassParams, registry: Registry): string[] =>
  massNames.filter((name) => params[name] || (name === 'mass_ADM_Vol' && registry.family(params)?.reportsAdmMass));
