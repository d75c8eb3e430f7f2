import { matterModels } from '../matter/models.js';
import type { Entry } from './entry.js';
import { laterNames } from './later-names.js';
import { horizons, wavesAndMasses } from './core/analysis.js';
import { differencing, formulation, regularisation, stopping, timeStepping } from './core/evolution.js';
import { lapse, shift } from './core/gauge.js';
import { grid, refinement } from './core/grid.js';
import { blackHoles, ellipticSolver, initialData } from './core/initial-data.js';
import { bosonStars, matter } from './core/matter.js';
import { cartesianExport, checkpoints, output } from './core/output.js';

/** The parameters under the headings, and in the order, that users see. */
export const topics = {
  Grid: grid,
  'Time stepping': timeStepping,
  'Stopping and watching': stopping,
  Output: output,
  'Initial data': initialData,
  'Black holes': blackHoles,
  Lapse: lapse,
  Shift: shift,
  Formulation: formulation,
  'Differences and boundaries': differencing,
  'Mesh refinement': refinement,
  Checkpoints: checkpoints,
  Matter: matter,
  ...(Object.fromEntries(matterModels.map(({ title, parameters }) => [title, parameters])) as object),
  'Boson stars': bosonStars,
  'Elliptic solver': ellipticSolver,
  'Apparent horizons': horizons,
  'Waves, curvature and masses': wavesAndMasses,
  'Cartesian export': cartesianExport,
  Regularisation: regularisation,
} satisfies Record<string, Record<string, Entry>>;

/** Turns `A | B` into `A & B`. */
type Merged<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

type Table = Merged<(typeof topics)[keyof typeof topics] | (typeof matterModels)[number]['parameters']>;

/** Every parameter that a user can set. The types, the parser, the checks and the manual all follow from it. */
export const parameterTable = Object.assign({}, ...Object.values(topics)) as Readonly<Table>;

export type ParameterName = keyof Table;

export type Params = { readonly [Name in ParameterName]: Table[Name]['default'] };

/** `Params` while it is still being resolved. */
export type DraftParams = { -readonly [Name in ParameterName]: Params[Name] };

export const parameterNames = Object.keys(parameterTable) as readonly ParameterName[];

export const defaultParams = Object.freeze(
  Object.fromEntries(parameterNames.map((name) => [name, Object.freeze(parameterTable[name].default)])),
) as Params;

/** Names that only the manual of OllinAxis-BiB uses, or only its later versions. */
export const nameSynonyms: Readonly<Record<string, ParameterName>> = { boundary: 'boundtype', ...laterNames };

/** Every name that a setting may have. */
export const acceptedNames: readonly string[] = [...parameterNames, ...Object.keys(nameSynonyms)];

const parameterByLowerCase = new Map<string, ParameterName>([
  ...parameterNames.map((name) => [name.toLowerCase(), name] as const),
  ...Object.entries(nameSynonyms),
]);

/** The parameter that a user means, by any of its names and in any letter case. */
export const parameterNamed = (typed: string): ParameterName | undefined =>
  parameterByLowerCase.get(typed.toLowerCase());

/** Names that OllinAxis-BiB accepts although it computes their values, each with what to set instead, if anything. */
export const internalParameters: Readonly<Record<string, ParameterName | null>> = {
  dr: 'dr0',
  dz: 'dz0',
  dt: 'dtfac',
  dt0: 'dtfac',
  Nr: 'Nrtotal',
  Nz: 'Nztotal',
  Nrmax: 'Nrtotal',
  Nzmax: 'Nztotal',
  Nlmax: 'Nl0',
  time: null,
  parfile: null,
  ownaxis: null,
  ownequator: null,
  ownorigin: null,
  nproctot: null,
  nvars0D: null,
  nvars1D: null,
  nvars2D: null,
  checkvars: null,
  mass_ADM_V: null,
  mass_ADM_S: null,
  mass_TK: null,
};
