/** Which arrays are written, in which forms, and how often. */
import { sum } from '../../arithmetic.js';
import type { RunOutline } from '../../model/module.js';
import type { NamedArray } from '../../model/named-array.js';
import type { Registry } from '../../model/registry.js';
import { absenceOf, arrayNamed, catalogueOf } from './catalogue.js';
import { mirrorImages } from './mirror-images.js';
import { normsKernel } from './norms.js';
import type { OutputParams } from './parameters.js';
import { sampledFields } from '../../sampling/sampled-fields.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import type { InputProblems } from '../../params/input-problems.js';
import type { System } from '../../spacetime/system.js';
import type { Axis, Expr, Field } from '../../symbolic/node.js';

export const outputForms = ['0D', '1D', '2D'] as const;
export type OutputForm = (typeof outputForms)[number];

export interface OutputArray extends Field {
  readonly forms: readonly OutputForm[];
  readonly isByFormula?: boolean;
  /** If it has no parity: which components of the kernel's output hold its values beyond the mirrors. */
  readonly images?: readonly { readonly across: readonly Axis[]; readonly component: number }[];
}

/** The forms that are written at the same steps, so that an array in several of them is computed once. */
export interface OutputGroup {
  readonly every: number;
  readonly arrays: readonly OutputArray[];
  /** The number of arrays and mirror images. */
  readonly components: number;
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

/** For each interval of output, the arrays that are written at it, and their forms. */
function listedByInterval(
  system: System<OutputParams>,
  registry: Registry,
): Map<number, Map<NamedArray, OutputForm[]>> {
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
  return byInterval;
}

/** The most arrays, with their mirror images, that are computed at the same steps. */
export function largestGroup(system: System<OutputParams>, registry: Registry): number {
  const groups = [...listedByInterval(system, registry).values()];
  const countOf = (array: NamedArray): number => 1 + mirrorImages(array, system.params).length;
  return Math.max(0, ...groups.map((group) => sum([...group.keys()].map(countOf))));
}

export function planOutput(system: System<OutputParams>, registry: Registry): OutputPlan {
  const planned = [...listedByInterval(system, registry)].map(([every, group]) => {
    // The kernel computes the arrays first, and then any mirror images.
    const values = [...group.keys()].map(({ name, expr }): [string, Expr] => [name, expr()]);
    const additions = [...group.keys()].map((array) => {
      const images = mirrorImages(array, system.params).map(({ across, expr }) => {
        values.push([`${array.name}.${across.join('')}`, expr]);
        return { across, component: values.length - 1 };
      });
      return { ...(images.length > 0 && { images }), ...(array.isByFormula && { isByFormula: true }) };
    });
    const { fields, kernel } = sampledFields(system, Object.fromEntries(values));
    const arrays = [...group.values()].map((forms, n) => ({ ...fields[n], forms, ...additions[n] }));
    return { group: { every, arrays, components: values.length }, kernel };
  });
  return {
    groups: planned.map(({ group }) => group),
    kernels: planned.map(({ kernel }) => kernel),
    norms: normsKernel(),
  };
}
