/**
 * A rotating boson star, f(r, z) e^(i(ωt - lφ)), in quasi-isotropic coordinates:
 * ds² = -α² dt² + ψ⁴ [(1 + r² λ) (dr² + dz²) + r² (dφ + β^φ dt)²].
 * Its equations come from those of the evolution, by asking that the spacetime is stationary.
 */
import { matterValues } from '../../initial/matter-values.js';
import { angularMomentumDensity, komarDensity } from '../../diagnostics/masses/integrands.js';
import type { Registry } from '../../model/registry.js';
import { scalarVariable } from '../../spacetime/variable.js';
import { checkRotatingStar } from './rotating-star-checks.js';
import { starConstants, starFamily, starMessages } from './star.js';
import type { StarParams } from './star.js';
import { quotientName } from '../winding.js';
import { einsteinRhs } from '../../spacetime/einstein.js';
import { hamiltonianConstraint, momentumConstraint } from '../../spacetime/geometry.js';
import type { System } from '../../spacetime/system.js';
import { symmetricFrom, vectorFrom, vectorPart } from '../../symbolic/axisymmetry.js';
import { dr, dz } from '../../symbolic/calculus.js';
import {
  add,
  div,
  exp,
  field,
  mul,
  one,
  pow,
  r,
  radius,
  sqrt,
  square,
  sub,
  runtimeConstant,
  valueOf,
  zero,
} from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar } from '../../symbolic/notation.js';
import { X, Y } from '../../symbolic/tensor.js';
import { flatSpace, initialDataFamily } from '../../model/initial-data.js';
import type { InitialData } from '../../model/initial-data.js';
import { searchRotatingStar, shapeIndex } from './rotating-star-search.js';
import { inTermsOf, valuesFor } from '../../initial/stored-values.js';
import { rotatingStarAdvice } from './star-advice.js';

// The unknowns:
//   alphaPsi2  αψ² - 1. Far away it is -M² / 4R², exactly so without rotation.
//   depth      (1 - α) / (1 + α). Far away it is M / 2R, likewise.
//   beta       β^φ.
//   lambda     λ. With it as an unknown, no error of the solve can leave a cone on the axis.
//   shape      f / r^l times `weight`, scaled to 1 at the origin.
const unknowns = ['alphaPsi2', 'depth', 'beta', 'lambda', 'shape'].map((name) => field(`star.${name}`));
// Each falls off as 1/R to this power.
const falloffs = [2, 1, 3, 4, 2];
// They are stored in units of the field's mass, as pure numbers, so that one tolerance suits them in any units.
const [alphaPsi2, depth, beta, lambda, shape] = unknowns.map((each, n) =>
  mul(valueOf(each), pow(runtimeConstant('complex_mass'), [0, 0, 1, 2, 0][n])),
);
const omega = runtimeConstant(starConstants.omega);
const phiR = quotientName('complex_phiR');
const piR = quotientName('complex_piR');
const piI = quotientName('complex_piI');

/**
 * (1 + r² / width²)^(l/2). Far from the axis it makes `shape` proportional to f. The quotient f / r^l alone is so small
 * there that Newton's method would ignore its errors.
 */
const weight = (l: number): Expr => pow(add(1, square(div(r, runtimeConstant(starConstants.width)))), l / 2);

function starData(l: number): InitialData {
  const alpha = div(sub(1, depth), add(1, depth));
  const A = add(1, mul(r, r, lambda));
  const quotient = div(mul(runtimeConstant(starConstants.amplitude), shape), weight(l));
  // In a stationary spacetime, K_iφ = γ_φφ ∂_i β^φ / 2α.
  const [C1, C2] = [div(dr(beta), r), dz(beta)].map((shear) => div(shear, mul(2, alpha)));
  return {
    ...flatSpace,
    psi: sqrt(div(add(1, alphaPsi2), alpha)),
    metric: symmetricFrom({ A, B: A, H: one, C: zero, C1: zero, C2: zero }),
    traceFreeCurvature: symmetricFrom({ A: zero, B: zero, H: zero, C: zero, C1, C2 }),
    lapse: alpha,
    shift: vectorFrom({ r: zero, z: zero, p: beta }),
    matter: [
      [scalarVariable(phiR), quotient],
      // Π = i (ω + l β^φ) f / α.
      [scalarVariable(piI), div(mul(add(omega, mul(l, beta)), quotient), alpha)],
    ],
  };
}

