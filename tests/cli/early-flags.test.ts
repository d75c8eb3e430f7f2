import { expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';

test('flags before a subcommand are refused, and nothing runs', async () => {
  const folder = new Folder().write('run.par', tiny);
  const flags = ['--check', '--quiet', '--backend', 'auto'];
  const { code, stderr } = await folder.command([...flags, 'sweep', 'run.par', '--vary', 'Nt=1,2']);
  expect(stderr).toContain('--check comes before "sweep". Put it after');
  expect(stderr).toContain('--backend comes before "sweep"');
  expect(stderr).toContain('--quiet is not a flag of "sweep"');
  expect(code).toBe(2);
  expect(folder.list()).toEqual(['run.par']);
});
