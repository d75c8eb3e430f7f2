/** Checks that the run can store initial data as they are given. Each check gives the problem, if it finds one. */
import type { SliceData } from '../../model/initial-data.js';
import { brief } from '../../params/wording.js';
import { assign } from '../../spacetime/variable.js';
import { div } from '../../symbolic/expr.js';
import { scalar } from '../../symbolic/notation.js';
import { adjugate, asTensor, determinant, directions } from '../../symbolic/tensor.js';
import { antisymmetricParts, azimuthalParts, scalarPart, symmetricParts, vectorParts } from './parts.js';
import type { Part } from './parts.js';
import { spellPoint } from './places.js';
import type { Places } from './places.js';
import { peakOf } from './sampler.js';
import type { Trial } from './trial.js';
import { firstNonzero, firstOfWrongParity, spellParity } from './vanishing.js';

export const partsOfData = (data: SliceData): Part[] => [
  scalarPart('psi', data.psi),
  ...symmetricParts('metric', data.metric),
  scalarPart('trace', data.trace),
  ...symmetricParts('traceFreeCurvature', data.traceFreeCurvature),
  scalarPart('lapse', data.lapse),
  ...vectorParts('shift', data.shift),
  ...data.matter
    .flatMap(([variable, value]) => assign(variable, value))
    .map(([field, expr]) => ({ label: field.name, expr, parity: field.parity })),
];

export function notFinite(parts: readonly Part[], trial: Trial, { points }: Places): string | undefined {
  const exprs = parts.map(({ expr }) => expr);
  const remedy = 'Look for a division by zero, an overflow, or a root, power or log of a negative number.';
  for (const [n, samples] of trial.sample(exprs, points).entries()) {
    const at = samples.findIndex(({ value }) => !Number.isFinite(value));
    if (at >= 0) return `${parts[n].label} is not finite at ${spellPoint(points[at])}. ${remedy}`;
  }
  return undefined;
}

export function notSymmetric(data: SliceData, trial: Trial, { points }: Places): string | undefined {
  const gaps = (['metric', 'traceFreeCurvature'] as const).flatMap((name) => antisymmetricParts(name, data[name]));
  const found = firstNonzero(gaps, trial, points);
  return found && `${found.item.label} is not symmetric, as at ${spellPoint(found.point)}. Make T_ij equal to T_ji.`;
}

/** `share` is the trace that is let pass, beside the largest component. */
export function hasTrace(data: SliceData, trial: Trial, { points }: Places, share: number): string | undefined {
  const { metric, traceFreeCurvature: A } = data;
  const trace = div(scalar`${adjugate(metric)}^ij ${A}_ij`, determinant(metric));
  const components = directions.flatMap((i) => directions.map((j) => A.at(i, j)));
  const [{ size, at }, ...others] = trial.sample([trace, ...components], points).map(peakOf);
  if (size <= share * Math.max(...others.map((other) => other.size))) return undefined;
  return (
    `traceFreeCurvature has a trace, of size ${brief(size, 3)} at ${spellPoint(points[at])}. ` +
    'Subtract a third of it times metric, and give it as trace.'
  );
}

export function breaksEqsym(parts: readonly Part[], trial: Trial, { points }: Places): string | undefined {
  const found = trial.system.params.eqsym ? firstOfWrongParity(parts, 'z', trial, points, 1e-9) : undefined;
  return (
    found &&
    `${found.item.label} breaks eqsym: it is not ${spellParity(found.item, 'z')}, as at ${spellPoint(found.point)}. ` +
      'Make it so, or set eqsym = .false. A field of your own can be made odd by a mirror sign of -1.'
  );
}

/** The shift enters no constraint, so a run without it is the same spacetime in other coordinates. */
export function droppedShift({ shift }: SliceData, trial: Trial, { points }: Places): string | undefined {
  const { params, gauge } = trial.system;
  const { hasShift } = gauge.shift;
  if (hasShift && params.angmom) return undefined;
  const found = firstNonzero((hasShift ? azimuthalParts : vectorParts)('shift', shift), trial, points);
  const remedy = hasShift
    ? 'set angmom = .true.'
    : `set shift = static, or to a Gamma driver, in place of ${params.shift}.`;
  return (
    found &&
    `${found.item.label} is not zero, as at ${spellPoint(found.point)}, and this run drops it. To keep it, ${remedy}`
  );
}

/** Components of the geometry and the matter for which the run has no array. */
export function dropped(data: SliceData, trial: Trial, { points }: Places): string | undefined {
  const { params } = trial.system;
  const ofGeometry = (['metric', 'traceFreeCurvature'] as const).flatMap((name) =>
    params.angmom ? [] : azimuthalParts(name, data[name]),
  );
  const ofMatter = data.matter.flatMap(([{ tensor, slots }, value]) =>
    tensor.rank === 1 && slots.length < 3 ? azimuthalParts(slots[0].field.name.slice(0, -2), asTensor(value)) : [],
  );
  const withAngmom = 'Set angmom = .true.';
  const candidates = [
    ...ofGeometry.map((part) => ({ ...part, remedy: withAngmom })),
    ...ofMatter.map((part) => ({
      ...part,
      remedy: params.angmom
        ? 'Make its variable with hasRotation.'
        : `${withAngmom}, and make its variable with hasRotation.`,
    })),
  ];
  const found = firstNonzero(candidates, trial, points);
  return (
    found &&
    `${found.item.label} is not zero, as at ${spellPoint(found.point)}, and this run would drop it. ${found.item.remedy}`
  );
}
