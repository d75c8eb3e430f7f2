/** Every array that a run can write, and the checks on the names that a user lists. */
import { matterModels } from '../../matter/models.js';
import type { InputProblems } from '../../params/input-problems.js';
import { didYouMean } from '../../params/suggest.js';
import type { Params } from '../../params/table.js';
import { quoted } from '../../params/wording.js';
import { brillSeed } from '../../initial/families/brill-seed.js';
import type { System } from '../../spacetime/system.js';
import { zero } from '../../symbolic/expr.js';
import { named } from './components.js';
import type { NamedArray, Need } from './components.js';
import { geometryArrays } from './geometry-arrays.js';
import { sphericalArrays } from './spherical.js';
import { variableArrays } from './variable-arrays.js';
import { weylArrays } from './weyl-arrays.js';

export const catalogueOf = (system: System): NamedArray[] => [
  ...variableArrays(system),
  ...geometryArrays(system),
  ...sphericalArrays(system.slice),
  ...weylArrays(system),
  named('brillq', () => (system.params.idata.endsWith('BrillWave') ? brillSeed(system.params) : zero)),
];

const needs: Readonly<Record<Need, { isMet: (params: Params) => boolean; remedy: string }>> = {
  angmom: { isMet: (params) => params.angmom, remedy: 'exists only with rotation. Set angmom = .true.' },
  shift: { isMet: (params) => params.shift !== 'none', remedy: 'exists only with a shift. Set shift' },
};

/** Why these parameters do not give the array, if they do not. */
export const unmetNeed = (array: NamedArray, params: Params): Need | undefined =>
  array.needs.find((need) => !needs[need].isMet(params));

export type OutputList = 'outvars0D' | 'outvars1D' | 'outvars2D';

/** The arrays that a list names, in any letter case. Names that the run does not have are recorded as errors. */
export function listedArrays(
  catalogue: readonly NamedArray[],
  params: Params,
  list: OutputList,
  problems: InputProblems,
): NamedArray[] {
  const arrays = params[list].flatMap((name) => {
    const array = catalogue.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
    const unmet = array && unmetNeed(array, params);
    if (array && !unmet) return [array];
    const absent = matterModels.find(
      (model) => name.toLowerCase().includes(`${model.name}_`) && !params.mattertype.includes(model.name),
    );
    if (unmet) {
      if (problems.isValid(unmet))
        problems.error(list, `${list}: ${quoted(name)} ${needs[unmet].remedy}, or remove it from the list.`);
    } else if (absent) {
      if (problems.isValid('mattertype'))
        problems.error(
          list,
          `${list}: ${quoted(name)} exists only with mattertype = ${absent.name}. Set that, or remove it from the list.`,
        );
    } else {
      const suggestion = didYouMean(
        name,
        catalogue.map((entry) => entry.name),
      );
      problems.error(
        list,
        `${list}: unknown array ${quoted(name)}.${suggestion || ' docs/output.md lists the arrays.'}`,
      );
    }
    return [];
  });
  return [...new Set(arrays)];
}
