/** Finds the symmetries of the initial data by looking at them, so that formulas and plug-ins need not declare any. */
import { initialValues } from '../initial/initial-values.js';
import type { Registry } from '../model/registry.js';
import type { Assignments } from '../spacetime/projection.js';
import type { Choices } from './choices.js';
import { wideMesh } from './polar-mesh.js';
import type { PolarMesh } from './polar-mesh.js';

/** The stored fields that only a rotating spacetime has. */
const rotatingFields = ['C1', 'C2', 'KTC1', 'KTC2', 'beta_p'];

/** Far above rounding, and far below anything that is meant. */
const tolerance = 1e-11;

const isMirrored = (mesh: PolarMesh, fields: Assignments): boolean =>
  fields.every(([field, expr]) => {
    const values = mesh.valuesOf(expr);
    const size = values.reduce((most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most), 0);
    const differs = (value: number, n: number): boolean =>
      Math.abs(value - field.parity.z * values[mesh.imageOf(n)]) > tolerance * size;
    return !values.some(differs);
  });

export function chooseSymmetries(choices: Choices, registry: Registry): void {
  const { params } = choices;
  // Without a mirror, since under eqsym some pulses gain an image. With a shift, so that the data's own is seen.
  const system = registry.system({ ...params, eqsym: false, angmom: true, shift: 'static' });
  const { given } = initialValues(system, registry);
  const mesh = wideMesh(params);
  const eqsym = isMirrored(mesh, given);
  const mirror = eqsym ? 'are their own mirror image in z = 0, so half the space will do' : 'have no mirror symmetry';
  choices.choose(`The data ${mirror}.`, { eqsym });

  const isPresent = ([{ name }, expr]: Assignments[number]): boolean =>
    rotatingFields.includes(name) && mesh.valuesOf(expr).some((value) => Math.abs(value) > 0);
  if (given.some(isPresent)) choices.choose('The data rotate about the axis.', { angmom: true });
}
