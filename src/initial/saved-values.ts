/** What every stored field holds when a run starts from a checkpoint, whose run may have stored other variables. */
import type { Values } from '../params/condition.js';
import type { Params } from '../params/core.js';
import { meanCurvature } from '../spacetime/geometry.js';
import { hasTheta, sliceOf } from '../spacetime/slice.js';
import type { System } from '../spacetime/system.js';
import { substitution } from '../symbolic/calculus.js';
import { field, valueOf, zero } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';
import { flatSpace } from '../model/initial-data.js';
import { valuesFor } from './stored-values.js';
import type { InitialValues } from './stored-values.js';

export interface SavedRun {
  /** Parameters that select the variables which it stored. */
  readonly params: Params & Values;
  readonly fields: readonly string[];
}

export const savedField = (name: string): Field => field(`saved.${name}`);

/** A field that was saved is copied to the bit. Others are converted, or start as they would at t = 0. */
export function savedValues(system: System, saved: SavedRun): InitialValues {
  const { params, evolved, fixed } = system;
  // Only the metric and the curvature are converted, so the shift is left out.
  const old = sliceOf(saved.params, false);
  const fromSaved = substitution((leaf) => {
    if (leaf.kind !== 'field') return undefined;
    return saved.fields.includes(leaf.field.name) ? valueOf(savedField(leaf.field.name)) : zero;
  });
  const converted = valuesFor(system, {
    ...flatSpace,
    psi: fromSaved(old.conformalFactor.psiTo(1)),
    metric: old.metric.tensor.map(fromSaved),
    trace: fromSaved(meanCurvature(old)),
    traceFreeCurvature: old.traceFreeCurvature.tensor.map(fromSaved),
  });

  const hasNewMeaning = (name: string): boolean =>
    (name === 'chi' && params.chipower !== saved.params.chipower) ||
    (name === 'trK' && saved.fields.includes('z4theta') && !hasTheta(params));
  const isCopied = ({ name }: Field): boolean => saved.fields.includes(name) && !hasNewMeaning(name);
  const copies = [...evolved, ...fixed]
    .filter(isCopied)
    .map((stored): [Field, Expr] => [stored, valueOf(savedField(stored.name))]);
  return {
    ...converted,
    given: [...copies, ...converted.given.filter(([stored]) => !isCopied(stored))],
    differentiated: converted.differentiated.filter(([stored]) => !isCopied(stored)),
  };
}
