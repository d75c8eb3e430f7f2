/** Which arrays are written, in which forms, and how often. */
import { catalogueOf, listedArrays } from './catalogue.js';
import type { NamedArray } from './components.js';
import { sampledFields } from '../../sampling/sampled-fields.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import type { InputProblems } from '../../params/input-problems.js';
import type { System } from '../../spacetime/system.js';
import type { Field } from '../../symbolic/node.js';

export const outputForms = ['0D', '1D', '2D'] as const;
export type OutputForm = (typeof outputForms)[number];

export interface OutputArray extends Field {
  readonly forms: readonly OutputForm[];
}

/** The forms that are written at the same steps, so that an array in several of them is computed once. */
export interface OutputGroup {
  readonly every: number;
  readonly arrays: readonly OutputArray[];
}

export interface OutputPlan {
  readonly groups: readonly OutputGroup[];
  /** For each group, the kernel that computes its arrays. */
  readonly kernels: readonly KernelDefinition[];
}

export function planOutput(system: System, problems: InputProblems): OutputPlan {
  const { params } = system;
  const catalogue = catalogueOf(system);
  const byInterval = new Map<number, Map<NamedArray, OutputForm[]>>();
  for (const form of outputForms) {
    for (const array of listedArrays(catalogue, params, `outvars${form}`, problems)) {
      const every = params[`Noutput${form}`];
      const group = byInterval.get(every) ?? new Map<NamedArray, OutputForm[]>();
      byInterval.set(every, group.set(array, [...(group.get(array) ?? []), form]));
    }
  }

  const planned = [...byInterval].map(([every, group]) => {
    const { fields, kernel } = sampledFields(
      system,
      Object.fromEntries([...group.keys()].map(({ name, expr }) => [name, expr()])),
    );
    const arrays = [...group.values()].map((forms, n) => ({ ...fields[n], forms }));
    return { group: { every, arrays }, kernel };
  });
  return { groups: planned.map(({ group }) => group), kernels: planned.map(({ kernel }) => kernel) };
}
