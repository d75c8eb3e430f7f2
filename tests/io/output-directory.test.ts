import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { LOCK_NAME } from '../../src/io/directory-lock.js';
import {
  checkOutputDirectory,
  claimOutputDirectory,
  type ClaimedDirectory,
  type ClaimOptions,
} from '../../src/io/output-directory.js';
import { failureOf, systemError, temporaryFolder } from './support.js';

vi.mock('node:fs', { spy: true });

let root: string;
const at = (path: string): string => join(root, path);
const list = (path: string): string[] => fs.readdirSync(at(path), { recursive: true, encoding: 'utf8' }).sort();

function createFile(path: string): void {
  fs.mkdirSync(dirname(at(path)), { recursive: true });
  fs.writeFileSync(at(path), path);
}

function claim(path: string, options?: ClaimOptions): ClaimedDirectory {
  const claimed = claimOutputDirectory(path, undefined, options);
  onTestFinished(() => claimed.release());
  return claimed;
}

function expectRefused(path: string, reason: string, parameterFile?: string): void {
  const before = list('.');
  const message = checkOutputDirectory(path, parameterFile);
  expect(message).toContain(`"${path}"`);
  expect(message).toContain(reason);
  expect(failureOf(() => claimOutputDirectory(path, parameterFile))).toMatchObject({ kind: 'input', message });
  expect(list('.')).toEqual(before);
}

function denyWritesTo(path: string): void {
  // Injected, because permissions do not bind a test that runs as root.
  vi.mocked(fs.accessSync).mockImplementation((asked) => {
    if (asked === path) throw systemError('EACCES');
  });
}

beforeEach(() => {
  vi.resetAllMocks();
  root = temporaryFolder();
  for (const folder of ['work/here', 'people/me']) fs.mkdirSync(at(folder), { recursive: true });
  const original = process.cwd();
  process.chdir(at('work/here'));
  vi.stubEnv('HOME', at('people/me'));
  return () => {
    process.chdir(original);
    vi.unstubAllEnvs();
  };
});

describe('claiming', () => {
  it('creates missing parents, and holds a lock until released', () => {
    expect(checkOutputDirectory('a/b/out/', undefined)).toBeUndefined();
    expect(list('work/here')).toEqual([]);
    const claimed = claim('a/b/out/');
    expect(claimed).toMatchObject({ path: at('work/here/a/b/out'), movedTo: undefined });
    expect(list('work/here/a/b/out')).toEqual([LOCK_NAME]);
    claimed.release();
    expect(list('work/here/a/b/out')).toEqual([]);
  });

  it('uses an empty directory as it is', () => {
    fs.mkdirSync(at('out'));
    expect(claim(at('out')).movedTo).toBeUndefined();
  });

  it('moves earlier output to the first free number, whatever has the others', () => {
    ['out/data', 'out.1/older', 'out.2', 'out.6/later'].forEach(createFile);
    fs.mkdirSync(at('out.3'));
    fs.symlinkSync('nowhere', at('out.4'));
    expect(claim(`${at('out')}//`).movedTo).toBe(at('out.5'));
    expect(['out', 'out.1', 'out.3', 'out.5'].map(list)).toEqual([[LOCK_NAME], ['older'], [], ['data']]);
  });

  it('keeps the files when claiming in place', () => {
    createFile('out/data');
    expect(claim(at('out'), { inPlace: true }).movedTo).toBeUndefined();
    expect(list('out')).toEqual([LOCK_NAME, 'data']);
    expect(failureOf(() => claim(at('out'), { inPlace: true })).message).toContain('in use');
  });

  it('keeps a link and moves its target', () => {
    createFile('scratch/out/data');
    fs.symlinkSync('../../scratch/out', 'link');
    expect(claim('link/')).toMatchObject({ path: at('scratch/out'), movedTo: at('scratch/out.1') });
    expect(fs.readlinkSync('link')).toBe('../../scratch/out');
    expect(['work/here/link', 'scratch/out.1'].map(list)).toEqual([[LOCK_NAME], ['data']]);
  });

  it('creates the target of a dangling link', () => {
    fs.symlinkSync(at('purged/out'), 'link');
    expect(claim('link').path).toBe(at('purged/out'));
    expect(list('work/here/link')).toEqual([LOCK_NAME]);
  });

  it.each(['two words', `it's "quoted"`, 'a;b', '$(echo x)', '*', '-rf', '~backup'])('takes %s as a name', (name) => {
    createFile(`work/here/${name}/data`);
    claim(name);
    expect(fs.readdirSync('.').sort()).toEqual([name, `${name}.1`]);
  });

  it('leaves the directory as it was when the move fails', () => {
    createFile('out/data');
    vi.mocked(fs.renameSync).mockImplementationOnce(() => {
      throw systemError('EBUSY');
    });
    expect(failureOf(() => claim(at('out'))).message).toContain('EBUSY');
    expect(list('out')).toEqual(['data']);
  });

  it('reports a full disk as an output failure', () => {
    vi.mocked(fs.writeFileSync).mockImplementationOnce(() => {
      throw systemError('ENOSPC');
    });
    expect(failureOf(() => claim('out')).kind).toBe('output');
  });
});

