/** Checks the names by which the modules of plug-ins refer to each other, and to the built-in ones. */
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
