/** The built-in parameters. */
import { builtIn } from '../../src/modules.js';
import type { AllParams } from '../../src/modules.js';

export type Params = AllParams;
export type ParameterName = keyof AllParams;

export const { table } = builtIn;
export const parameterTable = table.entries;
export const parameterNames = table.names as ParameterName[];
export const defaultParams = table.defaults as Params;
