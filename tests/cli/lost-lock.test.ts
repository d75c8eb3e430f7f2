import { mkdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { isStillHeld } from '../../src/io/directory-lock.js';
import { Folder, tiny } from '../support/command.js';

const lock = 'out/.ollinaxis.lock';
const endless = { ...tiny, Nt: 1e6, checkpoint: true, Ncheckpoint: 50, Noutput2D: 20 };
const onWasm = ['run.par', '--backend', 'wasm'];

const contentsOf = (folder: Folder) =>
  folder.list('out').map((name) => {
    const path = folder.path(`out/${name}`);
    return [name, statSync(path).isFile() && readFileSync(path, 'latin1')];
  });

test.each([
  ['resumed it', ['--resume']],
  ['moved it aside', []],
])('a suspended run writes nothing once a successor has %s', async (_, flags) => {
  const folder = new Folder().write('run.par', { ...endless, outformat: 'ascii,hdf5' });
  const { child, ended, printed } = folder.start(onWasm);
  await printed(/Saved/);
  await printed(/^step +52\//m);
  child.kill('SIGSTOP');
  // As the lock looks from another machine, once it has lapsed.
  folder.write(lock, JSON.stringify({ ...JSON.parse(folder.read(lock)), host: 'elsewhere' }));
  utimesSync(folder.path(lock), 0, 0);
  expect((await folder.command([...onWasm, '--set', 'Nt=300', '--set', 'dtfac=0.2', ...flags])).code).toBe(0);
  const before = contentsOf(folder);

  child.kill('SIGCONT');
  expect(await ended).toMatchObject({ code: 4, stderr: expect.stringMatching(/has lost its lock.*writes no more/) });
  expect(contentsOf(folder)).toEqual(before);
});

test('a lock that was merely deleted is put back, and the run goes on', async () => {
  const folder = new Folder().write('run.par', endless);
  const { child, ended, printed } = folder.start(onWasm);
  await printed(/Saved/);
  rmSync(folder.path(lock));
  while (!folder.has(lock) && child.exitCode === null) await setTimeout(20);
  child.kill('SIGTERM');
  expect((await ended).code).toBe(75);
  expect(folder.has(lock)).toBe(false);
});

test('a lock that cannot be read just now is not taken for lost', () => {
  const folder = new Folder();
  const failing = (code: string) => () => {
    throw Object.assign(new Error(code), { code });
  };
  expect(isStillHeld(folder.root, 'ours', failing('EIO'))).toBe(true);
  expect(isStillHeld(folder.root, 'ours', failing('ENOENT'))).toBe(false);
  mkdirSync(folder.path('.ollinaxis.lock'));
  expect(isStillHeld(folder.root, 'ours', () => false)).toBe(true);
});
