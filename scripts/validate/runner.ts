/** Runs the command on one example at one resolution, as a user would. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Tone } from '../../src/diagnostics/ringdown/signal.js';
import { rowsIn } from '../../src/io/data-file.js';
import { gridsOf } from '../../src/mesh/layout.js';
import { resolveParameters } from '../../src/run/resolve.js';
import { readParameterFile } from '../../src/params/source.js';
import { hasLevelsOnDemand } from '../../src/params/run-length.js';
import type { AllParams as Params } from '../../src/modules.js';
import { brief } from '../../src/params/wording.js';
import type { RunRecord } from '../../src/run/run-record.js';
import { refinedBy } from '../../src/study/resolutions.js';

const inRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export interface Run {
  readonly record: RunRecord;
  readonly path: (file: string) => string;
  /** The rows of a file of columns. */
  readonly rows: (file: string) => number[][];
  /** The value in a time series that is furthest from this one. */
  readonly furthestFrom: (value: number, file: string) => number;
}

export class Runner {
  readonly params: Params;
  /** Taken by the commands so far. */
  seconds = 0;
  readonly #file: string;
  readonly #settings: readonly string[];

  constructor(
    name: string,
    factor: number,
    readonly folder: string,
  ) {
    this.#file = inRoot(`par/${name}.par`);
    const paramsWith = (settings: readonly string[]): Params =>
      resolveParameters(readParameterFile(this.#file), settings).params;
    const asGiven = paramsWith([]);
    const coarser = asGiven.autosetup === 'none' ? refinedBy(asGiven, factor) : ['autosetup=draft'];
    this.#settings = factor === 1 ? [] : coarser;
    this.params = paramsWith(this.#settings);
    mkdirSync(folder, { recursive: true });
  }

  get resolution(): string {
    const finest = Math.min(...gridsOf(this.params).map(({ r }) => r.spacing));
    const spacing = finest < 1 ? `1/${brief(1 / finest, 3)}` : `${brief(finest, 3)}`;
    return hasLevelsOnDemand(this.params) ? `${spacing} at first` : spacing;
  }

  /** Returns what it prints. A command that has already run in this folder is not run again. */
  command(label: string, args: readonly string[], allowedCodes = [0]): string {
    const log = join(this.folder, `${label}.log.json`);
    const asked = JSON.stringify([args, readFileSync(this.#file, 'utf8')]);
    let entry = existsSync(log) ? JSON.parse(readFileSync(log, 'utf8')) : undefined;
    if (entry?.asked !== asked) {
      const start = performance.now();
      const { status, stdout, stderr } = spawnSync(inRoot('exe/ollinaxis'), args, {
        cwd: this.folder,
        encoding: 'utf8',
        maxBuffer: 1 << 28,
      });
      if (!allowedCodes.includes(status ?? -1)) throw new Error(`ollinaxis ${args.join(' ')} failed:\n${stderr}`);
      entry = { asked, seconds: (performance.now() - start) / 1000, stdout, stderr };
      writeFileSync(log, JSON.stringify(entry));
    }
    this.seconds += entry.seconds;
    return entry.stdout;
  }

  /** The file and this resolution, as arguments. `settings` are each `name=value`. */
  problem(settings: readonly string[] = []): string[] {
    const nameIn = (setting: string): string => setting.split('=')[0];
    const own = this.#settings.filter((setting) => !settings.map(nameIn).includes(nameIn(setting)));
    return [this.#file, ...[...own, ...settings].flatMap((setting) => ['--set', setting])];
  }

  /** A run that breaks down is returned too: its record says so. */
  run(label = 'run', settings: readonly string[] = []): Run {
    this.command(label, this.problem([...settings, `directory=${label}`]), [0, 3]);
    const path = (file: string): string => join(this.folder, label, file);
    const rows = (file: string): number[][] => rowsIn(path(file));
    const furthestFrom = (value: number, file: string): number =>
      rows(file).reduce((worst, [, next]) => (Math.abs(next - value) <= Math.abs(worst - value) ? worst : next), value);
    return { record: JSON.parse(readFileSync(path('run.json'), 'utf8')), path, rows, furthestFrom };
  }

  finishedRun(label?: string, settings?: readonly string[]): Run {
    const run = this.run(label, settings);
    if (run.record.status !== 'finished') throw new Error(run.record.error);
    return run;
  }

  /** The main mode of a wave file on its largest sphere, in units of `mass`. */
  ringdown(path: string, mass: number): Tone {
    const args = ['ringdown', path, '--column', '3', '--mass', `${mass}`, '--json'];
    return JSON.parse(this.command('ringdown', args)).fits[0].modes[0];
  }
}
