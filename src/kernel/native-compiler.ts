/** Compiles C for this machine, into a cache that other processes may be filling too. */
import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { cacheFailure, digest } from './cache-folder.js';
import { beginCompiler, endCompiler } from './compiler-count.js';
import { LibraryFolder } from './library-folder.js';
import { compileSeconds, runCompiler } from './run-compiler.js';

const flags = [
  '-O2',
  process.arch === 'x64' ? '-march=native' : '-mcpu=native',
  '-ffp-contract=fast',
  '-fno-math-errno',
  '-fPIC',
  '-shared',
  '-w',
];

/** How often to look whether another process has finished a library. */
const pollMilliseconds = 100;
/** The longest wait for other processes' builds. Without it, each of them would try a stalled compiler in turn. */
const mostIdleSeconds = 2 * compileSeconds;

export const compilerCommand = (): string => process.env.OLLINAXIS_CC || 'cc';

interface Job {
  readonly source: string;
  readonly folder: LibraryFolder;
  library?: string;
  isBuilding?: boolean;
}

/** Waits until one of the builds ends, or it is time to look at the cache again. */
async function nextEvent(builds: Iterable<Promise<void>>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const pause = new Promise((resolve) => (timer = setTimeout(resolve, pollMilliseconds)));
  await Promise.race([...builds, pause]).finally(() => clearTimeout(timer));
}

export class NativeCompiler {
  private constructor(
    private readonly command: string,
    private readonly target: string,
    private readonly signal?: AbortSignal,
  ) {}

  /** Throws, with the reason, if the compiler cannot be run. The signal stops this call and every later compilation. */
  static async find(command = compilerCommand(), includes = '', signal?: AbortSignal): Promise<NativeCompiler> {
    // The predefined macros name the compiler's version, the CPU and its instruction sets, so they key the cache.
    const macros = await runCompiler(command, [...flags, '-dM', '-E', '-x', 'c', '-'], { input: includes, signal });
    const target = [command, ...flags, ...macros.split('\n').sort()].join('\n');
    return new NativeCompiler(command, target, signal);
  }

  defines(macro: string): boolean {
    return this.target.includes(`#define ${macro} `);
  }

  /** The path of a shared library built from the source. */
  async compile(source: string): Promise<string> {
    const [library] = await this.compileAll([source]);
    return library;
  }

  /** A library for each source. Trouble with the cache is thrown as a `Failure`, which has its own remedy. */
  async compileAll(sources: readonly string[], cores = availableParallelism()): Promise<string[]> {
    try {
      const jobs = new Map<string, Job>();
      for (const source of new Set(sources)) {
        const folder = new LibraryFolder(digest(`${this.target}\n${source}`));
        jobs.set(source, { source, folder, library: folder.find() });
      }
      // The biggest go first, so that the small ones fill the other cores meanwhile.
      const bySize = [...jobs.values()].sort((a, b) => b.source.length - a.source.length);
      await this.finish(bySize, cores);
      return sources.map((source) => jobs.get(source)?.library as string);
    } catch (error) {
      throw cacheFailure(error);
    }
  }

  /** Builds what nobody else is building, and waits for the rest. */
  private async finish(jobs: readonly Job[], cores: number): Promise<void> {
    const builds = new Set<Promise<void>>();
    const stop = new AbortController();
    setMaxListeners(jobs.length, stop.signal);
    let busyAt = performance.now();
    try {
      for (;;) {
        this.signal?.throwIfAborted();
        for (const job of jobs) {
          const build = this.tryToStart(job, cores, stop.signal)?.then(() => void builds.delete(build!));
          if (build) builds.add(build);
        }
        if (jobs.every(({ library }) => library)) return;
        if (builds.size > 0) busyAt = performance.now();
        if (performance.now() - busyAt > 1000 * mostIdleSeconds)
          throw new Error(`another run's ${this.command} did not finish in ${mostIdleSeconds} s`);
        await nextEvent(builds);
      }
    } finally {
      stop.abort();
      await Promise.allSettled(builds);
    }
  }

  /** Undefined if the job needs no build, or must wait for a core or for another builder. */
  private tryToStart(job: Job, cores: number, signal: AbortSignal): Promise<void> | undefined {
    if (job.library || job.isBuilding || !beginCompiler(cores)) return undefined;
    let buildFolder: string | undefined;
    try {
      job.library = job.folder.find();
      if (!job.library) buildFolder = job.folder.claim();
    } finally {
      if (!buildFolder) endCompiler();
    }
    return buildFolder ? this.build(job, buildFolder, signal).finally(endCompiler) : undefined;
  }

  private async build(job: Job, buildFolder: string, signal: AbortSignal): Promise<void> {
    job.isBuilding = true;
    const options = { input: job.source, scratch: buildFolder, signal };
    job.library = await job.folder.build(buildFolder, (path) =>
      runCompiler(this.command, [...flags, '-x', 'c', '-', '-o', path, '-lm'], options),
    );
  }
}