/** The same matter, in the variables that make the shortest expressions. The star is the same in any. */
function plainSystem(params: StarParams, registry: Registry): System {
  const { boson_L, complexpotential, complex_mass, complex_lambda } = params;
  const matter = { mattertype: ['complex'], boson_L, complexpotential, complex_mass, complex_lambda };
  const gauge = { angmom: true, shift: 'static' };
  const storage = { factorhdet: false, chimethod: true, chipower: 1, nolambda: true, evolveH: true, evolveKTH: true };
  return registry.system({ ...params, ...registry.table.defaults, ...matter, ...gauge, ...storage });
}

/**
 * One equation for each unknown, in their order. Each is chosen to hold second derivatives of its own unknown and of no
 * other, except that the one for λ holds those of αψ² too.
 */
function residualsOf(system: System, data: InitialData): Expr[] {
  const { params, slice, transport, matter } = system;
  const { dtTrace, dtA } = einsteinRhs(params, slice, transport, matter);
  // ∂t Ã^r_r and ∂t Ã^φ_φ.
  const [alongR, around] = [X, Y].map((i) => div(dtA.at(i, i), slice.metric.tensor.at(i, i)));
  const dtPi = add(...matter.equations.filter((each) => each.field.name === piR).map(({ rhs }) => rhs));
  return [
    // ∂t (K^φ_φ + K) = 0. The term α H / 3, with the Hamiltonian constraint H, gives ∂t K^φ_φ its ADM form.
    scalar`${around} + 4/3 ${dtTrace} + 1/3 ${slice.lapse.tensor} ${hamiltonianConstraint(slice, matter, zero)}`,
    // ∂t K = 0.
    dtTrace,
    // The momentum constraint along φ.
    vectorPart(momentumConstraint(slice, matter), 'p'),
    // ∂t (K^r_r - K^φ_φ) / r² = 0.
    div(sub(alongR, around), square(r)),
    // The Klein-Gordon equation. Π goes as e^(iωt), so ∂t Π_R + ω Π_I = 0.
    add(dtPi, mul(omega, matterValues(system, data).get(piI) ?? zero)),
  ].map(inTermsOf(system, valuesFor(system, data)));
}

/** The first guess: a Gaussian times r^l, in the potential of a thick ring. */
function guess(l: number): Expr[] {
  const core = runtimeConstant(starConstants.core);
  const width = runtimeConstant(starConstants.width);
  const spread = sub(square(add(1, square(div(radius, core)))), mul((3 * l) / (l + 1.5), square(div(r, core))));
  const half = mul(0.5, runtimeConstant(starConstants.depth), pow(spread, -1 / 4));
  return [mul(-1, square(half)), half, zero, zero, mul(weight(l), exp(mul(-0.5, square(div(radius, width)))))];
}

function build({ params }: System<StarParams>, registry: Registry): InitialData {
  const data = starData(params.boson_L);
  const residuals = residualsOf(plainSystem(params, registry), data);
  const eigenvalue = { runtimeConstant: starConstants.omega, pins: shapeIndex };
  const problem = { unknowns, falloffs, residuals, eigenvalue };
  return { ...data, solves: [{ ...starMessages, problem, guess: guess(params.boson_L) }] };
}

export const rotatingStar = initialDataFamily({
  ...starFamily,
  name: 'rotboson',
  summary: 'A rotating boson star.',
  solverArrays: 250,
  reportsAdmMass: true,
  check: checkRotatingStar,
  advice: rotatingStarAdvice,
  build,
  search: searchRotatingStar,
  integrals: (system) => ({ mass_TK: komarDensity(system), angular_momentum: angularMomentumDensity(system) }),
});
