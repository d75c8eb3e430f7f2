/** Measures how far initial data are from meeting the constraints. */
import type { Hole } from '../../model/initial-data.js';
import type { Point } from '../../params/formulas/samples.js';
import { brief } from '../../params/wording.js';
import {
  curvaturePowers,
  hamiltonianConstraint,
  meanCurvature,
  momentumConstraint,
  ricciTensor,
} from '../../spacetime/geometry.js';
import type { System } from '../../spacetime/system.js';
import { partial } from '../../symbolic/axisymmetry.js';
import { mul } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { directions } from '../../symbolic/tensor.js';
import { spellPoint } from './places.js';
import type { Places } from './places.js';
import { peakOf } from './sampler.js';
import type { Switch, Trial } from './trial.js';

/** A violation below this share of the largest term is less than the error of any grid. */
const tolerance = 1e-6;

interface Constraint {
  readonly residuals: readonly Expr[];
  /** What the residuals are compared with. */
  readonly terms: () => Expr[];
}

/** R + 2/3 K² - Ã_ij Ã^ij - 16π ρ. */
function hamiltonian({ slice, matter }: System): Constraint {
  const K = meanCurvature(slice);
  function terms(): Expr[] {
    const ricci = ricciTensor(slice);
    return [
      ...directions.map((i) => mul(slice.conformalFactor.psiTo(-4), ricci.at(i, i))),
      mul(2 / 3, K, K),
      curvaturePowers(slice).norm,
      mul(16 * Math.PI, matter.density),
    ];
  }
  return { residuals: [hamiltonianConstraint(slice, matter, K)], terms };
}

/** D̃_j Ã^ij + 6 Ã^ij ∂_j φ - 2/3 ∂^i K - 8π ψ⁴ J^i. Divided by ψ², it has the size that an observer measures. */
function momentum({ slice, matter }: System): Constraint {
  const { phi, psiTo } = slice.conformalFactor;
  const A = slice.traceFreeCurvature.tensor;
  const K = meanCurvature(slice);
  const measured = (expr: Expr): Expr => mul(psiTo(-2), expr);
  const constraint = momentumConstraint(slice, matter, K);
  const termsAlong = (i: number): Expr[] => [
    ...directions.flatMap((j) => [partial(A).at(j, i, j), mul(6, A.at(i, j), partial(phi).at(j))]),
    mul(2 / 3, partial(K).at(i)),
    mul(8 * Math.PI, psiTo(4), matter.momentum.at(i)),
  ];
  return {
    residuals: directions.map((i) => measured(constraint.at(i))),
    terms: () => directions.flatMap(termsAlong).map(measured),
  };
}

/** Completes "the data break the constraint ...", if they do. */
function violation(constraint: Constraint, trial: Trial, points: readonly Point[], off?: Switch): string | undefined {
  const largest = (exprs: readonly Expr[]): ReturnType<typeof peakOf> =>
    trial
      .sample(exprs, points, off)
      .map(peakOf)
      .reduce((a, b) => (b.size > a.size ? b : a));
  const { size, at } = largest(constraint.residuals);
  if (size === 0) return undefined;
  const share = size / Math.max(size, largest(constraint.terms()).size);
  if (share < tolerance) return undefined;
  return `by ${size.toExponential(1)} at ${spellPoint(points[at])}, which is ${brief(100 * share, 2)}% of its largest term`;
}

/** A hole without a puncture is filled with smooth data. They break the constraints, and no harm leaves R = 2M. */
function outsideFills(holes: readonly Hole[], trial: Trial, { points, spacing }: Places): readonly Point[] {
  const psi = trial.system.slice.conformalFactor.psiTo(1);
  return holes.reduce((kept, { mass, punctureAt, fill }) => {
    const z = fill?.z ?? punctureAt ?? 0;
    const nearCentre = [1e-6, 1e-3].map((cells) => ({ r: cells * spacing, z }));
    const [[inner, outer]] = trial.sample([psi], nearCentre);
    const hasPuncture = inner.value > 2 * outer.value;
    return hasPuncture ? kept : kept.filter((point) => Math.hypot(point.r, point.z - z) > 2 * mass);
  }, points);
}

export function brokenByExactData(holes: readonly Hole[], trial: Trial, places: Places): string[] {
  const points = outsideFills(holes, trial, places);
  const ofEnergy = violation(hamiltonian(trial.system), trial, points);
  const ofMomentum = violation(momentum(trial.system), trial, points);
  const consequence = "So the run does not solve Einstein's equations.";
  return [
    ofEnergy &&
      `the data break the Hamiltonian constraint ${ofEnergy}. ${consequence} Unless they are meant as an ` +
        'approximation, check the formulas, or let solvedData find psi.',
    ofMomentum && `the data break the momentum constraint ${ofMomentum}. ${consequence} Check K_ij and J^i.`,
  ].filter((message) => message !== undefined);
}

/** With the usual conformal scalings, the momentum constraint holds for any ψ. So it is tried with a made-up one. */
export function brokenBySolvedData(holes: readonly Hole[], trial: Trial, places: Places): string[] {
  const points = outsideFills(holes, trial, places);
  const constraint = momentum(trial.system);
  const withTrialPsi = violation(constraint, trial, points);
  if (!withTrialPsi) return [];
  // If the background solves the Hamiltonian constraint already, it is the true ψ.
  const isPsiKnown = !violation(hamiltonian(trial.system), trial, points, 'correction');
  const found = isPsiKnown ? violation(constraint, trial, points, 'correction') : `${withTrialPsi}, for a trial psi`;
  if (!found) return [];
  return [
    `the data break the momentum constraint ${found}. Only the Hamiltonian constraint is solved. To meet this one ` +
      'for any psi, keep trace constant, scale traceFreeCurvature as psi^-6 and J^i as psi^-10, and balance the two.',
  ];
}

/** The terms of a sum, and those of any sums among them. */
const termsOf = (expr: Expr): Expr[] =>
  expr.kind === 'sum'
    ? expr.terms.flatMap((term) => termsOf(term.expr).map((each) => mul(term.coefficient, each)))
    : [expr];

/** The constraints that the matter declares, such as Gauss's law. Where ψ is solved for, they must hold for any ψ. */
export function brokenMatterConstraints(holes: readonly Hole[], trial: Trial, places: Places): string[] {
  const declared = Object.entries(trial.system.matter.constraints ?? {});
  const points = declared.length > 0 ? outsideFills(holes, trial, places) : [];
  return declared.flatMap(([name, residual]) => {
    const found = violation({ residuals: [residual], terms: () => termsOf(residual) }, trial, points);
    const remedy = 'Check the fields of the matter, and their powers of psi.';
    return found ? [`the data break the constraint ${name} ${found}. It must vanish on a solution. ${remedy}`] : [];
  });
}
