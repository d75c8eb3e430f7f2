/** The terms that the shift adds to an equation: advection and Lie derivatives. */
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
  /** β^r and β^z. */
  readonly velocity: Readonly<Record<Axis, Expr>>;
  /** β^r ∂r + β^z ∂z of a scalar, or of one cylindrical component. */
  readonly scalarAdvection: Transform;
  /** β^k ∂_k T, for each Cartesian component of a variable T. */
  readonly advection: (variable: Variable) => Tensor;
  /** L_β T_ij = β^k ∂_k T_ij + T_kj ∂_i β^k + T_ik ∂_j β^k, for a symmetric T_ij. */
  readonly lie: (variable: Variable) => Tensor;
  /** div β = D̃_k β^k = ∂_k β^k + β^k ∂_k (ln det γ̃) / 2. */
  readonly divergence: Expr;
  /**
   * Apply this to second derivatives of the shift. They hold (∂r β^r - β^r / r) / r, and this chooses a stencil for
   * ∂r β^r that keeps the quotient accurate on the axis. See docs/axis.md.
   */
  readonly regularOnAxis: Transform;
}

/** With `isUpwinded`, advection takes its differences from the side that the field comes from. */
export function transportOf({ shift, determinant }: Slice, isUpwinded: boolean): Transport {
  const beta = shift.tensor;
  const velocity = { r: vectorPart(beta, 'r'), z: vectorPart(beta, 'z') };
  const centred = (f: Expr): Expr => add(mul(velocity.r, dr(f)), mul(velocity.z, dz(f)));
  const upwinded = derivation((leaf) =>
    leaf.kind === 'field' && leaf.operator === 'value' ? operate('advect', leaf.field) : centred(leaf),
  );
  const scalarAdvection = isUpwinded && velocity.r !== zero ? upwinded : centred;

  // β^k ∂_k T = β^r ∂r T + β^z ∂z T + β^φ G T, since β^y = r β^φ and ∂y T = G T / r. See symbolic/axisymmetry.ts.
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

  // With the plain stencil for ∂r β^r, the Lie derivative would make A - H grow on the axis. See docs/axis.md.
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
