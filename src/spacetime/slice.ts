/**
 * The variables of the conformal decomposition, stored as the parameters select:
 *
 *   γ_ij = ψ⁴ γ̃_ij,   K_ij = ψ⁴ (Ã_ij + K γ̃_ij / 3),   Δ^i = γ̃^jk Γ̃^i_jk.
 *
 * Brown et al., Phys. Rev. D 85, 084004 (2012), eqs. 1 to 3.
 */
import type { Params } from '../params/core.js';
import { vectorPart } from '../symbolic/axisymmetry.js';
import { exp, logAbs, mul, one, pow, sub, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar } from '../symbolic/notation.js';
import { adjugate, determinant, zeroTensor } from '../symbolic/tensor.js';
import { connectionOf } from './connection.js';
import type { Connection } from './connection.js';
import { derivedVariable, scalarVariable, symmetricVariable, vectorPartsOf, vectorVariable } from './variable.js';
import type { Variable } from './variable.js';

export interface ConformalFactor {
  /** φ, or χ = ψ^(-n). */
  readonly variable: Variable;
  /** φ = ln ψ. */
  readonly phi: Expr;
  /** ψ to a power. */
  readonly psiTo: (power: number) => Expr;
  /** The variable's value for a given ψ. */
  readonly fromPsi: (psi: Expr) => Expr;
  /** The variable's derivative with respect to φ. */
  readonly perPhi: Expr;
}

export interface Slice {
  readonly lapse: Variable;
  readonly shift: Variable;
  readonly conformalFactor: ConformalFactor;
  /** γ̃_ij. */
  readonly metric: Variable;
  /** det γ̃ as the Lagrangian flavour holds it: 1, or the initial one. The Eulerian flavour lets it evolve. */
  readonly determinant: Variable;
  readonly connection: Connection;
  /** K under BSSN, and K - 2Θ under Z4c and CCZ4. */
  readonly trace: Variable;
  /** Ã_ij. */
  readonly traceFreeCurvature: Variable;
  /** Δ^i. */
  readonly Delta: Variable;
  /** Θ of Z4c and CCZ4. It is zero under BSSN. */
  readonly Theta: Variable;
}

function conformalFactorOf({ chimethod, chipower: n }: Params): ConformalFactor {
  const variable = scalarVariable(chimethod ? 'chi' : 'phi');
  const stored = variable.tensor.at();
  if (!chimethod)
    return { variable, phi: stored, psiTo: (power) => exp(mul(power, stored)), fromPsi: logAbs, perPhi: one };
  return {
    variable,
    phi: mul(-1 / n, logAbs(stored)),
    psiTo: (power) => pow(stored, -power / n),
    fromPsi: (psi) => pow(psi, -n),
    perPhi: mul(-n, stored),
  };
}

export const hasTheta = (params: Params): boolean => params.formulation !== 'bssn';

export function sliceOf(params: Params, hasShift: boolean): Slice {
  const hasRotation = params.angmom;
  const heldDeterminant = params.factorhdet ? derivedVariable(one) : scalarVariable('hdet');
  const metric = symmetricVariable({
    prefix: '',
    hasRotation,
    lambda: params.nolambda ? undefined : 'lambda',
    // Unless H is evolved, it follows from the value of det γ̃.
    fixingH: params.evolveH ? undefined : (g) => sub(determinant(g), heldDeterminant.tensor.at()),
  });
  const det = params.bssnflavor === 'lagrangian' ? heldDeterminant : derivedVariable(determinant(metric.tensor));
  const connection = connectionOf(metric.tensor, det.tensor.at());
  // The parts of Δ^i that are computed from the metric, and not evolved.
  const fromMetric = vectorPartsOf(hasRotation)
    .filter((part) => params[`noDelta_${part}`])
    .map((part) => [part, vectorPart(connection.contracted, part)] as const);
  return {
    lapse: scalarVariable('alpha'),
    shift: hasShift ? vectorVariable('beta', hasRotation) : derivedVariable(zeroTensor('^i')),
    conformalFactor: conformalFactorOf(params),
    metric,
    determinant: det,
    connection,
    trace: scalarVariable('trK'),
    traceFreeCurvature: symmetricVariable({
      prefix: 'KT',
      hasRotation,
      lambda: params.nolambda ? undefined : 'Alambda',
      // Unless KTH is evolved, it follows from γ̃^ij Ã_ij = 0.
      fixingH: params.evolveKTH ? undefined : (A) => scalar`${adjugate(metric.tensor)}^ij ${A}_ij`,
    }),
    Delta: vectorVariable('Delta', hasRotation, Object.fromEntries(fromMetric)),
    Theta: hasTheta(params) ? scalarVariable('z4theta') : derivedVariable(zero),
  };
}
