/** The package's whole public interface. */
import './requirements.js';
import { Failure } from './failure.js';
import { settingsFrom } from './params/literals.js';
import { readParameterFile, sourceFromText } from './params/source.js';
import type { Params } from './params/table.js';
import { quoted } from './params/wording.js';
import { setUp } from './run/setup.js';
import { supervise } from './run/processes/supervise.js';
import type { RunResult, Supervision } from './run/processes/supervise.js';

export { Failure };
export type { Params, RunResult };
export type { Progress } from './run/processes/supervise.js';

export interface RunOptions extends Supervision {
  /** The path of a parameter file. */
  readonly file?: string;
  /** These win over the file, as `--set` does. `complex_l` is another name for `boson_L`. */
  readonly parameters?: Partial<Params> & { readonly complex_l?: number };
  /** By default, as many as suit the cores and the grid. */
  readonly workers?: number;
  /** As `--resume`. */
  readonly resume?: boolean;
}

const otherOptions = ['backend', 'signal', 'onRemark', 'onAnnouncement', 'onProgress'];

/** Does what `ollinaxis name.par` does, and prints nothing. Rejects with a `Failure` for bad input or a failed run. */
export async function run({ file, parameters = {}, workers, resume, ...supervision }: RunOptions): Promise<RunResult> {
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1)) {
    throw new Failure('input', `workers is ${workers}. Give a whole number, 1 or more.`);
  }
  if (![undefined, 'auto', 'wasm', 'native'].includes(supervision.backend)) {
    throw new Failure('input', `backend is ${supervision.backend}. Give auto, wasm or native.`);
  }
  for (const name of Object.keys(supervision).filter((key) => !otherOptions.includes(key)))
    supervision.onRemark?.(`warning: run() has no option ${quoted(name)}, and ignores it.`);
  const statements = settingsFrom(parameters);
  const request =
    file === undefined
      ? { source: sourceFromText('parameters.par', `${statements.join('\n')}\n`), overrides: [] }
      : { source: readParameterFile(file), path: file, overrides: statements };
  return supervise(setUp({ ...request, workers, resume, backend: supervision.backend }), {
    ...supervision,
    walltime: Infinity,
  });
}
