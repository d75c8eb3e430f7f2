import * as fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { sweepCommand } from '../../src/cli/sweep-command.js';
import { tryLock } from '../../src/io/directory-lock.js';
import { checkOutputDirectory, claimOutputDirectory } from '../../src/io/output-directory.js';
import { resolveParameters } from '../../src/run/resolve.js';
import { version } from '../../src/run/installation.js';
import { makeStudyFolder } from '../../src/study/case.js';
import { SweepLedger } from '../../src/study/sweep-ledger.js';
import { planSweep } from '../../src/study/sweep-plan.js';
import { writeTable } from '../../src/study/sweep-table.js';
import { systemError } from '../io/support.js';
import { Folder, tiny } from '../support/command.js';
import { parameterText } from '../support/settings.js';

vi.mock('node:fs', { spy: true });
vi.mock('../../src/run/resolve.js', { spy: true });
const realFs = await vi.importActual<typeof fs>('node:fs');
afterEach(() => void vi.resetAllMocks().restoreAllMocks());

/** Does what the job of an array does, but for the run itself. */
function job(folder: Folder, index: number, overrides: string[] = []) {
  const text = parameterText({ ...tiny, directory: folder.path('out') });
  const sweep = planSweep({ source: { name: 'run.par', text }, overrides }, ['Nt=1:40:1'], index);
  const run = sweep.caseAt(index);
  const ledger = new SweepLedger(sweep, new Set([run.name]));
  function write() {
    ledger.load();
    writeTable(sweep, ledger);
  }
  function record(status: string) {
    fs.mkdirSync(run.directory, { recursive: true });
    fs.writeFileSync(`${run.directory}/run.json`, JSON.stringify({ status, version, parameters: run.params }));
  }
  const end = (status = 'finished') => ledger.marking(run.name, async () => record(status));
  return { run, ledger, write, record, end };
}

async function complete(folder: Folder, index: number, status?: string) {
  const { write, end } = job(folder, index);
  write();
  await end(status);
  write();
}

const statuses = (folder: Folder, count: number) =>
  folder
    .read('out-sweep/sweep.csv')
    .split('\n')
    .slice(1, count + 1)
    .map((row) => row.split(',')[3]);

const check = (folder: Folder, vary: string, index: number, set: string[] = []) =>
  sweepCommand(folder.write('run.par', { ...tiny, directory: folder.path('out') }).path('run.par'), {
    vary: [vary],
    index,
    set,
    check: true,
    backend: 'wasm',
  });

test('--index works out only a few of the cases, even if the file has a mistake', async () => {
  const printed = vi.spyOn(console, 'log').mockReturnValue();
  await check(new Folder(), 'Nt=1:500:1', 77);
  expect(printed.mock.calls).toEqual([['77  Nt=78: pending']]);
  expect(vi.mocked(resolveParameters).mock.calls.length).toBeLessThan(5);
  await expect(check(new Folder(), 'Nt=1:500:1', 77, ['dr00=1'])).rejects.toThrow('unknown parameter');
  expect(vi.mocked(resolveParameters).mock.calls.length).toBeLessThan(50);
});

test('a job does not read the cases that earlier jobs have tabulated', async () => {
  const folder = new Folder();
  for (let index = 0; index < 10; index++) await complete(folder, index);
  vi.mocked(fs.readFileSync).mockClear();
  await complete(folder, 10);
  const records = vi.mocked(fs.readFileSync).mock.calls.filter(([path]) => `${path}`.endsWith('run.json'));
  expect(records).toHaveLength(1);
  expect(statuses(folder, 12)).toEqual([...Array(11).fill('finished'), 'pending']);
});

test('a slow job does not leave its older table over a newer one', async () => {
  const folder = new Folder();
  await complete(folder, 1, 'interrupted');
  const [slow, fast] = [job(folder, 0), job(folder, 1)];
  await slow.end();
  vi.mocked(fs.renameSync).mockImplementationOnce((from, to) => {
    fast.record('finished');
    folder.write(`out-sweep/.ledger/${fast.run.name}@later`, '');
    fast.write();
    realFs.renameSync(from, to);
  });
  slow.write();
  expect(statuses(folder, 3)).toEqual(['finished', 'finished', 'pending']);
});

test('the table follows cases that are run again, killed, deleted or changed', async () => {
  const folder = new Folder();
  for (const index of [0, 1, 2, 3]) await complete(folder, index, 'failed');
  await job(folder, 0).end();
  fs.rmSync(job(folder, 1).run.directory, { recursive: true });
  const killed = job(folder, 2);
  void killed.ledger.marking(killed.run.name, () => new Promise(() => killed.record('running')));
  const lock = tryLock(killed.run.directory);
  job(folder, 9).write();
  expect(statuses(folder, 4)).toEqual(['finished', 'pending', 'running', 'failed']);

  if (typeof lock === 'object' && 'release' in lock) lock.release();
  job(folder, 9).write();
  expect(statuses(folder, 4)).toEqual(['finished', 'pending', 'interrupted', 'failed']);
  folder.write('out-sweep/.ledger/outcomes.json', '{"dig');
  job(folder, 9).write();
  expect(statuses(folder, 4)).toEqual(['finished', 'pending', 'interrupted', 'failed']);
  job(folder, 9, ['dtfac=0.1']).write();
  expect(statuses(folder, 4)).toEqual(Array(4).fill('pending'));
});

/** As Node does it: with `recursive`, any cause but a lack of permission or space comes out as ENOENT. */
const refuseFolders = (code: string) =>
  vi.mocked(fs.mkdirSync).mockImplementation((_, options) => {
    const isHidden = typeof options === 'object' && options?.recursive && !['EACCES', 'ENOSPC'].includes(code);
    throw systemError(isHidden ? 'ENOENT' : code);
  });

test.each([
  ['EROFS', /read-only\. Choose an output directory on another/],
  ['EACCES', /Change the permissions/],
  ['ENOSPC', /disk is full\. Free/],
  ['EDQUOT', /quota is used up\. Free/],
])('a folder that cannot be made for %s gets its own remedy', (code, message) => {
  const folder = new Folder();
  refuseFolders(code);
  expect(() => makeStudyFolder(folder.path('out-sweep'))).toThrow(message);
  if (code === 'EDQUOT') expect(() => claimOutputDirectory(folder.path('out'), undefined)).toThrow(message);
});

test('a read-only file system is foreseen, and not blamed on permissions', async () => {
  const folder = new Folder();
  vi.spyOn(console, 'log').mockReturnValue();
  const warned = vi.spyOn(console, 'error').mockReturnValue();
  vi.mocked(fs.accessSync).mockImplementation((path) => {
    throw systemError(fs.existsSync(path) ? 'EROFS' : 'ENOENT');
  });
  await check(folder, 'Nt=1,2', 0);
  expect(warned.mock.calls).toEqual([[expect.stringMatching(/^warning: .*out-sweep.*read-only/)]]);
  expect(checkOutputDirectory(folder.path('out-converge/fine'), undefined)).toMatch(/read-only file system\. Set/);
});
