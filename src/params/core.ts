/** The parameters of the engine and of Einstein's equations. Any folder may read them. Modules declare the rest. */
import { automaticSetup } from './core/autosetup.js';
import { ellipticSolver } from './core/elliptic.js';
import { differencing, formulation, regularisation, stopping, timeStepping } from './core/evolution.js';
import { grid, refinement } from './core/grid.js';
import { checkpoints, output } from './core/output.js';
import { initialData, lapse, matter, shift } from './core/selectors.js';
import type { ValuesOf } from './entry.js';
import type { ParameterOwner } from './table.js';

/** In the order that users see. A module whose title is one of these adds its parameters under that heading. */
export const coreTopics = [
  { title: 'Automatic set-up', parameters: automaticSetup },
  { title: 'Grid', parameters: grid },
  { title: 'Time stepping', parameters: timeStepping },
  { title: 'Stopping and watching', parameters: stopping },
  { title: 'Output', parameters: output },
  { title: 'Initial data', parameters: initialData },
  { title: 'Lapse', parameters: lapse },
  { title: 'Shift', parameters: shift },
  { title: 'Formulation', parameters: formulation },
  { title: 'Differences and boundaries', parameters: differencing },
  { title: 'Mesh refinement', parameters: refinement },
  { title: 'Checkpoints', parameters: checkpoints },
  { title: 'Elliptic solver', parameters: ellipticSolver },
  { title: 'Regularisation', parameters: regularisation },
  { title: 'Matter', parameters: matter },
] as const satisfies readonly ParameterOwner[];

/** The parameters of all these owners. The union of their groups is turned into an intersection. */
export type EntriesOf<Owner extends ParameterOwner> = (
  Owner extends unknown ? (group: Owner['parameters']) => void : never
) extends (all: infer All extends ParameterOwner['parameters']) => void
  ? All
  : never;

export type Params = ValuesOf<EntriesOf<(typeof coreTopics)[number]>>;
