/** Solves the Hamiltonian constraint for ψ, with everything else given. */
import type { System } from '../spacetime/system.js';
import { conformalHessian, connectionOf } from '../spacetime/connection.js';
import { conformalRicci } from '../spacetime/geometry.js';
import { add, field, pow, valueOf, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar } from '../symbolic/notation.js';
import { determinant } from '../symbolic/tensor.js';
import type { InitialData } from '../model/initial-data.js';
import { inTermsOf, valuesFor, withUnitDeterminant } from './stored-values.js';

const correction = field('solved.psi');

/**
 * ψ = `background` + u, and the solver finds the smooth correction u. The background is differentiated exactly, so it
 * may hold punctures. `dataWith` gives the rest of the slice for a given ψ.
 */
export function withConstraintSolved(
  system: System,
  background: Expr,
  dataWith: (psi: Expr) => InitialData,
  guess = zero,
): InitialData {
  const psi = add(background, valueOf(correction));
  const data = { ...dataWith(psi), psi };
  const connection = connectionOf(data.metric, determinant(data.metric));
  const { inverse } = connection;
  const A = data.traceFreeCurvature;
  const K = data.trace;
  const Ricci = conformalRicci(connection, connection.contracted);
  const rho = inTermsOf(
    system,
    valuesFor(system, system.params.factorhdet ? withUnitDeterminant(data) : data),
  )(system.matter.density);

  // Lichnerowicz's equation: D̃²ψ - ψ R̃ / 8 + ψ⁵ (2π ρ + Ã_ij Ã^ij / 8 - K² / 12) = 0.
  // It is Brown et al., Phys. Rev. D 85, 084004 (2012), eq. 8a, times -ψ⁵ / 8.
  const residual = scalar`
    ${inverse}^ij (${conformalHessian(connection, psi)}_ij - 1/8 ${psi} ${Ricci}_ij)
    + ${pow(psi, 5)} (2 ${Math.PI} ${rho} + 1/8 ${inverse}^ik ${A}_ij ${inverse}^jl ${A}_kl - 1/12 ${K} ${K})`;
  const givens = data.solves.map(({ problem }) => problem.unknowns);
  return {
    ...data,
    solves: [
      ...data.solves,
      {
        subject: 'the conformal factor',
        advice: 'The data are probably too strong to have one: lower the amplitude.',
        problem: { unknowns: [correction], residuals: [residual], givens },
        guess: [guess],
        background,
      },
    ],
  };
}
