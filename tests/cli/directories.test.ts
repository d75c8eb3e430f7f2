import { mkdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Folder, tiny } from '../support/command.js';

it('moves earlier output aside under the next free number', async () => {
  const folder = new Folder();
  for (const name of ['out', 'out.1']) {
    mkdirSync(folder.path(name));
    folder.write(`${name}/notes`, `from ${name}`);
  }
  const { stderr } = await folder.run(tiny);
  expect(stderr).toBe(`note: the earlier output was moved to ${folder.path('out.2')}\n`);
  expect([folder.read('out.1/notes'), folder.read('out.2/notes')]).toEqual(['from out.1', 'from out']);
  expect([folder.has('out/notes'), folder.record().status]).toEqual([false, 'finished']);
});

it.each([
  ['.', 'the working directory'],
  ['home', 'a home directory'],
  ['inputs', 'holds the parameter file'],
  ['inputs/run.par', 'holds the parameter file'],
  ['notes/out', 'is a file'],
])('refuses %s', async (directory, reason) => {
  const folder = new Folder().write('notes', 'mine');
  for (const name of ['home', 'inputs']) mkdirSync(folder.path(name));
  folder.write('inputs/run.par', { ...tiny, directory });
  const { code, stderr } = await folder.command(['inputs/run.par', '--backend', 'wasm'], { HOME: folder.path('home') });
  expect([code, folder.list(), folder.list('inputs')]).toEqual([2, ['home', 'inputs', 'notes'], ['run.par']]);
  expect(stderr).toContain(reason);
});

it('refuses the directory of a live run, and takes it once that run is killed', async () => {
  const folder = new Folder().write('long.par', {
    ...tiny,
    Nt: 1e9,
    Ninfo: 1e9,
    Noutput0D: 1e9,
    Noutput1D: 1e9,
    Noutput2D: 1e9,
  });
  const live = folder.start(['long.par', '--backend', 'wasm']);
  await live.printed(/^step/m);
  expect(await folder.run(tiny)).toMatchObject({ code: 2, stderr: expect.stringContaining('in use by a live run') });
  live.child.kill('SIGKILL');
  await live.ended;
  await folder.run(tiny);
  expect([folder.record('out.1').status, folder.record().status]).toEqual(['running', 'finished']);
});

it('takes spaces and shell characters in names literally', async () => {
  const [file, directory] = ['my $(touch a) run;.par', 'año 1; `touch b` & $HOME *'];
  const folder = new Folder().write(file, { ...tiny, directory: `"${directory}"` });
  await folder.command([file, '--backend', 'wasm']);
  expect(folder.list()).toEqual([directory, file]);
  expect([folder.record(directory).status, folder.read(`${directory}/${file}`)]).toEqual([
    'finished',
    folder.read(file),
  ]);
});
