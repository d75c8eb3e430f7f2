import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Folder, launcher, tiny } from '../support/command.js';

const ringing = Array.from({ length: 200 }, (_, n) => `${n / 2} ${Math.exp(-n / 40) * Math.cos(n / 4)}\n`).join('');

/** In the script, `$0` is ollinaxis. */
function shell(script: string) {
  const folder = new Folder().write('run.par', tiny).write('wave.tl', ringing);
  return { folder, ended: folder.spawn('sh', ['-c', script, launcher]).ended };
}

describe.skipIf(!existsSync('/dev/full'))('with a full disk', () => {
  test.for([
    '"$0" --help',
    '"$0" params',
    '"$0" run.par --check',
    '"$0" sweep run.par --vary Nt=1,2 --check',
    '"$0" ringdown wave.tl --json --from 5 --to 80',
    '"${0%/*}/ollingraph" --help',
  ])('%s fails', async (command) => {
    const { code, stderr } = await shell(`${command} > /dev/full`).ended;
    expect(stderr.match(/Cannot write the standard output: the disk is full/g)).toHaveLength(1);
    expect(code).toBe(4);
  });

  test('a run goes on without its log', async () => {
    const { folder, ended } = shell('"$0" run.par --backend wasm > /dev/full');
    expect(await ended).toMatchObject({ code: 0, stderr: expect.stringMatching(/^warning: the log cannot[^\n]*\n$/) });
    expect(folder.record().status).toBe('finished');
  });
});

test('a result of which only a part fits is a failure', async () => {
  const { code, stderr } = await shell('ulimit -f 1; "$0" params > list').ended;
  expect(stderr).toContain('file-size limit');
  expect(code).toBe(4);
});

test('a closed pipe is no failure', async () => {
  const job = new Folder().start(['params']);
  job.child.stdout.destroy();
  expect(await job.ended).toMatchObject({ code: 0, stderr: '' });
});
