/** The package's public interface for running. That for plug-ins, `ollinaxis/model`, is plugins/api.ts. */
import './requirements.js';
import { Failure } from './failure.js';
import type { AllParams, LaterNames } from './modules.js';
import type { Value } from './params/condition.js';
import { settingsFrom } from './params/literals.js';
import { readParameterFile, sourceFromText } from './params/source.js';
import { quoted } from './params/wording.js';
import { bundlePlugins } from './plugins/bundle.js';
import { registryWith } from './plugins/load.js';
import { setUp } from './run/setup.js';
import { supervise } from './run/processes/supervise.js';
import type { RunResult, Supervision } from './run/processes/supervise.js';

export { Failure };
export type { AllParams as Params, RunResult };
export type { Progress } from './run/processes/supervise.js';

export interface RunOptions extends Supervision {
  /** The path of a parameter file. */
  readonly file?: string;
  /** These win over the file, as `--set` does. */
  readonly parameters?: Partial<AllParams> & LaterNames;
  /** By default, as many as suit the cores and the grid. */
  readonly workers?: number;
  /** As `--resume`. */
  readonly resume?: boolean;
}

/** A plug-in brings parameters and choices of its own, so here any name may be set. */
export interface PluginRunOptions extends Omit<RunOptions, 'parameters'> {
  /** The paths of files, as `--plugin` takes them. */
  readonly plugins: readonly string[];
  readonly parameters?: Readonly<Record<string, Value | undefined>>;
}

const otherOptions = ['backend', 'signal', 'onRemark', 'onAnnouncement', 'onProgress'];

/** Does what `ollinaxis name.par` does, and prints nothing. Rejects with a `Failure` for bad input or a failed run. */
export async function run(options: PluginRunOptions): Promise<RunResult>;
export async function run(options: RunOptions): Promise<RunResult>;
export async function run(options: Partial<PluginRunOptions>): Promise<RunResult> {
  const { file, parameters = {}, plugins: paths = [], workers, resume, ...supervision } = options;
  if (!Array.isArray(paths) || !paths.every((path) => typeof path === 'string')) {
    throw new Failure('input', "plugins is not a list of paths. Give one such as ['./mine.ts'].");
  }
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1)) {
    throw new Failure('input', `workers is ${workers}. Give a whole number, 1 or more.`);
  }
  if (![undefined, 'auto', 'wasm', 'native'].includes(supervision.backend)) {
    throw new Failure('input', `backend is ${supervision.backend}. Give auto, wasm or native.`);
  }
  for (const name of Object.keys(supervision).filter((key) => !otherOptions.includes(key)))
    supervision.onRemark?.(`warning: run() has no option ${quoted(name)}, and ignores it.`);
  const plugins = await bundlePlugins(paths);
  const statements = settingsFrom(registryWith(plugins).table, parameters);
  const request =
    file === undefined
      ? { source: sourceFromText('parameters.par', `${statements.join('\n')}\n`), overrides: [] }
      : { source: readParameterFile(file), path: file, overrides: statements };
  const setup = setUp({ ...request, plugins, workers, resume, backend: supervision.backend, isAlone: true });
  return supervise(setup, {
    ...supervision,
    backend: setup.backend,
    walltime: Infinity,
  });
}
