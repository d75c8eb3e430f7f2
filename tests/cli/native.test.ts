import { chmodSync, mkdirSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Folder, needCompiler, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { fakeCompiler } from '../support/fake-compiler.js';

/** As a run that keeps checkpoints, this gets native code by default. */
const kept = { ...tiny, checkpoint: true };

it('falls back in one line without a compiler, unless native code was asked for', async () => {
  const folder = new Folder();
  const env = { OLLINAXIS_CC: folder.path('no-such-cc') };
  const refused = await folder.run(kept, ['--backend', 'native'], env);
  expect([refused.code, folder.has('out')]).toEqual([2, false]);
  expect(refused.stderr).toMatch(/^--backend native is not possible: .*no-such-cc.*OLLINAXIS_CC.*--backend wasm.\n$/);
  const { stderr } = await folder.command(['run.par'], env);
  expect(stderr).toMatch(/^note: using WebAssembly.*no-such-cc.*\n$/);
  expect(folder.record()).toMatchObject({ status: 'finished', backend: 'wasm' });
});

it('takes WebAssembly for a short run, even if the cache has its native kernels', async (context) => {
  needCompiler(context);
  const folder = new Folder();
  const backendOf = async (backend: string, directory: string) => {
    expect(await folder.run({ ...tiny, directory }, ['--backend', backend])).toMatchObject({ code: 0, stderr: '' });
    return folder.record(directory).backend;
  };
  expect([await backendOf('native', 'a'), await backendOf('auto', 'b')]).toEqual(['native', 'wasm']);
});

it('does not use a cache that others can write to', async (context) => {
  needCompiler(context);
  const folder = new Folder();
  mkdirSync(folder.path('cache'));
  chmodSync(folder.path('cache'), 0o777);
  const { stderr } = await folder.run(kept, ['--backend', 'auto'], { OLLINAXIS_CACHE: folder.path('cache') });
  expect(stderr).toMatch(/^note: using WebAssembly.*others can write to the kernel cache.*OLLINAXIS_CACHE.*\n$/);
  expect([folder.record().backend, folder.list('cache')]).toEqual(['wasm', []]);
});

it('fills a private cache from two runs at once, then rebuilds only a damaged library', async (context) => {
  needCompiler(context);
  const folder = new Folder().write('run.par', { ...kept, order: 'two' });
  const env = { OLLINAXIS_CACHE: undefined, XDG_CACHE_HOME: folder.path('my $caches; here') };
  const cache = `${env.XDG_CACHE_HOME}/ollinaxis`;
  const run = async (directory: string) => {
    expect((await folder.command(['run.par', '--set', `directory=${directory}`], env)).stderr).toBe('');
    expect(folder.record(directory)).toMatchObject({ status: 'finished', backend: 'native' });
    return folder.data(directory);
  };
  const [first, second] = await Promise.all([run('a'), run('b')]);
  expect(second).toEqual(first);
  expect(statSync(cache).mode & 0o777).toBe(0o700);

  const files = () =>
    readdirSync(cache)
      .filter((key) => key !== 'plans')
      .flatMap((key) => readdirSync(`${cache}/${key}`).map((name) => `${cache}/${key}/${name}`));
  expect(files().filter((path) => !path.endsWith('.so'))).toEqual([]);
  const [damaged, sound] = [files()[0], files().at(-1)!];
  const builtAt = statSync(sound).mtimeMs;
  truncateSync(damaged, 1000);
  expect(await run('c')).toEqual(first);
  expect(statSync(sound).mtimeMs).toBe(builtAt);
});

it('reuses a plan only for the same equations, and passes over a damaged one', async () => {
  const folder = new Folder();
  const plans = () => folder.list('cache/plans');
  const run = async (changes: Settings) => {
    const { code, stderr } = await folder.run({ ...tiny, ...changes }, [], { OLLINAXIS_CACHE: folder.path('cache') });
    expect(code, stderr).toBe(0);
    return folder.data(`${changes.directory}`);
  };
  const first = await run({ directory: 'a' });
  const entry = folder.path(`cache/plans/${plans()[0]}`);
  const { ino, size } = statSync(entry);
  expect(await run({ directory: 'b' })).toEqual(first);
  expect([plans().length, statSync(entry).ino]).toEqual([1, ino]);

  truncateSync(entry, size - 100);
  expect(await run({ directory: 'c' })).toEqual(first);
  expect(statSync(entry).size).toBeGreaterThan(size - 100);

  expect(await run({ directory: 'd', slicing: '1+log' })).not.toEqual(first);
  expect(plans()).toHaveLength(2);
});

it('reuses a plan for other numbers, with the output that an empty cache gives', async () => {
  const folder = new Folder();
  const hole: Settings = {
    ...tiny,
    ...{ idata: 'schwarzschild', slicing: '1+log', gauge_f: 2, shift: 'Gammadriver1', drivereta: 1 },
    ...{ Nt: 2, outvars0D: 'alpha,beta_r,ham' },
  };
  const run = async (changes: Settings, cache: string, directory: string) => {
    const settings = { ...hole, ...changes, directory };
    const { code, stderr } = await folder.run(settings, [], { OLLINAXIS_CACHE: folder.path(cache) });
    expect(code, stderr).toBe(0);
    return [folder.data(directory), folder.record(directory).results];
  };
  const plansAfter = async (name: string, changes: Settings) => {
    expect(await run(changes, 'cache', `${name}-warm`)).toEqual(await run(changes, `${name}-cache`, `${name}-cold`));
    return folder.list('cache/plans').length;
  };
  await run({}, 'cache', 'first');
  const numbers = { BH1mass: 0.8, lapse_a0: 0.1, gauge_f: 1.5, drivercsi: 0.6, drivereta: 0.5, geodiss: 0.02 };
  const sizes = { dr0: 0.2, dz0: 0.3, Nrtotal: 17, Nztotal: 14, dtfac: 0.2, Nt: 3 };
  expect(await plansAfter('same', { ...numbers, ...sizes })).toBe(1);
  // Each of these changes the kernels.
  expect(await plansAfter('zero', { drivereta: 0 })).toBe(2);
  expect(await plansAfter('eta', { eta: 1.5 })).toBe(3);
  expect(await plansAfter('levels', { Nl0: 1, Nrtotal: 24, Nztotal: 24 })).toBe(4);
});

it('does not reuse a plan once the PATH leads to another compiler', async (context) => {
  needCompiler(context);
  const folder = new Folder().write('run.par', kept);
  expect((await folder.command(['run.par'])).stderr).toBe('');
  folder.write('cc', '#!/bin/sh\necho "error: the new compiler" >&2\nexit 1\n');
  chmodSync(folder.path('cc'), 0o755);
  const { code, stderr } = await folder.command(['run.par', '--backend', 'auto'], {
    PATH: `${folder.root}:${process.env.PATH}`,
  });
  expect([code, stderr]).toEqual([0, expect.stringContaining('the new compiler')]);
});

it('ends a stalled compiler on a signal, and leaves nothing behind', async () => {
  const folder = new Folder().write('run.par', kept).write('hold', '');
  const cc = fakeCompiler(folder);
  const { child, ended } = folder.start(['run.par'], { OLLINAXIS_CC: cc.path, OLLINAXIS_CACHE: folder.path('cache') });
  await cc.hasBegun();
  child.kill('SIGTERM');
  expect(await ended).toMatchObject({ code: 75, stderr: expect.stringContaining('Nothing was written') });
  await cc.hasGone();
  expect([folder.has('out'), ...folder.list('cache').flatMap((key) => folder.list(`cache/${key}`))]).toEqual([false]);
});
