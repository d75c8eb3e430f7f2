import type { ParamsWith } from '../../model/module.js';
import type { Registry } from '../../model/registry.js';
import { logical } from '../../params/entry.js';
import type { OutputParams } from '../fields/parameters.js';

export const massParameters = {
  mass_ADM_Vol: logical({ default: false, help: 'Integrate the ADM mass over the volume of the grid.' }),
  mass_ADM_Vol2: logical({ default: false, help: 'A second volume integral for the mass of conformally flat data.' }),
  mass_ADM_Vol3: logical({ default: false, help: 'A third volume integral for the mass of conformally flat data.' }),
};

export type MassParams = ParamsWith<typeof massParameters> & OutputParams;

export const massNames = ['mass_ADM_Vol', 'mass_ADM_Vol2', 'mass_ADM_Vol3'] as const;

/** Those that the parameters ask for, or the family of data. */
export const reportedMasses = (params: MassParams, registry: Registry): string[] =>
  massNames.filter((name) => params[name] || (name === 'mass_ADM_Vol' && registry.family(params)?.reportsAdmMass));
