/** Compiles C for this machine, into a cache that belongs to the user. */
import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, isAbsolute, join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, systemCode } from '../failure.js';

export const digest = (data: string | Uint8Array): string =>
  createHash('sha256').update(data).digest('hex').slice(0, 32);

/** A library is named after its own bytes, so that one damaged by a crash or a full disk is never loaded. */
const libraryName = (path: string): string => `${digest(readFileSync(path))}.so`;
export const isSoundLibrary = (path: string): boolean => basename(path) === libraryName(path);
const compileSeconds = 300;

const flags = [
  '-O2',
  process.arch === 'x64' ? '-march=native' : '-mcpu=native',
  '-ffp-contract=fast',
  '-fno-math-errno',
  '-fPIC',
  '-shared',
  '-w',
];

export function cacheDirectory(): string {
  const { OLLINAXIS_CACHE: chosen, XDG_CACHE_HOME: caches } = process.env;
  return chosen || join(caches && isAbsolute(caches) ? caches : join(homedir(), '.cache'), 'ollinaxis');
}

/** What is in the cache gets run, so nobody else may be able to write there. */
export function privateDirectory(path: string): string {
  const remedy = 'set OLLINAXIS_CACHE to a folder of your own';
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Error(`the kernel cache ${path} cannot be made (${systemCode(error)}); ${remedy}`);
  }
  const { uid, mode } = statSync(path);
  if (process.getuid && (uid !== process.getuid() || mode & 0o022)) {
    throw new Error(`others can write to the kernel cache ${path}; ${remedy}`);
  }
  return path;
}

async function runCompiler(command: string, args: readonly string[], input: string): Promise<string> {
  const running = promisify(execFile)(command, args, { timeout: 1000 * compileSeconds, maxBuffer: 1 << 24 });
  // A compiler that stops reading is reported by its exit status.
  running.child.stdin?.on('error', () => undefined).end(input);
  try {
    return (await running).stdout;
  } catch (error) {
    if (systemCode(error) === 'ENOENT')
      throw new Error(`there is no C compiler "${command}"; install GCC or Clang, or name one in OLLINAXIS_CC`);
    const lines = messageOf(error).split('\n');
    throw new Error(
      `${command} failed: ${lines.slice(1).find((line) => /error/.test(line)) ?? (lines[1] || lines[0])}`,
    );
  }
}

export class NativeCompiler {
  private constructor(
    private readonly command: string,
    private readonly directory: string,
    private readonly target: string,
  ) {}

  /** Throws, with the reason, where native code cannot be had. */
  static async find(command = process.env.OLLINAXIS_CC || 'cc', includes = ''): Promise<NativeCompiler> {
    // The macros that these flags define name the compiler's version, the CPU and each instruction set in use.
    const macros = await runCompiler(command, [...flags, '-dM', '-E', '-x', 'c', '-'], includes);
    const target = [command, ...flags, ...macros.split('\n').sort()].join('\n');
    return new NativeCompiler(command, privateDirectory(cacheDirectory()), target);
  }

  defines(macro: string): boolean {
    return this.target.includes(`#define ${macro} `);
  }

  /** The path of a shared library built from the source. */
  async compile(source: string): Promise<string> {
    const folder = join(this.directory, digest(`${this.target}\n${source}`));
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const libraries = readdirSync(folder).filter((name) => name.endsWith('.so'));
    const sound = libraries.map((name) => join(folder, name)).find(isSoundLibrary);
    if (sound) return sound;

    // Runs that start together each build under a name of their own, and renaming is atomic.
    const temporary = join(folder, randomUUID());
    try {
      await runCompiler(this.command, [...flags, '-x', 'c', '-', '-o', temporary, '-lm'], source);
      const path = join(folder, libraryName(temporary));
      renameSync(temporary, path);
      return path;
    } finally {
      rmSync(temporary, { force: true });
    }
  }
}
