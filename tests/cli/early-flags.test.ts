import { expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';

test('flags before a subcommand count as its own, and none is dropped in silence', async () => {
  const folder = new Folder().write('run.par', tiny);
  const sweep = ['sweep', 'run.par', '--vary', 'Nt=1,2'];
  expect(await folder.command(['--check', '--quiet', ...sweep])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Nt=1: pending/),
    stderr: 'note: --quiet has no effect on "sweep".\n',
  });
  const sets = await folder.command(['--check', '--set', 'early=1', ...sweep, '--set', 'late=1']);
  expect(sets).toMatchObject({ code: 2, stderr: expect.stringMatching(/"early"[^]*"late"/) });
  const copy = await folder.command(['--check', 'examples', '--all']);
  expect(copy).toMatchObject({ code: 2, stderr: expect.stringContaining('--check is not a flag of "examples"') });
  expect(folder.list()).toEqual(['run.par']);
});
