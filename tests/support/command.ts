/** Runs the built launcher in a temporary folder, and reads the files that it writes. */
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import type { TestContext } from 'vitest';
import type { RunRecord } from '../../src/run/run-record.js';
import { backends } from './native.js';
import { commandInResident } from './resident/client.js';
import { parameterText } from './settings.js';
import type { Settings } from './settings.js';

export const launcher = fileURLToPath(new URL('../../exe/ollinaxis', import.meta.url));

export type { Settings };
export type Environment = Record<string, string | undefined>;

/** A gauge pulse that runs in a moment and writes to `out`. */
export const tiny: Settings = {
  ...{ eqsym: true, dr0: 0.25, dz0: 0.25, Nrtotal: 12, Nztotal: 18, Nt: 4, dtfac: 0.25 },
  ...{ integrator: 'rk4', order: 'four', ilapse: 'torus', lapsepert: 'gauss', lapse_a0: 0.2, lapse_sr0: 1.3 },
  ...{ directory: 'out', checkpointinitial: false, Ninfo: 2, Noutput0D: 1, Noutput1D: 2, Noutput2D: 2 },
};

/** Skips the test where there is no C compiler, unless this is CI. */
export const needCompiler = ({ skip }: TestContext) => skip(backends.length === 1, 'there is no C compiler');

export interface Ending {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

const numbers = (line: string) => line.trim().split(/\s+/).map(Number);

/** Make one inside a test. When that ends, the folder is removed and its processes are killed. */
export class Folder {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'ollinaxis-')));
  private readonly stops: (() => Promise<unknown>)[] = [];

  constructor() {
    onTestFinished(async () => {
      await Promise.all(this.stops.map((stop) => stop()));
      rmSync(this.root, { recursive: true, force: true });
    });
  }

  path = (name: string) => join(this.root, name);
  has = (name: string) => existsSync(this.path(name));
  list = (name = '.') => readdirSync(this.path(name)).sort();
  read = (name: string) => readFileSync(this.path(name), 'utf8');

  /** Settings are written a line each, in order. */
  write(name: string, content: string | Settings) {
    writeFileSync(this.path(name), typeof content === 'string' ? content : parameterText(content));
    return this;
  }

  spawn(command: string, args: string[], env: Environment = {}) {
    const child = spawn(command, args, { cwd: this.root, env: { ...process.env, ...env }, stdio: 'pipe' });
    const heard = { stdout: '', stderr: '' };
    child.stdin.end();
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text) => (heard[name] += text));
    const ended = new Promise<Ending>((resolve, reject) =>
      child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...heard })),
    );
    this.stops.push(() => (child.kill('SIGKILL'), ended));
    const printed = (pattern: RegExp) =>
      new Promise<void>((resolve, reject) => {
        const look = () => pattern.test(heard.stdout) && resolve();
        child.stdout.on('data', look);
        look();
        ended.then(({ stderr }) => reject(new Error(`It ended without printing ${pattern}: ${stderr}`)), reject);
      });
    return { child, ended, printed };
  }

  start = (args: string[], env?: Environment) => this.spawn(process.execPath, [launcher, ...args], env);

  /**
   * Shares the resident process, unless the command has its own environment, loads a user's code, or has a wall time,
   * which counts from the start of its process. To test a process itself, or two at once, use `start`.
   */
  command(args: string[], env?: Environment): Promise<Ending> {
    if (env || args.some((arg) => /^--(walltime|plugin)/.test(arg))) return this.start(args, env).ended;
    const stop = new AbortController();
    const ended = commandInResident(this.root, args, stop.signal);
    this.stops.push(() => (stop.abort(), ended.catch(() => undefined)));
    return ended;
  }

  /** Runs the settings as run.par, on WebAssembly unless the flags say otherwise. */
  run = (settings: Settings, flags: string[] = [], env?: Environment) =>
    this.write('run.par', settings).command(['run.par', '--backend', 'wasm', ...flags], env);

  /** As `run`, in a process of its own, which has to end by itself. */
  runAlone = (settings: Settings, flags: string[] = []) =>
    this.write('run.par', settings).start(['run.par', '--backend', 'wasm', ...flags]).ended;

  record = (directory = 'out') => JSON.parse(this.read(join(directory, 'run.json'))) as RunRecord;

  /** The text of each data file, by name. */
  data = (directory = 'out') =>
    Object.fromEntries(
      this.list(directory)
        .filter((name) => /\.(tl|rl|zl|d[12]?l|2D)$/.test(name))
        .map((name) => [name, this.read(join(directory, name))]),
    );

  /** The [time, value] rows of a .tl file. */
  series = (name: string) => this.read(name).trimEnd().split('\n').slice(1).map(numbers);

  /** The frames of a 1D file, with [position, value] rows, or of a 2D file, with [r, z, value] rows. */
  frames = (name: string) =>
    this.read(name)
      .split(/^["#]Time =/m)
      .slice(1)
      .map((text) => {
        const [time, ...rows] = text.split('\n').filter((line) => line.trim() !== '');
        return { time: Number(time), rows: rows.map(numbers) };
      });
}