describe('refusals', () => {
  it.each(['.', './', '..', '../here', 'missing/..', '../..'])('%s is or holds the working directory', (path) => {
    expectRefused(path, 'working directory');
  });

  it('sees through links, and .. after a link', () => {
    fs.symlinkSync(at('work/here'), at('people/me/link'));
    expectRefused(at('people/me/link'), 'working directory');
    expectRefused(`${at('people/me/link')}/..`, 'working directory');
  });

  it('the home directory and its ancestors, but not a folder in it', () => {
    expectRefused(at('people/me'), 'home directory');
    expectRefused(at('people'), 'home directory');
    expect(checkOutputDirectory(at('people/me/out'), undefined)).toBeUndefined();
  });

  it.each([
    ['/', 'root of the file system'],
    ['/home', 'home directory'],
    ['/home/someone', 'home directory'],
    ['/Users/someone/', 'home directory'],
  ])('%s, by the read-only check', (path, reason) => {
    expect(checkOutputDirectory(path, undefined)).toContain(reason);
  });

  it.runIf(process.platform === 'linux')('a mount point, by the read-only check', () => {
    expect(checkOutputDirectory('/proc', undefined)).toContain('mount point');
  });

  it('a folder that holds the parameter file, or a link to it, at any depth', () => {
    ['project/par/deep/a.par', 'links/other'].forEach(createFile);
    fs.symlinkSync(at('project/par/deep/a.par'), at('links/a.par'));
    expectRefused(at('project'), 'parameter file', '../../project/par/deep/a.par');
    expectRefused(at('project'), 'parameter file', at('links/a.par'));
    expectRefused(at('links'), 'parameter file', at('links/a.par'));
    expect(checkOutputDirectory(at('project/pa'), at('project/par/deep/a.par'))).toBeUndefined();
  });

  it('a file, or a path through one', () => {
    createFile('file');
    expectRefused(at('file'), 'it is a file');
    expectRefused(at('file/a/b'), `"${at('file')}" is a file`);
  });

  it.each(['repository/.git/HEAD', 'repository/.git'])('a folder with %s', (path) => {
    createFile(path);
    expectRefused(at('repository'), 'git repository');
  });

  it('a place that cannot be written', () => {
    createFile('shared/out/data');
    denyWritesTo(at('shared'));
    expectRefused(at('shared/new/out'), `"${at('shared')}" cannot be written`);
    expectRefused(at('shared/out'), 'cannot be moved aside');
    expect(checkOutputDirectory(at('shared/out'), undefined, { inPlace: true })).toBeUndefined();
  });

  it('the directory of a live run, and one that holds it', () => {
    const claimed = claim(at('sweep/a/b/out'));
    expectRefused(at('sweep/a/b/out'), `in use by a live run (process ${process.pid}`);
    expectRefused(at('sweep'), `holds "${at('sweep/a/b/out')}", which is in use`);
    claimed.release();
    expect(checkOutputDirectory(at('sweep'), undefined)).toBeUndefined();
  });

  it('a loop of links', () => {
    fs.symlinkSync('loop', 'loop');
    expect(failureOf(() => claim('loop')).message).toContain('links form a loop');
  });

  it.each([
    ['~/out', 'Write the path in full'],
    ['~', 'Write the path in full'],
    ['', 'name is empty'],
    ['a\0b', 'NUL'],
    ['x'.repeat(300), 'too long'],
  ])('the name %j', (path, reason) => {
    expectRefused(path, reason);
  });
});
