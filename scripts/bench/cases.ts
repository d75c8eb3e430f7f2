/** The cases of `npm run bench`. */
import { fileURLToPath } from 'node:url';

export interface Case {
  /** The parameter file. */
  readonly path: string;
  /** Each `name=value`. It is asked anew for every run. */
  readonly overrides?: () => string[];
  /** Those that are timed unless --backends names others. */
  readonly backends: readonly string[];
  /** Whether every run begins with an empty kernel cache. */
  readonly isCacheEmpty?: boolean;
  /** Whether OllinAxis-BiB can run the file as it is. */
  readonly suitsOriginal?: boolean;
}

const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const example = (name: string): string => pathOf(`../../par/${name}.par`);

const common = (name: string): Case => ({
  path: pathOf(`${name}.par`),
  backends: ['native', 'wasm'],
  suitsOriginal: true,
});

const oneStep = { path: pathOf('puncture-small.par'), backends: ['auto', 'native'] };

export const cases: Readonly<Record<string, Case>> = {
  'puncture-small': common('puncture-small'),
  'puncture-large': common('puncture-large'),
  'puncture-levels': common('puncture-levels'),
  'heavy-output': common('heavy-output'),
  'brill-data': common('brill-data'),

  'head-on': { path: example('head-on'), backends: ['native'] },
  'kerr-long': { path: example('kerr-long'), overrides: () => ['tfinal=100'], backends: ['native'] },
  'critical-collapse': { path: example('critical-collapse'), backends: ['native'] },
  'brill-off-centre': { path: pathOf('brill-off-centre.par'), backends: ['native'] },

  'one-step': { ...oneStep, overrides: () => ['Nt=1'] },
  // A mass that no earlier run has had.
  'changed-number': { ...oneStep, overrides: () => ['Nt=1', `BH1mass=${1 + Math.random() / 10}`] },
  'empty-cache': { path: example('gauge-pulse'), backends: ['auto', 'wasm'], isCacheEmpty: true },
};
