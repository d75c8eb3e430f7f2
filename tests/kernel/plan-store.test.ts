import * as fs from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { compilerIdentity } from '../../src/run/machine-identity.js';
import { stored } from '../../src/run/plan-store.js';
import { systemError } from '../io/support.js';
import { Folder } from '../support/command.js';

vi.mock('node:fs', { spy: true });
vi.mock('node:os', async (original) => ({ ...(await original<object>()), cpus: () => [{ model }] }));
const realFs = await vi.importActual<typeof fs>('node:fs');
let model = 'Apple M1';

beforeEach(() => void vi.stubGlobal('BUILD_DIGEST', 'digest'));
afterEach(() => void vi.resetAllMocks().unstubAllEnvs().unstubAllGlobals());

/** Each call gives the number of the build that made its plan. */
function planner() {
  vi.stubEnv('OLLINAXIS_CACHE', new Folder().path('cache'));
  let builds = 0;
  const build = async () => ({ number: ++builds });
  return async () => (await stored('kind', {}, build, () => true)).number;
}

test('keeps plans for each processor where there is no /proc, as on macOS', async () => {
  const plan = planner();
  vi.mocked(fs.readFileSync).mockImplementation((path, options) => {
    if (path === '/proc/cpuinfo') throw systemError('ENOENT');
    return realFs.readFileSync(path, options);
  });
  expect([await plan(), await plan()]).toEqual([1, 1]);
  model = 'Apple M2';
  expect(await plan()).toBe(2);
});

test('reads plans from a read-only cache', async () => {
  const plan = planner();
  await plan();
  vi.mocked(fs.utimesSync).mockImplementation(() => {
    throw systemError('EROFS');
  });
  expect(await plan()).toBe(1);
});

test('tells compilers apart, also behind a wrapper', () => {
  const folder = new Folder();
  for (const name of ['wrapper', 'old', 'new']) {
    fs.mkdirSync(folder.path(name));
    folder.write(`${name}/cc`, 'a compiler');
  }
  const identity = (...path: string[]) => {
    vi.stubEnv('PATH', path.map(folder.path).join(':'));
    return JSON.stringify(compilerIdentity());
  };
  expect(identity('nothing', 'old')).toBe(identity('old'));
  const identities = [identity('old'), identity('new'), identity('wrapper', 'old'), identity('wrapper', 'new')];
  folder.write('old/cc', 'an upgraded compiler');
  identities.push(identity('old'));
  vi.stubEnv('LOADEDMODULES', 'gcc/13');
  identities.push(identity('old'));
  expect(new Set(identities).size).toBe(6);
});
