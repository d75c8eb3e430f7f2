/** Refuses a family of data without the matter that it is made of. */
import type { Registry } from '../model/registry.js';
import type { Params } from '../params/core.js';
import type { InputProblems } from '../params/input-problems.js';

/** Returns whether the matter is there. If it is not, the family's own checks would only tell of consequences. */
export function checkRequiredMatter(params: Params, problems: InputProblems, registry: Registry): boolean {
  const missing = (registry.family(params)?.requires ?? []).filter((name) => !params.mattertype.includes(name));
  if (missing.length === 0) return true;
  if (!problems.isValid('mattertype')) return false;
  const listed = [...missing, ...params.mattertype.filter((name) => name !== 'vacuum')].join(',');
  problems.error(
    'idata',
    `idata = ${params.idata} is made of the ${missing[0]} field. Add it: mattertype = ${listed}.`,
  );
  return false;
}
