/** Tries whether the equations of a kind of matter conserve its stress-energy: ∇_μ T^μν = 0, split into space and time. */
import type { Point } from '../../params/formulas/samples.js';
import { brief } from '../../params/wording.js';
import type { Spacetime, StressEnergy } from '../../spacetime/matter-fields.js';
import { derivation } from '../../symbolic/calculus.js';
import { add, div, neg, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, symmetric, tensor } from '../../symbolic/notation.js';
import { directions } from '../../symbolic/tensor.js';
import { difference, sizeOf } from './sampler.js';
import type { Sample } from './sampler.js';
import type { Switch, Trial } from './trial.js';

/** Terms whose sum should vanish. */
interface Law {
  readonly quantity: 'energy' | 'momentum';
  readonly terms: readonly Expr[];
}

/**
 *   ∂t ρ   = β^k ∂_k ρ - α D_k J^k - 2 J^k ∂_k α + α (K ρ + K_jk S^jk),
 *   ∂t J_i = β^k ∂_k J_i + J_k ∂_i β^k - α D_k S^k_i - S^k_i ∂_k α - ρ ∂_i α + α K J_i,
 *
 * where D_k S^k_i = ∂_k S^k_i + S^k_i ∂_k ln √γ - S^jk ∂_i γ_jk / 2. The left sides follow from the run's equations.
 */
function lawsOf({ density: rho, momentum: J, stress: S }: StressEnergy, spacetime: Spacetime, trial: Trial): Law[] {
  const { alpha, beta, metric, inverse, volume, curvature, K } = spacetime;
  const rates = new Map(trial.system.equations.map(({ field, rhs }) => [field.name, rhs]));
  const dt = derivation((leaf) =>
    leaf.kind === 'field' ? trial.apply(leaf.operator, rates.get(leaf.field.name) ?? zero) : zero,
  );
  const dAlpha = trial.partial(alpha);
  const dLogVolume = trial.partial(volume).map((each) => div(each, volume));
  const lowJ = tensor('i')`${metric}_ij ${J}^j`;
  const mixedS = tensor('ki')`${inverse}^kj ${S}_ji`;
  const raisedS = symmetric('jk')`${mixedS}^j_i ${inverse}^ik`;

  const energy = [
    neg(dt(rho)),
    scalar`${beta}^k ${trial.partial(rho)}_k`,
    scalar`- ${alpha} (${trial.partial(J)}_k^k + ${J}^k ${dLogVolume}_k)`,
    scalar`-2 ${J}^k ${dAlpha}_k`,
    scalar`${alpha} (${K} ${rho} + ${curvature}_jk ${raisedS}^jk)`,
  ];
  const momentum = [
    lowJ.map((each) => neg(dt(each))),
    tensor('i')`${beta}^k ${trial.partial(lowJ)}_ki + ${lowJ}_k ${trial.partial(beta)}_i^k`,
    tensor('i')`- ${alpha} (
      ${trial.partial(mixedS)}_k^k_i + ${mixedS}^k_i ${dLogVolume}_k - 1/2 ${raisedS}^jk ${trial.partial(metric)}_ijk)`,
    tensor('i')`- ${mixedS}^k_i ${dAlpha}_k - ${rho} ${dAlpha}_i`,
    tensor('i')`${alpha} ${K} ${lowJ}_i`,
  ];
  return [
    { quantity: 'energy', terms: energy },
    ...directions.map((i) => ({ quantity: 'momentum' as const, terms: momentum.map((term) => term.at(i)) })),
  ];
}

interface Balance {
  readonly residual: Sample;
  readonly largestTerm: number;
}

/** For each law, its balance at each point. */
function balancesOf(laws: readonly Law[], trial: Trial, points: readonly Point[], off?: Switch): Balance[][] {
  const exprs = laws.flatMap(({ terms }) => [add(...terms), ...terms]);
  const table = trial.sample(exprs, points, off);
  return laws.map(({ terms }) => {
    const [residuals, ...ofTerms] = table.splice(0, terms.length + 1);
    return residuals.map((residual, n) => ({
      residual,
      largestTerm: Math.max(...ofTerms.map((samples) => sizeOf(samples[n]))),
    }));
  });
}

const tolerance = 1e-6;

/** The median of residual / largest term. A wrong term shows at every point, and a sponge near the boundary does not. */
function typicalShare(balances: readonly Balance[]): number {
  const shares = balances.map(({ residual, largestTerm }) => (largestTerm > 0 ? sizeOf(residual) / largestTerm : 0));
  return shares.sort((a, b) => a - b)[shares.length >> 1];
}

/** If the laws hold with one part of the geometry switched off, the mistake is in the terms of that part. */
const suspects: readonly (readonly [Switch, string])[] = [
  ['curvature', 'the terms in K'],
  ['shift', 'the terms in the shift'],
  ['lapse', 'the terms in the lapse'],
  ['metric', 'the factors of the metric and its derivatives'],
];

/**
 * Fields that obey a constraint, such as Gauss's law or ξ_i = ∂_i φ, conserve T^μν only where it holds, and trial
 * fields break it. Such constraints do not involve K_ij. So with `mayBeConstrained`, only the terms in K_ij are tried.
 */
export function notConserved(
  matter: StressEnergy,
  mayBeConstrained: boolean,
  spacetime: Spacetime,
  trial: Trial,
  points: readonly Point[],
): string | undefined {
  const laws = lawsOf(matter, spacetime, trial);
  const balancesWithout = (off?: Switch): Balance[][] => balancesOf(laws, trial, points, off);
  const withoutK = mayBeConstrained ? balancesWithout('curvature') : undefined;
  const shares = balancesWithout()
    .map((balances, law) =>
      balances.map((each, n) =>
        withoutK ? { ...each, residual: difference(each.residual, withoutK[law][n].residual) } : each,
      ),
    )
    .map(typicalShare);
  const broken = shares.findIndex((share) => share > tolerance);
  if (broken < 0) return undefined;

  const isMendedBy = (off: Switch): boolean => balancesWithout(off).every((each) => typicalShare(each) <= tolerance);
  const suspect = mayBeConstrained ? suspects[0] : suspects.find(([off]) => isMendedBy(off));
  return (
    `its equations do not conserve its ${laws[broken].quantity}: on trial fields, div T is about ` +
    `${brief(100 * shares[broken], 2)}% of its largest term, and that would break the constraints. Unless the fields are ` +
    `damped on purpose, or obey a constraint of their own, check ${suspect?.[1] ?? 'the signs and factors'} in equations, density, momentum and stress.`
  );
}
