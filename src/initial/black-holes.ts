/** The parameters and checks that several families of black holes share. */
import type { Params } from '../params/core.js';
import { real } from '../params/entry.js';
import type { InputProblems } from '../params/input-problems.js';
import { add, div, mul, radius, runtimeConstant } from '../symbolic/expr.js';
import type { Advice } from '../model/advice.js';

export const title = 'Black holes';

export const positiveMass = { above: 0, because: 'only a positive mass has a horizon' };

export const BH1mass = real({
  default: 1,
  ...positiveMass,
  help:
    'Mass of the first black hole. In Brill-Lindquist and Bowen-York data, and with a pulse or a wave, it is ' +
    'the bare mass: the m in the term m/2R of psi, which may differ from the mass of the horizon.',
});

export const BH1spin = real({
  default: 0,
  help:
    'Spin of the first black hole. ' +
    'In kerr and KerrSchild data it is a = J/M, and must lie between -BH1mass and BH1mass. ' +
    'In BowenYork data it is the angular momentum J itself, and has no limit.',
});

export const BH1Z = real({ default: 0, help: 'Height z of the first black hole.' });

/** M / 2R, for a puncture of mass `BH1mass` at the origin. */
export const puncturePotential = div(mul(0.5, runtimeConstant('BH1mass')), radius);

/** Its conformal factor, 1 + M / 2R. */
export const puncturePsi = add(1, puncturePotential);

/** The `holes` of a family with that one puncture. */
export const onePuncture = (params: { readonly BH1mass: number }): { mass: number }[] => [{ mass: params.BH1mass }];

/** The `advice` of a family that has nothing but its `holes`. */
export const onlyHoles = (): Advice => ({ hasPulse: false });

export function requireAngmom<Name extends string>(
  params: Params & Readonly<Record<NoInfer<Name>, number>>,
  problems: InputProblems,
  spins: readonly Name[],
): void {
  const spinning = spins.find((name) => params[name] !== 0);
  if (spinning && !params.angmom && problems.isValid('angmom')) {
    problems.error(spinning, 'a spinning hole needs the azimuthal metric components. Set angmom = .true.');
  }
}
