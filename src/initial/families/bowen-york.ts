/** Punctures with spin and momentum along the axis: Bowen and York's curvature, and ψ = 1 + Σ m / 2R + u. */
import type { ParamsWith } from '../../model/module.js';
import type { InputProblems } from '../../params/input-problems.js';
import { real } from '../../params/entry.js';
import { BH1spin, requireAngmom, title } from '../black-holes.js';
import { solvedData } from '../family.js';
import { coefficient } from '../../spacetime/variable.js';
import { covectorFrom } from '../../symbolic/axisymmetry.js';
import { div, mul, one, pow, r, reciprocal, sub, z, zero } from '../../symbolic/expr.js';
import { symmetric } from '../../symbolic/notation.js';
import { flatMetric, Z } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';
import {
  brillLindquistPsi,
  checkMirrorSymmetry,
  distanceFrom,
  holeOf,
  mirrorChoices,
  punctureParameters,
  puncturesOf,
  secondHole,
} from './brill-lindquist.js';
import type { Puncture } from './brill-lindquist.js';
import type { HoleOutline } from '../../model/advice.js';

const parameters = {
  ...punctureParameters,
  BH1spin,
  BH1momentum: real({ default: 0, isNew: true, help: 'Momentum of the first puncture along z.' }),
  BH2spin: real({ default: 0, needs: secondHole, help: 'Angular momentum J of the second puncture.' }),
  BH2momentum: real({ default: 0, needs: secondHole, isNew: true, help: 'Momentum of the second puncture along z.' }),
};
type Params = ParamsWith<typeof parameters>;

/**
 * The curvature of one hole with momentum P and spin J along e, the unit vector of z:
 *
 *   ψ² K_ij = 3P / 2R² (e_i n_j + e_j n_i - n_z (δ_ij - n_i n_j)) + 3J / R³ (a_i n_j + a_j n_i).
 *
 * R is the distance from the hole, n the direction from it, and a = e × n. This has no trace and no flat divergence, so
 * any sum of such terms meets the momentum constraint.
 */
function curvatureOf(params: Params, puncture: Puncture): Tensor {
  const J = coefficient(params, `BH${puncture.number}spin`);
  // A mirror image across the equator has the opposite momentum, and the same spin.
  const P = mul(puncture.side, coefficient(params, `BH${puncture.number}momentum`));
  const R = distanceFrom(puncture);
  const n = covectorFrom({ r: div(r, R), z: div(sub(z, puncture.height), R), p: zero });
  const e = covectorFrom({ r: zero, z: one, p: zero });
  const a = covectorFrom({ r: zero, z: zero, p: reciprocal(R) });
  return symmetric('ij')`
    3/2 ${P} ${pow(R, -2)} (${e}_i ${n}_j + ${e}_j ${n}_i - ${n.at(Z)} (${flatMetric}_ij - ${n}_i ${n}_j))
    + 3 ${J} ${pow(R, -3)} (${a}_i ${n}_j + ${a}_j ${n}_i)`;
}

/** The mirror reverses momentum along the axis, and keeps the sense of rotation about it. */
function checkMirroredMotion(params: Params, problems: InputProblems): void {
  const { N_BH, BH1Z, BH2Z, BH1spin, BH2spin, BH1momentum, BH2momentum } = params;
  const read = ['N_BH', 'duplicate_bhs', 'BH1Z', 'BH2Z', 'BH1spin', 'BH2spin', 'BH1momentum', 'BH2momentum'] as const;
  if (params.duplicate_bhs || !problems.isValid(...read) || BH1Z !== (N_BH === 2 ? -BH2Z : 0)) return;
  const refuse = (name: keyof Params, need: string): void =>
    problems.error(
      name,
      `eqsym needs data that are mirror symmetric about z = 0, so ${need}. Set that, or eqsym = .false.`,
    );
  if (N_BH === 1 && BH1momentum !== 0) refuse('BH1momentum', 'a single hole must have BH1momentum = 0');
  if (N_BH === 1) return;
  if (BH2momentum !== -BH1momentum)
    refuse(
      BH2momentum === 0 ? 'BH1momentum' : 'BH2momentum',
      'the momenta must be opposite: BH2momentum = -BH1momentum',
    );
  if (BH2spin !== BH1spin && BH1Z !== 0)
    refuse(BH2spin === 0 ? 'BH1spin' : 'BH2spin', 'the holes must spin the same way: BH2spin = BH1spin');
}

function check(params: Params, problems: InputProblems): void {
  requireAngmom(params, problems, params.N_BH === 2 ? ['BH1spin', 'BH2spin'] : ['BH1spin']);
  if (!params.eqsym) return;
  checkMirrorSymmetry(params, problems, ', as is its spin, and its momentum cancels');
  checkMirroredMotion(params, problems);
}

function outlineOf(params: Params, { number, side }: Puncture): HoleOutline {
  const bare = params[`BH${number}mass`];
  const momentum = side * params[`BH${number}momentum`];
  // Spin and momentum make the horizon heavier than the bare mass. The factors fit J = 0.7 M² and P = 0.3 M.
  const mass = ((bare ** 2 + 0.25 * momentum ** 2) ** 2 + 1.35 * params[`BH${number}spin`] ** 2) ** (1 / 4);
  return { mass, z: side * params[`BH${number}Z`], radius: bare / 2, momentum };
}

export const bowenYork = solvedData({
  name: 'BowenYork',
  title,
  summary: 'The black holes of BrillLindquist, with spin and momentum along the axis.',
  parameters,
  holes: (params) =>
    puncturesOf(params).map((puncture) => {
      const hole = holeOf(params, puncture);
      return { ...hole, spin: Math.abs(params[`BH${puncture.number}spin`]) / hole.mass ** 2 };
    }),
  advice: (params) => ({
    hasPulse: false,
    choices: mirrorChoices(params),
    holes: puncturesOf(params).map((puncture) => outlineOf(params, puncture)),
  }),
  check,
  background: brillLindquistPsi,
  data(params, psi) {
    const curvature = puncturesOf(params)
      .map((puncture) => curvatureOf(params, puncture))
      .reduce((sum, each) => symmetric('ij')`${sum}_ij + ${each}_ij`);
    // Ã_ij = ψ⁻⁴ K_ij.
    return { traceFreeCurvature: symmetric('ij')`${pow(psi, -6)} ${curvature}_ij` };
  },
});
