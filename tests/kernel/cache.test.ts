import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { once } from 'node:events';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { NativeCompiler } from '../../src/kernel/native-compiler.js';
import { systemError } from '../io/support.js';
import { Folder } from '../support/command.js';
import { fakeCompiler } from '../support/fake-compiler.js';

vi.mock('node:fs', { spy: true });
const realFs = await vi.importActual<typeof fs>('node:fs');

afterEach(() => {
  vi.resetAllMocks();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

function prepare() {
  const folder = new Folder();
  const cc = fakeCompiler(folder);
  vi.stubEnv('OLLINAXIS_CACHE', folder.path('cache'));
  const compile = async (source = 'source', signal?: AbortSignal) =>
    (await NativeCompiler.find(cc.path, '', signal)).compile(source);
  const leftovers = () =>
    fs
      .readdirSync(folder.path('cache'), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\/.*(?<!\.so)$/.test(name));
  const release = () => fs.rmSync(folder.path('hold'));
  /** The program of another process or thread that compiles the sources. */
  const script = (...sources: string[]) => {
    const module = new URL('../../dist/kernel/native-compiler.js', import.meta.url).href;
    return `import(${JSON.stringify(module)})
      .then(({ NativeCompiler }) => NativeCompiler.find(${JSON.stringify(cc.path)}))
      .then((compiler) => Promise.all(${JSON.stringify(sources)}.map((source) => compiler.compile(source))))
      .then((paths) => console.log(paths.join()));`;
  };
  return { folder, cc, compile, leftovers, release, script };
}

/** Makes the clock by which waiting is timed run a hundred times faster. */
function hurry() {
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => 100 * now());
}

describe('sharing the work', () => {
  test('processes that start together build each library once', async () => {
    const { folder, cc, leftovers, release, script } = prepare();
    folder.write('hold', '');
    const others = [0, 1, 2].map(() => folder.spawn(process.execPath, ['-e', script('a', 'b', 'c', 'a')]).ended);
    await cc.hasBegun(3);
    release();
    const printed = (await Promise.all(others)).map(({ stdout }) => stdout);
    expect(printed[0].split(',')).toHaveLength(4);
    expect([new Set(printed).size, cc.begun().sort(), leftovers()]).toEqual([1, ['a', 'b', 'c'], []]);
  });

  test('the biggest go first, one to a core', async () => {
    const { cc } = prepare();
    const libraries = await (await NativeCompiler.find(cc.path)).compileAll(['bb', 'a', 'dddd', 'ccc'], 1);
    expect(libraries.map((path) => fs.readFileSync(path, 'utf8'))).toEqual(['bb', 'a', 'dddd', 'ccc']);
    expect([cc.begun(), cc.mostAtOnce()]).toEqual([['dddd', 'ccc', 'bb', 'a'], 1]);
  });

  test('the threads of a study share the cores', async () => {
    const { folder, cc, release, script } = prepare();
    const cores = availableParallelism();
    const sources = (name: string) => Array.from({ length: cores }, (_, n) => name + n);
    folder.write('hold', '');
    const threads = ['a', 'b'].map((name) => new Worker(script(...sources(name)), { eval: true, stdout: true }));
    const endings = threads.map((thread) => once(thread, 'exit'));
    await cc.hasBegun(cores);
    await new Promise((resolve) => setTimeout(resolve, 300));
    release();
    await Promise.all(endings);
    expect([cc.begun().length, cc.mostAtOnce()]).toEqual([2 * cores, cores]);
  });

  test('a killed builder takes its compiler along, and another takes over', async () => {
    const { folder, cc, compile, leftovers, release, script } = prepare();
    const { child } = folder.write('hold', '').spawn(process.execPath, ['-e', script('source')]);
    await cc.hasBegun();
    child.kill('SIGKILL');
    await cc.hasGone();
    release();
    hurry();
    expect(fs.readFileSync(await compile(), 'utf8')).toBe('source');
    expect(leftovers()).toEqual([]);
  });

  test('a builder that was suspended does not replace the library of the one that took over', async () => {
    const { folder, cc, compile, release, script } = prepare();
    const { child, ended } = folder.write('hold', '').spawn(process.execPath, ['-e', script('source')]);
    await cc.hasBegun();
    child.kill('SIGSTOP');
    release();
    hurry();
    const library = await compile();
    const { ino } = fs.statSync(library);
    child.kill('SIGCONT');
    expect([(await ended).stdout, fs.statSync(library).ino]).toEqual([`${library}\n`, ino]);
  });

  test('a damaged library is built again, with no need of hard links', async () => {
    const { compile } = prepare();
    vi.mocked(fs.linkSync).mockImplementation(() => {
      throw systemError('EPERM');
    });
    fs.truncateSync(await compile(), 2);
    const library = await compile();
    expect([fs.readFileSync(library, 'utf8'), fs.readdirSync(dirname(library)).length]).toEqual(['source', 1]);
  });
});

describe('signals', () => {
  test('end a wait for another builder, and then its stalled compiler', async () => {
    const { folder, cc, compile, leftovers } = prepare();
    folder.write('hold', '');
    const [builder, waiter] = [new AbortController(), new AbortController()];
    const building = compile('source', builder.signal);
    await cc.hasBegun();
    const waiting = (await NativeCompiler.find(cc.path, '', waiter.signal)).compile('source');
    waiter.abort();
    await expect(waiting).rejects.toThrow('aborted');
    builder.abort();
    await expect(building).rejects.toThrow('aborted');
    await cc.hasGone();
    expect([cc.begun(), leftovers(), folder.has('cc.s')]).toEqual([['source'], [], false]);
  });

  test('a hang-up sent to the process group spares the compiler', async () => {
    const { folder, cc, release, script } = prepare();
    const program = `process.on('SIGHUP', () => console.log('heard')); ${script('source')}`;
    const child = spawn(process.execPath, ['-e', program], { cwd: folder.write('hold', '').root, detached: true });
    const ended = once(child, 'exit');
    await cc.hasBegun();
    process.kill(-child.pid!, 'SIGHUP');
    await once(child.stdout, 'data');
    release();
    expect([await ended, cc.begun()]).toEqual([[0, null], ['source']]);
  });
});

// The errors are injected, since permissions do not bind root, and only root can mount.
describe('a cache that cannot be used', () => {
  const refuseFolders = (code: string) =>
    vi.mocked(fs.mkdirSync).mockImplementation((path) => {
      throw systemError(fs.existsSync(path) ? 'EEXIST' : code);
    });

  test.each([
    ['EROFS', /read-only file system.*; set OLLINAXIS_CACHE/],
    ['EACCES', /no permission to write.*; run chmod -R u\+rwX /],
    ['ENOSPC', /is full; free some space/],
    ['EDQUOT', /quota.*; free some space/],
  ])('serves what it holds under %s, and explains the rest', async (code, message) => {
    const { compile } = prepare();
    const library = await compile();
    refuseFolders(code);
    expect(await compile()).toBe(library);
    await expect(compile('another')).rejects.toThrow(message);
  });

  test('fills up under the compiler', async () => {
    const { folder, compile } = prepare();
    folder.write('fake-cc', '#!/bin/sh\ncase "$*" in *" -o "*) echo "ld: No space left on device" >&2; exit 1; esac');
    await expect(compile()).rejects.toThrow(/disk of the kernel cache .* is full/);
  });

  test('is mounted noexec', async () => {
    const { cc, compile } = prepare();
    fs.chmodSync(await compile(), 0o755);
    vi.mocked(fs.accessSync).mockImplementation(() => {
      throw systemError('EACCES');
    });
    for (const source of ['source', 'another'])
      await expect(compile(source)).rejects.toThrow(/noexec; set OLLINAXIS_CACHE/);
    expect(cc.begun()).toEqual(['source']);
  });

  test.each([
    [0o770, /others can write.*; run chmod -R go-w /],
    [0o1777, /others can write[^;]*; set OLLINAXIS_CACHE/],
  ])('has the mode %d', async (mode, message) => {
    const { folder, compile } = prepare();
    fs.mkdirSync(folder.path('cache'));
    fs.chmodSync(folder.path('cache'), mode);
    await expect(compile()).rejects.toThrow(message);
  });

  test("is another user's, unless that is root", async () => {
    const { compile } = prepare();
    const library = await compile();
    const giveTo = (uid: number) =>
      vi.mocked(fs.statSync).mockImplementation((path) => Object.assign(realFs.statSync(path), { uid }));
    vi.spyOn(process, 'getuid').mockReturnValue(1234);
    giveTo(4321);
    await expect(compile()).rejects.toThrow(/belongs to another user; set OLLINAXIS_CACHE/);
    giveTo(0);
    expect(await compile()).toBe(library);
  });

  test('lies in a home folder that is missing', async () => {
    const { folder, compile } = prepare();
    vi.stubEnv('OLLINAXIS_CACHE', '').stubEnv('XDG_CACHE_HOME', '').stubEnv('HOME', folder.path('home'));
    refuseFolders('EACCES');
    await expect(compile()).rejects.toThrow(/home folder .*home, .* does not exist; set OLLINAXIS_CACHE/);
    vi.stubEnv('HOME', '');
    await expect(compile()).rejects.toThrow(/no home folder/);
  });
});
