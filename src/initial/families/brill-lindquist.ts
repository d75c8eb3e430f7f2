/** Black holes at rest, with a flat conformal metric. Brill and Lindquist, Phys. Rev. 131, 471 (1963). */
import type { ParamsWith } from '../../model/module.js';
import type { InputProblems } from '../../params/input-problems.js';
import type { Hole } from '../../model/initial-data.js';
import { atLeast, is } from '../../params/condition.js';
import { integer, logical, real } from '../../params/entry.js';
import { BH1mass, BH1Z, positiveMass, title } from '../black-holes.js';
import { exactData } from '../family.js';
import { add, div, mul, neg, r, sqrt, square, sub, runtimeConstant, z } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import type { Choice } from '../../model/advice.js';

export const secondHole = [atLeast('N_BH', 2)];

export const punctureParameters = {
  N_BH: integer({ default: 1, min: 1, max: 2, help: 'How many black holes there are.' }),
  BH1mass,
  BH1Z,
  BH2mass: real({ default: 1, ...positiveMass, needs: secondHole, help: 'Bare mass of the second black hole.' }),
  BH2Z: real({ default: 0, needs: secondHole, help: 'Height z of the second puncture.' }),
  duplicate_bhs: logical({
    default: false,
    needs: [is('eqsym', true)],
    isResetWhenIdle: true,
    help: 'Add the mirror image of each black hole across the equator.',
  }),
};
type Params = ParamsWith<typeof punctureParameters>;

export interface Puncture {
  /** Whose parameters it has. */
  readonly number: 1 | 2;
  /** -1 for a mirror image. */
  readonly side: 1 | -1;
  readonly height: Expr;
}

export function puncturesOf({ N_BH, eqsym, duplicate_bhs }: Params): Puncture[] {
  const holes = ([1, 2] as const)
    .slice(0, N_BH)
    .map((number): Puncture => ({ number, side: 1, height: runtimeConstant(`BH${number}Z`) }));
  const images = holes.map(({ number, height }): Puncture => ({ number, side: -1, height: neg(height) }));
  return eqsym && duplicate_bhs ? [...holes, ...images] : holes;
}

export const distanceFrom = ({ height }: Puncture): Expr => sqrt(add(square(r), square(sub(z, height))));

/** ψ = 1 + Σ m / 2R, where R is the distance from each puncture. */
export function brillLindquistPsi(params: Params): Expr {
  const potentials = puncturesOf(params).map((puncture) =>
    div(mul(0.5, runtimeConstant(`BH${puncture.number}mass`)), distanceFrom(puncture)),
  );
  return add(1, ...potentials);
}

export const holeOf = (params: Params, { number, side }: Puncture): Hole => ({
  mass: params[`BH${number}mass`],
  punctureAt: side * params[`BH${number}Z`],
});

/** `alsoDoubled` completes the warning about a hole that is its own mirror image. */
export function checkMirrorSymmetry(params: Params, problems: InputProblems, alsoDoubled = ''): void {
  const heights = params.N_BH === 2 ? (['BH1Z', 'BH2Z'] as const) : (['BH1Z'] as const);
  if (!problems.isValid('N_BH', 'duplicate_bhs', 'BH1mass', 'BH2mass', ...heights)) return;
  if (params.duplicate_bhs) {
    const onEquator = heights.find((name) => params[name] === 0);
    if (onEquator) {
      problems.warning(
        'duplicate_bhs',
        `the hole at ${onEquator} = 0 is its own mirror image, so its mass is doubled${alsoDoubled}.`,
      );
    }
    return;
  }
  const isMirroredPair = params.N_BH === 2 && params.BH1Z === -params.BH2Z && params.BH1mass === params.BH2mass;
  const offEquator = heights.find((name) => params[name] !== 0);
  if (isMirroredPair || !offEquator) return;
  problems.error(
    offEquator,
    `eqsym needs data that are mirror symmetric about z = 0, but the hole at ${offEquator} = ${params[offEquator]} ` +
      'has no equal partner opposite. Set eqsym = .false., or duplicate_bhs = .true. to add the mirror image.',
  );
}

/** For `autosetup`. `duplicate_bhs` asks for a mirror, whatever the holes themselves are like. */
export const mirrorChoices = ({ duplicate_bhs }: Params): Choice[] =>
  duplicate_bhs ? [{ reason: 'duplicate_bhs adds mirror images of the holes.', values: { eqsym: true } }] : [];

export const brillLindquist = exactData({
  name: 'BrillLindquist',
  title,
  summary: 'One or two black holes at rest on the axis.',
  parameters: punctureParameters,
  holes: (params) => puncturesOf(params).map((puncture) => holeOf(params, puncture)),
  advice: (params) => ({ hasPulse: false, choices: mirrorChoices(params) }),
  check(params, problems) {
    if (params.eqsym) checkMirrorSymmetry(params, problems);
  },
  data: (params) => ({ psi: brillLindquistPsi(params) }),
});
