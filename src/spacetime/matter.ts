/** The matter models that a run selects, on its slice, added together. */
import { matterModels } from '../matter/models.js';
import type { MatterFields, Spacetime } from '../model/matter-model.js';
import type { Params } from '../params/table.js';
import { partial } from '../symbolic/axisymmetry.js';
import { add, mul, sqrt } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric } from '../symbolic/notation.js';
import { sumOfTensors } from '../symbolic/tensor.js';
import { meanCurvature } from './geometry.js';
import type { Slice } from './slice.js';
import type { Transport } from './transport.js';

export type Matter = MatterFields & Required<Pick<MatterFields, 'charges' | 'initially'>>;

export const volumeElement = ({ conformalFactor, determinant }: Slice): Expr =>
  mul(conformalFactor.psiTo(6), sqrt(determinant.tensor.at()));

function spacetimeOf(params: Params, slice: Slice, { advection }: Transport): Spacetime {
  const { metric, inverse, contracted } = slice.connection;
  const { phi, psiTo } = slice.conformalFactor;
  return {
    hasRotation: params.angmom,
    alpha: slice.lapse.tensor.at(),
    beta: slice.shift.tensor,
    metric: symmetric('ij')`${psiTo(4)} ${metric}_ij`,
    inverse: symmetric('ij')`${psiTo(-4)} ${inverse}^ij`,
    volume: volumeElement(slice),
    K: meanCurvature(slice),
    divergence: (w, dw) =>
      scalar`${psiTo(-4)} (${inverse}^ij ${dw}_ij + (2 ${inverse}^ij ${partial(phi)}_j - ${contracted}^i) ${w}_i)`,
    advection,
  };
}

export function matterOf(params: Params, slice: Slice, transport: Transport): Matter {
  const spacetime = spacetimeOf(params, slice, transport);
  const all = matterModels
    .filter(({ name }) => params.mattertype.includes(name))
    .map((model) => model.fields(params, spacetime));
  const merged = (key: 'variables' | 'arrays' | 'charges' | 'initially'): Record<string, Expr> =>
    Object.fromEntries(all.flatMap((each) => Object.entries(each[key] ?? {})));
  return {
    equations: all.flatMap((each) => each.equations),
    density: add(...all.map((each) => each.density)),
    momentum: sumOfTensors(
      all.map((each) => each.momentum),
      '^i',
      'The momentum density of the matter',
    ),
    stress: sumOfTensors(
      all.map((each) => each.stress),
      '_ij',
      'The stress of the matter',
    ),
    variables: merged('variables'),
    arrays: merged('arrays'),
    charges: merged('charges'),
    initially: merged('initially'),
    electromagnetic: all.find((each) => each.electromagnetic)?.electromagnetic,
  };
}
