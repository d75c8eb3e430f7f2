/** A spherical boson star in its ground state, φ e^(iωt), in isotropic coordinates. */
import { komarDensity } from '../../diagnostics/masses/integrands.js';
import { scalarVariable } from '../../spacetime/variable.js';
import { complexProfile } from './pulse.js';
import { searchStar } from './star-search.js';
import { checkStar, starConstants, starFamily, starMessages } from './star.js';
import type { StarParams } from './star.js';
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
import { flatSpace, initialDataFamily } from '../../model/initial-data.js';
import type { InitialData, Solve } from '../../model/initial-data.js';
import { sphericalStarAdvice } from './star-advice.js';

// The unknowns are ψ - 1, αψ - 1 and φ. The outer boundary takes each to fall as 1/R. Outside the star the first two
// are exactly ±M / 2R, which α - 1 would not be.
const unknowns = ['star.psi', 'star.alphaPsi', 'star.phi'].map((name) => field(name));
const psi = add(1, valueOf(unknowns[0]));
const alphaPsi = add(1, valueOf(unknowns[1]));
const phi = valueOf(unknowns[2]);
const alpha = div(alphaPsi, psi);
const omega = runtimeConstant(starConstants.omega);

/**
 * The first guess: ψ = 1 + U / 2, α = e^(-U) and a Gaussian φ, with Plummer's potential U = depth / √(1 + R² / core²).
 * `guessedStar` in star-search.ts gives the numbers.
 */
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

/** The equations of a static star, with the flat ∇ and w = ω / α. The central value of φ is given, and ω is found. */
function starSolve({ matter: { arrays } }: System): Solve {
  const onStar = substitution((leaf) =>
    leaf === valueNamed('complex_phiR') ? phi : leaf === valueNamed('complex_phiI') ? zero : undefined,
  );
  const V = onStar(arrays.complex_V);
  const dV = onStar(arrays.complex_VPR);
  const laplacian = (f: Expr): Expr => scalar`${flatInverse}^ij ${secondPartial(f)}_ij`;
  const dPsi = partial(psi);
  const dAlphaPsi = partial(alphaPsi);
  const dPhi = partial(phi);
  const dPhi2 = scalar`${flatInverse}^ij ${dPhi}_i ${dPhi}_j`;
  const w2 = square(div(omega, alpha));
  const psi4 = pow(psi, 4);
  const pi = Math.PI;
  const residuals = [
    // The Hamiltonian constraint: ∇²ψ + π ψ (|∇φ|² + ψ⁴ (w² φ² + 2V)) = 0.
    scalar`${laplacian(psi)} + ${pi} ${psi} (${dPhi2} + ${psi4} (${w2} ${phi} ${phi} + 2 ${V}))`,
    // ∂t K = 0: ∇²(αψ) + π αψ (|∇φ|² - ψ⁴ (7 w² φ² - 10V)) = 0.
    scalar`${laplacian(alphaPsi)} + ${pi} ${alphaPsi} (${dPhi2} - ${psi4} (7 ${w2} ${phi} ${phi} - 10 ${V}))`,
    // The Klein-Gordon equation: ∇²φ + ∇ ln(αψ²)·∇φ + ψ⁴ (w² φ - ∂V/∂φ) = 0.
    scalar`
      ${laplacian(phi)}
      + ${flatInverse}^ij (${reciprocal(alphaPsi)} ${dAlphaPsi}_i + ${reciprocal(psi)} ${dPsi}_i) ${dPhi}_j
      + ${psi4} (${w2} ${phi} - ${dV})`,
  ];
  return {
    ...starMessages,
    problem: { unknowns, residuals, eigenvalue: { runtimeConstant: starConstants.omega, pins: 2 } },
    guess: guess(),
  };
}

const [phiR, piI] = ['complex_phiR', 'complex_piI'].map((name) => scalarVariable(name));

function build(system: System<StarParams>): InitialData {
  // At t = 0 the field is real, and its momentum is imaginary: Π = i ω φ / α.
  const Pi = div(mul(omega, phi), alpha);
  const star: InitialData = {
    ...flatSpace,
    psi,
    lapse: alpha,
    matter: [
      [phiR, phi],
      [piI, Pi],
    ],
    solves: [starSolve(system)],
  };
  if (!system.params.bosongauss) return star;
  // The pulse changes ψ. Holding ψ⁶ Π fixed, and not Π, keeps the constraint well posed for compact stars.
  const perturbed = (newPsi: Expr): InitialData => ({
    ...star,
    matter: [
      [phiR, add(phi, complexProfile(system.params, 'R'))],
      [piI, mul(Pi, pow(div(psi, newPsi), 6))],
    ],
  });
  return withConstraintSolved(system, one, perturbed, sub(psi, 1));
}

export const bosonStar = initialDataFamily({
  ...starFamily,
  name: 'bosonstar',
  summary: 'A spherical boson star in its ground state.',
  solverArrays: 80,
  check: (params: StarParams, problems) => checkStar(params, problems, '0.0765'),
  advice: sphericalStarAdvice,
  build,
  search: searchStar,
  integrals: (system) => ({ mass_TK: komarDensity(system) }),
});
