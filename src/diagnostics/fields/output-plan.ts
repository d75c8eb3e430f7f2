/** Which arrays are written, in which forms, and how often. */
import type { RunOutline } from '../../model/module.js';
import type { NamedArray } from '../../model/named-array.js';
import type { Registry } from '../../model/registry.js';
import { absenceOf, arrayNamed, catalogueOf } from './catalogue.js';
import { normsKernel } from './norms.js';
import type { OutputParams } from './parameters.js';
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
  readonly norms: KernelDefinition;
}

/** The arrays of one list, each once, whatever its letter case. */
export const listedNames = (params: OutputParams, form: OutputForm): string[] => [
  ...new Set(params[`outvars${form}`].map((name) => name.toLowerCase())),
];

export function checkLists(params: OutputParams, problems: InputProblems, { system, registry }: RunOutline): void {
  const catalogue = catalogueOf(system, registry);
  for (const list of outputForms.map((form) => `outvars${form}` as const)) {
    for (const name of params[list]) {
      const absence = absenceOf(name, catalogue, params, registry, ', or remove it from the list');
      if (absence && problems.isValid(absence.cause ?? '')) problems.error(list, `${list}: ${absence.message}`);
    }
  }
}

/** The most arrays that are written at the same steps. */
export function largestGroup(params: OutputParams): number {
  const writtenWith = (form: OutputForm): string[] =>
    outputForms.flatMap((other) =>
      params[`Noutput${other}`] === params[`Noutput${form}`] ? listedNames(params, other) : [],
    );
  return Math.max(...outputForms.map((form) => new Set(writtenWith(form)).size));
}

export function planOutput(system: System<OutputParams>, registry: Registry): OutputPlan {
  const { params } = system;
  const catalogue = catalogueOf(system, registry);
  const byInterval = new Map<number, Map<NamedArray, OutputForm[]>>();
  for (const form of outputForms) {
    for (const array of listedNames(params, form).flatMap((name) => arrayNamed(catalogue, name) ?? [])) {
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
  return {
    groups: planned.map(({ group }) => group),
    kernels: planned.map(({ kernel }) => kernel),
    norms: normsKernel(),
  };
}
