import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { Folder, launcher, tiny } from '../support/command.js';

const loader = createRequire(import.meta.url).resolve('../../exe/bundle.js');
/** V8 takes bytecode only under the flags that it was saved with. */
const otherFlag = '--no-flush-bytecode';

function isRejected(name: string, ...flags: string[]) {
  const code = 'console.log(require(process.argv[1]).compileBundle(process.argv[2]).cachedDataRejected)';
  return spawnSync(process.execPath, [...flags, '-e', code, loader, name], { encoding: 'utf8' }).stdout.trim();
}

it.each(['main', 'worker'])('loads the bytecode that the build saved for %s', (name) => {
  expect(isRejected(name)).toBe('false');
});

it('gives the same output where V8 refuses the bytecode', async () => {
  expect(isRejected('main', otherFlag)).toBe('true');
  const folder = new Folder();
  await folder.runAlone(tiny);
  const words = [otherFlag, launcher, 'run.par', '--backend', 'wasm', '--set', 'directory=parsed'];
  expect(await folder.spawn(process.execPath, words).ended).toMatchObject({ code: 0, stderr: '' });
  expect(folder.data('parsed')).toEqual(folder.data());
});
