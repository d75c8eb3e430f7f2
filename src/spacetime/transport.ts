/** How the shift carries fields along. */
import { partial, rotated, vectorPart } from '../symbolic/axisymmetry.js';
import { derivation, dr, dz, substitution } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import { add, logAbs, mul, operate, zero } from '../symbolic/expr.js';
import type { Axis, Expr, Field } from '../symbolic/node.js';
import { scalar, symmetric } from '../symbolic/notation.js';
import { Tensor } from '../symbolic/tensor.js';
import type { Slice } from './slice.js';
import type { Variable } from './variable.js';

export interface Transport {
  readonly velocity: Readonly<Record<Axis, Expr>>;
  /** β^r ∂r + β^z ∂z of a scalar, or of one cylindrical component. */
  readonly scalarAdvection: Transform;
  /** β^k ∂_k T. */
  readonly advection: (variable: Variable) => Tensor;
  /** The Lie derivative of a symmetric tensor with lower indices. */
  readonly lie: (variable: Variable) => Tensor;
  /** D̃_k β^k. */
  readonly divergence: Expr;
  /** For second derivatives of the shift: has (∂r β^r - β^r / r) / r differenced so that it is finite on the axis. */
  readonly regularOnAxis: Transform;
}

export function transportOf({ shift, determinant }: Slice, isUpwinded: boolean): Transport {
  const beta = shift.tensor;
  const velocity = { r: vectorPart(beta, 'r'), z: vectorPart(beta, 'z') };
  const centred = (f: Expr): Expr => add(mul(velocity.r, dr(f)), mul(velocity.z, dz(f)));
  const upwinded = derivation((leaf) =>
    leaf.kind === 'field' && leaf.operator === 'value' ? operate('advect', leaf.field) : centred(leaf),
  );
  const scalarAdvection = isUpwinded && velocity.r !== zero ? upwinded : centred;

  function advection({ tensor: t, stored }: Variable): Tensor {
    const turned = rotated(t);
    return new Tensor(t.positions, (...at) =>
      add(scalarAdvection(stored.at(...at)), mul(vectorPart(beta, 'p'), turned.at(...at))),
    );
  }

  const withAxisStencil = (axisStencil: Field['axisStencil']): Transform =>
    substitution((leaf) =>
      leaf.kind === 'field' && leaf === dr(velocity.r) ? operate('r', { ...leaf.field, axisStencil }) : undefined,
    );

  const dBeta = partial(beta).map(withAxisStencil('corrected'));
  return {
    velocity,
    scalarAdvection,
    advection,
    lie: (T) => symmetric('ij')`${advection(T)}_ij + ${T.tensor}_kj ${dBeta}_i^k + ${T.tensor}_ik ${dBeta}_j^k`,
    divergence: scalar`${partial(beta)}_k^k + 1/2 ${beta}^k ${partial(logAbs(determinant.tensor.at()))}_k`,
    regularOnAxis: withAxisStencil('quotient'),
  };
}
