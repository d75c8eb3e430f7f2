/** The curvature of spacetime by name. */
import type { System } from '../../spacetime/system.js';
import { kretschmann, weylInvariants, weylScalars, weylTensor } from '../../spacetime/weyl.js';
import type { Complex, Weyl } from '../../spacetime/weyl.js';
import { symmetricArrays } from './components.js';
import { named } from '../../model/named-array.js';
import type { NamedArray } from '../../model/named-array.js';

const complexArrays = (name: string, value: () => Complex): NamedArray[] => [
  named(name, () => value().re),
  named(`${name}_im`, () => value().im, 'angmom'),
];

export function weylArrays({ slice, matter }: System): NamedArray[] {
  let built: Weyl | undefined;
  const weyl = (): Weyl => (built ??= weylTensor(slice, matter));
  const parts = [
    ...symmetricArrays('WEYL_E_*', () => weyl().electric),
    ...symmetricArrays('WEYL_B_*', () => weyl().magnetic),
  ];
  return [
    // Without rotation it is C1 and C2 of the magnetic part that remain, so no component needs angmom.
    ...parts.map(({ name, expr }) => named(name, expr)),
    ...[0, 1, 2, 3, 4].flatMap((n) => complexArrays(`WEYL_psi${n}`, () => weylScalars(slice, weyl())[n])),
    ...(['I', 'J', 'S'] as const).flatMap((name) =>
      complexArrays(`curv${name}`, () => weylInvariants(slice, weyl())[name]),
    ),
    named('kretschmann', () => kretschmann(slice, matter)),
  ];
}
