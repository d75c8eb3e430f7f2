/** Every array that a run can write, and the checks on the names that a user lists. */
import type { Module } from '../../model/module.js';
import type { NamedArray, Need } from '../../model/named-array.js';
import type { Registry } from '../../model/registry.js';
import { didYouMean } from '../../params/suggest.js';
import type { Params } from '../../params/core.js';
import { quoted } from '../../params/wording.js';
import type { System } from '../../spacetime/system.js';
import { geometryArrays } from './geometry-arrays.js';
import { sphericalArrays } from './spherical.js';
import { variableArrays } from './variable-arrays.js';
import { weylArrays } from './weyl-arrays.js';

/** Those of the spacetime and of the matter. */
export const basicArrays = (system: System): NamedArray[] => [
  ...variableArrays(system),
  ...geometryArrays(system),
  ...sphericalArrays(system.slice),
  ...weylArrays(system),
];

/** The arrays of a plug-in's matter are a user's formulas too. */
function withOrigins(arrays: readonly NamedArray[], { params }: System, registry: Registry): NamedArray[] {
  const prefixes = registry.ofKind('matter', params).flatMap(({ name, plugin }) => (plugin ? `${name}_` : []));
  const isOfPlugin = ({ name }: NamedArray): boolean => prefixes.some((prefix) => name.startsWith(prefix));
  return arrays.map((array) => (isOfPlugin(array) ? { ...array, isByFormula: true } : array));
}

/** With the arrays that modules add, but for those of `except`. */
export const catalogueOf = (system: System, registry: Registry, except?: Module): NamedArray[] => [
  ...withOrigins(basicArrays(system), system, registry),
  ...registry
    .selected(system.params)
    .filter((module) => module !== except)
    .flatMap((module) => module.arrays?.(system, registry) ?? []),
];

/** In any letter case. */
export const arrayNamed = (catalogue: readonly NamedArray[], name: string): NamedArray | undefined =>
  catalogue.find((array) => array.name.toLowerCase() === name.toLowerCase());

const needs: Readonly<Record<Need, { isMet: (params: Params) => boolean; remedy: string }>> = {
  angmom: { isMet: (params) => params.angmom, remedy: 'exists only with rotation. Set angmom = .true.' },
  shift: { isMet: (params) => params.shift !== 'none', remedy: 'exists only with a shift. Set shift' },
};

/** Why these parameters do not give the array, if they do not. */
export const unmetNeed = (array: NamedArray, params: Params): Need | undefined =>
  array.needs.find((need) => !needs[need].isMet(params));

export interface Absence {
  /** A whole sentence about the array. */
  readonly message: string;
  /** The parameter that would give the array, if one would. */
  readonly cause?: string;
}

/** Why a run has no array of this name, if it has none. `orElse` ends the remedy, as in ", or remove it from the list". */
export function absenceOf(
  name: string,
  catalogue: readonly NamedArray[],
  params: Params,
  registry: Registry,
  orElse = '',
): Absence | undefined {
  const array = arrayNamed(catalogue, name);
  if (array) {
    const cause = unmetNeed(array, params);
    return cause && { cause, message: `${quoted(name)} ${needs[cause].remedy}${orElse}.`.replace(/\.\.$/, '.') };
  }
  // The names of the arrays of a kind of matter hold the name of that matter.
  const matter = registry
    .ofKind('matter')
    .find(
      (model) => name.toLowerCase().includes(`${model.name.toLowerCase()}_`) && !params.mattertype.includes(model.name),
    );
  if (matter) {
    const message = `${quoted(name)} exists only with mattertype = ${matter.name}. Set that${orElse}.`;
    return { cause: 'mattertype', message };
  }
  const names = catalogue.map((each) => each.name);
  return { message: `unknown array ${quoted(name)}.${didYouMean(name, names) || ' docs/output.md lists the arrays.'}` };
}
