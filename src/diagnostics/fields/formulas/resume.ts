/** Finds the arrays whose files a resumed run would go on filling with another quantity. */
import type { Checkpoint } from '../../../io/checkpoint/checkpoint.js';
import { savedCounts } from '../../../io/hdf5/hdf5-output.js';
import type { Values } from '../../../params/condition.js';
import { definitionOf } from '../../../params/definitions.js';
import type { Definition } from '../../../params/definitions.js';
import { parametersIn } from '../../../params/formulas/parse.js';
import { definitionsIn, sameName } from './defined-arrays.js';

export function hasFiles({ name }: Definition, checkpoint: Checkpoint): boolean {
  const ownFile = new RegExp(`^${name}_(b\\d+l\\d+|central\\.tl$)`);
  const hasText = Object.keys(checkpoint.outputLengths).some((file) => ownFile.test(file));
  return hasText || Object.hasOwn(savedCounts(checkpoint), name);
}

const plain = (formula: string): string => formula.replace(/\s/g, '').toLowerCase();

/** What has changed since the checkpoint: the array's own formula, one that it uses, or a parameter in any of them. */
export function changeIn(
  definition: Definition,
  all: readonly Definition[],
  params: Values,
  { parameters: saved }: Checkpoint,
): string | undefined {
  const earlier = Array.isArray(saved.arrays) ? saved.arrays.map((item) => definitionOf(String(item))) : [];
  const involved = new Set([definition]);
  for (const each of involved) {
    const before = earlier.find(({ name }) => sameName(name, each.name));
    if (!before || plain(before.formula) !== plain(each.formula))
      return each === definition ? 'its formula' : `the formula of ${each.name}`;
    const changed = parametersIn(each.formula, params).find((name) => name in saved && saved[name] !== params[name]);
    if (changed) return `the parameter ${changed}`;
    for (const used of definitionsIn(each.formula, all)) involved.add(used);
  }
  return undefined;
}
