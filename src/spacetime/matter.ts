/** The matter models that a run selects, on its slice, added together. */
import { Failure } from '../failure.js';
import type { MatterFields, Spacetime } from './matter-fields.js';
import type { Params } from '../params/core.js';
import { partial } from '../symbolic/axisymmetry.js';
import { add, mul, sqrt, valueOf } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric } from '../symbolic/notation.js';
import { sumOfTensors } from '../symbolic/tensor.js';
import { extrinsicCurvature, meanCurvature } from './geometry.js';
import type { Slice } from './slice.js';
import type { Transport } from './transport.js';

/** One kind of matter, with its parameters already given. */
export type MatterKind = (spacetime: Spacetime) => MatterFields;

export interface Matter extends MatterFields {
  readonly variables: Readonly<Record<string, Expr>>;
  readonly arrays: Readonly<Record<string, Expr>>;
  readonly charges: Readonly<Record<string, Expr>>;
  readonly initially: Readonly<Record<string, Expr>>;
  readonly kindCount: number;
}

/** √γ = ψ⁶ √γ̃. */
export const volumeElement = ({ conformalFactor, determinant }: Slice): Expr =>
  mul(conformalFactor.psiTo(6), sqrt(determinant.tensor.at()));

export function spacetimeOf(params: Params, slice: Slice, { advection }: Transport): Spacetime {
  const { metric, inverse, contracted } = slice.connection;
  const { phi, psiTo } = slice.conformalFactor;
  return {
    hasRotation: params.angmom,
    alpha: slice.lapse.tensor.at(),
    beta: slice.shift.tensor,
    // γ_ij = ψ⁴ γ̃_ij.
    metric: symmetric('ij')`${psiTo(4)} ${metric}_ij`,
    inverse: symmetric('ij')`${psiTo(-4)} ${inverse}^ij`,
    volume: volumeElement(slice),
    curvature: extrinsicCurvature(slice),
    K: meanCurvature(slice),
    // D^i w_i = ψ⁻⁴ (γ̃^ij ∂_i w_j + (2 γ̃^ij ∂_j φ - Γ̃^i) w_i).
    divergence: (w, dw) =>
      scalar`${psiTo(-4)} (${inverse}^ij ${dw}_ij + (2 ${inverse}^ij ${partial(phi)}_j - ${contracted}^i) ${w}_i)`,
    advection,
  };
}

const storedFields = ({ equations }: MatterFields): Record<string, Expr> =>
  Object.fromEntries(equations.map(({ field }) => [field.name, valueOf(field)]));

export function matterOf(kinds: readonly MatterKind[], spacetime: Spacetime): Matter {
  const all = kinds.map((kind) => kind(spacetime)).map((each) => ({ variables: storedFields(each), ...each }));
  const [electromagnetic, ...others] = all.flatMap((each) => each.electromagnetic ?? []);
  if (others.length > 0)
    throw new Failure('input', 'mattertype has two electromagnetic fields, and a run can have one. Remove one.');
  const merged = (key: 'variables' | 'arrays' | 'constraints' | 'charges' | 'initially'): Record<string, Expr> =>
    Object.fromEntries(all.flatMap((each) => Object.entries(each[key] ?? {})));
  const momenta = all.map((each) => each.momentum);
  const stresses = all.map((each) => each.stress);
  return {
    equations: all.flatMap((each) => each.equations),
    density: add(...all.map((each) => each.density)),
    momentum: sumOfTensors(momenta, '^i', 'The momentum density of the matter'),
    stress: sumOfTensors(stresses, '_ij', 'The stress of the matter'),
    variables: merged('variables'),
    arrays: { ...merged('arrays'), ...merged('constraints') },
    constraints: merged('constraints'),
    charges: merged('charges'),
    initially: merged('initially'),
    electromagnetic,
    kindCount: all.length,
  };
}
