/** Runs the code of plug-ins, and adds their modules to the built-in ones. */
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import type { Module } from '../model/module.js';
import { Registry } from '../model/registry.js';
import { builtIn } from '../modules.js';
import type { Values } from '../params/condition.js';
import { didYouMean } from '../params/suggest.js';
import { quoted } from '../params/wording.js';
import * as api from './api.js';
import { blaming, scriptNameOf } from './blame.js';
import { modelSpecifier } from './bundle.js';
import type { PluginSource } from './bundle.js';
import { checkNames } from './check-names.js';
import { PluginModule } from './definition.js';

/** The code is not type-checked as it loads, so an import that does not exist is found when it is used. */
const checkedApi = new Proxy(api, {
  get(target, name): unknown {
    if (typeof name === 'symbol' || name in target || name === '__esModule') return Reflect.get(target, name);
    const remedy = didYouMean(name, Object.keys(target)) || ' docs/plugins.md lists what it has.';
    throw new Error(`${modelSpecifier} has no ${quoted(name)}.${remedy}`);
  },
});

/** A plug-in gets this program's own `ollinaxis/model`, whichever copy of the package its folder may have. */
const requireFor = (specifier: string): unknown =>
  specifier === modelSpecifier ? checkedApi : createRequire(import.meta.url)(specifier);

function exportedBy(source: PluginSource): PluginModule[] {
  const module: { exports: { default?: unknown } } = { exports: {} };
  const script = compileFunction(source.code, ['module', 'exports', 'require'], { filename: scriptNameOf(source) });
  Reflect.apply(script, undefined, [module, module.exports, requireFor]);
  const listed: unknown[] = [module.exports.default ?? module.exports].flat(Infinity);
  if (listed.length > 0 && listed.every((each) => each instanceof PluginModule)) return [...new Set(listed)];
  throw new Error(
    'its default export is not a list of modules. End it with "export default [a, b]", where each comes from ' +
      'matterModel, exactData, solvedData, diagnostic or bonaMassoSlicing.',
  );
}

function modulesOf(source: PluginSource): Module[] {
  return blaming(source, 'while loading', () =>
    exportedBy(source).map(({ label, toModule }) => ({
      ...toModule((hook, work) => blaming(source, `${hook} of the ${label}`, work)),
      plugin: source.file,
      label,
    })),
  );
}

const registries = new WeakMap<readonly PluginSource[], Registry>();

/** The built-in modules, and then those of the plug-ins. Their code runs once for each list of sources. */
export function registryWith(sources: readonly PluginSource[] = []): Registry {
  if (sources.length === 0) return builtIn;
  let registry = registries.get(sources);
  if (!registry) {
    registry = new Registry([...builtIn.modules, ...sources.flatMap(modulesOf)]);
    checkNames(registry);
    registries.set(sources, registry);
  }
  return registry;
}

/** What run.json and checkpoints keep of a plug-in. */
export interface PluginRecord {
  readonly file: string;
  /** Of its code. */
  readonly digest: string;
  /** The kind and the name of each of its modules that took part, as in `matter ghost`. */
  readonly modules: readonly string[];
}

/** Undefined if no plug-in takes part in a run with these parameters. */
export function pluginsInUse(sources: readonly PluginSource[] = [], params: Values): PluginRecord[] | undefined {
  const selected = registryWith(sources).selected(params);
  const records = sources
    .map(({ file, digest }) => ({
      file,
      digest,
      modules: selected.filter(({ plugin }) => plugin === file).flatMap(({ label }) => label ?? []),
    }))
    .filter(({ modules }) => modules.length > 0);
  return records.length > 0 ? records : undefined;
}
