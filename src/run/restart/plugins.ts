/** Holds a restart to the plug-ins that its checkpoint was written with. Nothing is ever loaded because of a checkpoint. */
import type { Checkpoint } from '../../io/checkpoint/checkpoint.js';
import { isRecord } from '../../io/checkpoint/manifest-shape.js';
import type { Registry } from '../../model/registry.js';
import type { InputProblems } from '../../params/input-problems.js';
import { quoted, series } from '../../params/wording.js';
import type { PluginSource } from '../../plugins/bundle.js';
import type { PluginRecord } from '../../plugins/load.js';

const isPluginRecord = (value: unknown): value is PluginRecord =>
  isRecord(value) &&
  typeof value.file === 'string' &&
  Array.isArray(value.modules) &&
  value.modules.every((label) => typeof label === 'string');

/** Throws if a plug-in is missing, since any other check would only tell of the consequences. */
export function checkPlugins(
  { path, analysis }: Checkpoint,
  isResumed: boolean,
  registry: Registry,
  given: readonly PluginSource[],
  problems: InputProblems,
): void {
  const place = isResumed ? 'directory' : 'checkpointfile';
  const available = registry.modules.map(({ label }) => label);
  const records = Array.isArray(analysis.plugins) ? analysis.plugins.filter(isPluginRecord) : [];
  let isRefused = false;
  for (const { file, digest, modules } of records) {
    // A new run from the checkpoint takes over only its fields.
    const wanted = modules.filter((label) => isResumed || label.startsWith('matter '));
    const missing = wanted.filter((label) => !available.includes(label));
    const origin = `${path} was written with the plug-in ${quoted(file)}`;
    if (missing.length > 0) {
      problems.error(place, `${origin}, for its ${series(missing, 'and')}. Give that file with --plugin.`);
      isRefused = true;
    } else if (wanted.length > 0 && !given.some((plugin) => plugin.digest === digest)) {
      problems.warning(place, `${origin}, whose code has changed since. The run goes on with the new code.`);
    }
  }
  if (isRefused) problems.throwIfErrors();
}
