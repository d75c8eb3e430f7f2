/** Finds the symmetries of the initial data by looking at them, so that formulas and plug-ins need not declare any. */
import { initialValues } from '../initial/initial-values.js';
import type { Registry } from '../model/registry.js';
import type { Assignments } from '../spacetime/projection.js';
import { dz } from '../symbolic/calculus.js';
import type { Expr } from '../symbolic/node.js';
import type { Choices } from './choices.js';
import { unsolved, wideMesh } from './polar-mesh.js';
import type { PolarMesh } from './polar-mesh.js';

/** The stored fields that only a rotating spacetime has. */
const rotatingFields = ['C1', 'C2', 'KTC1', 'KTC2', 'beta_p'];

/** Far above rounding, and far below anything that is meant. */
const tolerance = 1e-11;

function hasParity(mesh: PolarMesh, expr: Expr, parity: number): boolean {
  const values = mesh.valuesOf(expr);
  const size = values.reduce((most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most), 0);
  return !values.some((value, n) => Math.abs(value - parity * values[mesh.imageOf(n)]) > tolerance * size);
}

/** A narrow pulse that is added to 1 may fall between the points. Its slope still shows, far out in its tail. */
const isMirrored = (mesh: PolarMesh, fields: Assignments): boolean =>
  fields.every(
    ([{ parity }, expr]) => hasParity(mesh, expr, parity.z) && hasParity(mesh, dz(unsolved(expr)), -parity.z),
  );

export function chooseSymmetries(choices: Choices, registry: Registry): void {
  const { params } = choices;
  // With a shift, so that the data's own is seen.
  const dataWith = (eqsym: boolean): Assignments =>
    initialValues(registry.system({ ...params, eqsym, angmom: true, shift: 'static' }), registry).given;
  const given = dataWith(false);
  const mesh = wideMesh(params);
  if (dataWith(true).some(([, expr], n) => expr !== given[n][1]))
    choices.choose('Under eqsym the pulse would gain a mirror image, so the whole space is evolved.', { eqsym: false });
  else if (isMirrored(mesh, given))
    choices.choose('The data are their own mirror image in z = 0, so half the space will do.', { eqsym: true });
  else choices.choose('The data have no mirror symmetry.', { eqsym: false });

  const isPresent = ([{ name }, expr]: Assignments[number]): boolean =>
    rotatingFields.includes(name) && mesh.valuesOf(expr).some((value) => Math.abs(value) > 0);
  if (given.some(isPresent)) choices.choose('The data rotate about the axis.', { angmom: true });
}
