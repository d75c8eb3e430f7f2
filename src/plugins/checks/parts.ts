/** Takes tensors apart into the functions that a run stores, each with its signs in the two mirrors. */
import { symmetricPart, vectorPart } from '../../symbolic/axisymmetry.js';
import { sub } from '../../symbolic/expr.js';
import type { Expr, Field } from '../../symbolic/node.js';
import { X, Y, Z } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';
import type { Labelled } from './reads.js';

export interface Part extends Labelled {
  readonly parity: Field['parity'];
}

export const scalarPart = (label: string, expr: Expr): Part => ({ label, expr, parity: { r: 1, z: 1 } });

export const vectorParts = (name: string, v: Tensor): Part[] =>
  (['r', 'z', 'p'] as const).map((part) => ({
    label: `the part ${part} of ${name}`,
    expr: vectorPart(v, part),
    parity: { r: part === 'r' ? -1 : 1, z: part === 'z' ? -1 : 1 },
  }));

export const symmetricParts = (name: string, t: Tensor): Part[] =>
  (['A', 'B', 'H', 'C', 'C1', 'C2'] as const).map((part) => ({
    label: `the part ${part} of ${name}`,
    expr: symmetricPart(t, part),
    parity: { r: 1, z: part === 'C' || part === 'C2' ? -1 : 1 },
  }));

/** The components of a vector, or of a symmetric tensor, that have one index along φ. Only `angmom` keeps them. */
export const azimuthalParts = (name: string, t: Tensor): Labelled[] =>
  t.rank === 1
    ? [{ label: `the phi component of ${name}`, expr: t.at(Y) }]
    : [
        { label: `the r-phi component of ${name}`, expr: t.at(X, Y) },
        { label: `the z-phi component of ${name}`, expr: t.at(Y, Z) },
      ];

/** T_ij - T_ji. */
export const antisymmetricParts = (name: string, t: Tensor): Labelled[] =>
  [
    [X, Y],
    [X, Z],
    [Y, Z],
  ].map(([i, j]) => ({ label: name, expr: sub(t.at(i, j), t.at(j, i)) }));
