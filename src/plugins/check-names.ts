/** Checks the names by which the modules of plug-ins refer to others, and those that they give in the output. */
import { prefixOf } from './definition.js';
import { catalogueOf } from '../diagnostics/fields/catalogue.js';
import type { System } from '../spacetime/system.js';
import { Failure } from '../failure.js';
import type { Module } from '../model/module.js';
import type { Registry } from '../model/registry.js';
import { didYouMean } from '../params/suggest.js';
import { printable, quoted, series } from '../params/wording.js';

function refuse({ plugin, title }: Module, problem: string): never {
  throw new Failure('input', printable(`${plugin ?? title}: ${problem}`));
}

export function checkNames(registry: Registry): void {
  // Making the table checks the parameters, the choices and the conditions.
  void registry.table;
  const kinds = registry.ofKind('matter').map(({ name }) => name);
  for (const family of registry.ofKind('initial data')) {
    const unknown = family.requires?.find((name) => !kinds.includes(name));
    if (unknown === undefined) continue;
    const remedy =
      didYouMean(unknown, kinds) ||
      ` The kinds are ${series(kinds, 'and')}. One of another file needs its own --plugin.`;
    refuse(
      family,
      `the initial data ${family.name} require the matter ${quoted(unknown)}, which does not exist.${remedy}`,
    );
  }
  const callbacks = registry.ofKind('callback');
  const repeated = callbacks.find(({ name }, n) => callbacks.findIndex((other) => other.name === name) < n);
  if (repeated) refuse(repeated, `there is already a ${repeated.name}. Give yours another name.`);
}

export const isBuiltInResult = (name: string, registry: Registry): boolean =>
  registry.modules.some(({ results }) => results && name in results) ||
  registry.ofKind('callback').some(({ resultNames }) => resultNames?.test(name));

/** A module's names begin with its own. They can still collide, as those of a matter called "beta" would. */
export function checkOutputNames(system: System, registry: Registry): void {
  const modules = registry.selected(system.params).filter(({ plugin }) => plugin !== undefined);
  if (modules.length === 0) return;
  const arrays = catalogueOf(system, registry).map(({ name }) => name);
  const counts = new Map<string, number>();
  for (const name of arrays.map((each) => each.toLowerCase())) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const module of modules) {
    const isOwn = (name: string): boolean => name.startsWith(prefixOf(module));
    const array = arrays.find((name) => isOwn(name) && counts.get(name.toLowerCase()) !== 1);
    if (array) refuse(module, `there is already an array ${array}. Give yours, or its module, another name.`);
    const charge = Object.keys(system.matter.charges).find((name) => isOwn(name) && isBuiltInResult(name, registry));
    if (charge && registry.ofKind('matter').some((kind) => kind === module))
      refuse(module, `the program writes a result called ${charge} itself. Give your charge another name.`);
  }
}
