/** A spherical boson star in its ground state, φ e^(iωt), in isotropic coordinates. */
import { valueNamed } from '../klein-gordon.js';
import type { System } from '../../spacetime/system.js';
import { partial, secondPartial } from '../../symbolic/axisymmetry.js';
import { substitution } from '../../symbolic/calculus.js';
import {
  add,
  div,
  exp,
  field,
  mul,
  neg,
  one,
  pow,
  radius,
  reciprocal,
  sqrt,
  square,
  sub,
  runtimeConstant,
  valueOf,
  zero,
} from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar } from '../../symbolic/notation.js';
import { flatInverse } from '../../symbolic/tensor.js';
import { withConstraintSolved } from '../../initial/constraint.js';
import { flatSpace } from '../../initial/initial-data.js';
import type { InitialData, Solve } from '../../initial/initial-data.js';
import { complexProfile } from '../../initial/solved-families.js';
import { starConstants } from './star-search.js';

// Outside the star, ψ - 1 and αψ - 1 are ±M / 2R exactly, as the outer boundary takes them to be. α - 1 is not.
const unknowns = ['star.psi', 'star.alphaPsi', 'star.phi'].map((name) => field(name));
const [psi, alphaPsi, phi] = [add(1, valueOf(unknowns[0])), add(1, valueOf(unknowns[1])), valueOf(unknowns[2])];
const alpha = div(alphaPsi, psi);
const omega = runtimeConstant(starConstants.omega);

/** The shapes of `guessedStar`. */
function guess(): Expr[] {
  const potential = div(
    runtimeConstant(starConstants.depth),
    sqrt(add(1, square(div(radius, runtimeConstant(starConstants.core))))),
  );
  const bump = mul(
    runtimeConstant(starConstants.amplitude),
    exp(neg(square(div(radius, runtimeConstant(starConstants.width))))),
  );
  return [mul(0.5, potential), sub(mul(exp(neg(potential)), add(1, mul(0.5, potential))), 1), bump];
}

function starSolve({ matter: { arrays } }: System): Solve {
  const onStar = substitution((leaf) =>
    leaf === valueNamed('complex_phiR') ? phi : leaf === valueNamed('complex_phiI') ? zero : undefined,
  );
  const [V, dV] = [arrays.complex_V, arrays.complex_VPR].map(onStar);
  const laplacian = (f: Expr): Expr => scalar`${flatInverse}^ij ${secondPartial(f)}_ij`;
  const [dPsi, dAlphaPsi, dPhi] = [psi, alphaPsi, phi].map(partial);
  const [rate2, psi4, pi] = [square(div(omega, alpha)), pow(psi, 4), Math.PI];
  const residuals = [
    // The Hamiltonian constraint, ∂t K = 0, and the Klein-Gordon equation.
    scalar`${laplacian(psi)} + ${pi} ${psi} (${flatInverse}^ij ${dPhi}_i ${dPhi}_j + ${psi4} (${rate2} ${phi} ${phi} + 2 ${V}))`,
    scalar`${laplacian(alphaPsi)} + ${pi} ${alphaPsi} (${flatInverse}^ij ${dPhi}_i ${dPhi}_j - ${psi4} (7 ${rate2} ${phi} ${phi} - 10 ${V}))`,
    scalar`${laplacian(phi)} + ${flatInverse}^ij (${reciprocal(alphaPsi)} ${dAlphaPsi}_i + ${reciprocal(psi)} ${dPsi}_i) ${dPhi}_j + ${psi4} (${rate2} ${phi} - ${dV})`,
  ];
  return {
    kind: 'star',
    problem: { unknowns, residuals, eigenvalue: { runtimeConstant: starConstants.omega, pins: 2 } },
    guess: guess(),
  };
}

export function bosonStar(system: System): InitialData {
  const Pi = div(mul(omega, phi), alpha);
  const star = {
    ...flatSpace,
    psi,
    lapse: alpha,
    matter: { complex_phiR: phi, complex_piI: Pi },
    solves: [starSolve(system)],
  };
  if (!system.params.bosongauss) return star;
  // Keeping ψ⁶ Π, and not Π, keeps the constraint well posed for compact stars.
  const perturbed = (newPsi: Expr): InitialData => ({
    ...star,
    matter: {
      complex_phiR: add(phi, complexProfile(system.params, 'R')),
      complex_piI: mul(Pi, pow(div(psi, newPsi), 6)),
    },
  });
  return withConstraintSolved(system, one, perturbed, sub(psi, 1));
}
