import { fork, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { LEASE_MS, liveHolder, LOCK_NAME } from '../../src/io/directory-lock.js';
import { checkOutputDirectory, claimOutputDirectory } from '../../src/io/output-directory.js';
import { thisProcess } from '../../src/io/process-identity.js';
import { systemError, temporaryFolder } from './support.js';

vi.mock('node:fs', { spy: true });

const hasProc = process.platform === 'linux';
const deadOwner = JSON.stringify({ host: hostname(), pid: spawnSync('true').pid, startTime: '0' });

let folder: string;
let lockPath: string;

beforeEach(() => {
  folder = join(temporaryFolder(), 'out');
  lockPath = join(folder, LOCK_NAME);
  fs.mkdirSync(folder);
});

async function startClaimant(): Promise<ChildProcess> {
  const child = fork(new URL('children/claimant.ts', import.meta.url), { execArgv: ['--import', 'tsx'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child, 'message');
  return child;
}

async function claimIn(child: ChildProcess, path: string, instant = 0): Promise<string> {
  child.send({ path, instant });
  const [answer] = await once(child, 'message');
  return String(answer);
}

describe('liveness', () => {
  it('frees the directory of a killed run at once', async () => {
    const child = await startClaimant();
    expect(await claimIn(child, folder)).toBe('claimed');
    fs.writeFileSync(join(folder, 'data'), '');
    expect(checkOutputDirectory(folder, undefined)).toContain(`process ${child.pid} on`);
    child.kill('SIGKILL');
    await once(child, 'exit');
    claimOutputDirectory(folder, undefined, { inPlace: true }).release();
    expect(fs.readdirSync(folder)).toEqual(['data']);
  });

  it.runIf(hasProc)('tells the owner from a later process with its pid', () => {
    fs.writeFileSync(lockPath, JSON.stringify(thisProcess()));
    expect(liveHolder(folder)?.isCertain).toBe(true);
    fs.writeFileSync(lockPath, JSON.stringify({ ...thisProcess(), startTime: '1' }));
    expect(liveHolder(folder)).toBeUndefined();
  });

  it.runIf(hasProc)('counts a zombie as dead', async () => {
    // The shell becomes a sleep, which never collects the shell's child.
    const parent = spawn('sh', ['-c', 'sleep 200 & echo $!; exec sleep 200']);
    onTestFinished(() => void parent.kill('SIGKILL'));
    const pid = Number(String((await once(parent.stdout, 'data'))[0]));
    const patiently = { timeout: 60_000 };
    await expect.poll(() => fs.readFileSync(`/proc/${parent.pid}/comm`, 'utf8'), patiently).toBe('sleep\n');
    process.kill(pid, 'SIGKILL');
    await expect.poll(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8'), patiently).toContain(') Z ');
    fs.writeFileSync(lockPath, JSON.stringify({ host: hostname(), pid }));
    expect(liveHolder(folder)).toBeUndefined();
  });

  it.each([
    ['from another host', JSON.stringify({ host: `not-${hostname()}`, pid: 7 })],
    ['from another container', JSON.stringify({ ...thisProcess(), pidNamespace: 'pid:[1]' })],
    ['that is damaged', '{"host":'],
  ])('goes by the age of a lock %s', (_, text) => {
    fs.writeFileSync(lockPath, text);
    expect(checkOutputDirectory(folder, undefined)).toMatch(/in use.*lapses within 120 seconds/);
    const past = new Date(Date.now() - 2 * LEASE_MS);
    fs.utimesSync(lockPath, past, past);
    claimOutputDirectory(folder, undefined).release();
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  it('keeps its lock fresh until it is released', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const claimed = claimOutputDirectory(folder, undefined);
    vi.advanceTimersByTime(10 * LEASE_MS);
    expect(Date.now() - fs.statSync(lockPath).mtimeMs).toBeLessThan(LEASE_MS / 4);
    claimed.release();
    expect(vi.getTimerCount()).toBe(0);
  });

  it("does not remove a later run's lock when released twice", () => {
    const first = claimOutputDirectory(folder, undefined);
    first.release();
    const second = claimOutputDirectory(folder, undefined);
    first.release();
    expect(liveHolder(folder)).toBeDefined();
    second.release();
  });

  it('recovers from a run killed while it was replacing a stale lock', () => {
    for (const path of [lockPath, `${lockPath}.next`]) fs.writeFileSync(path, deadOwner);
    claimOutputDirectory(folder, undefined).release();
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  it('locks on a file system without hard links', () => {
    vi.mocked(fs.linkSync).mockImplementationOnce(() => {
      throw systemError('EPERM');
    });
    const claimed = claimOutputDirectory(folder, undefined);
    expect(liveHolder(folder)?.isCertain).toBe(true);
    claimed.release();
  });
});

describe('runs that start at the same instant', () => {
  it('have exactly one winner, and lose no earlier output', async () => {
    const children = await Promise.all([startClaimant(), startClaimant(), startClaimant()]);
    const situations = [[], ['data'], [LOCK_NAME], ['data', LOCK_NAME]];
    for (let round = 0; round < 100; round++) {
      const parent = join(folder, String(round));
      const path = join(parent, 'out');
      const existing = situations[round % situations.length];
      if (existing.length > 0) fs.mkdirSync(path, { recursive: true });
      for (const name of existing) fs.writeFileSync(join(path, name), deadOwner);

      const instant = Date.now() + 5;
      const answers = await Promise.all(children.map((child) => claimIn(child, path, instant)));

      const refusal = expect.stringContaining('in use by a live run');
      expect(answers.filter((answer) => answer !== 'claimed')).toEqual([refusal, refusal]);
      expect(liveHolder(path)?.description).toContain(`process ${children[answers.indexOf('claimed')].pid} `);
      expect(fs.readdirSync(path)).toEqual([LOCK_NAME]);
      expect(fs.readdirSync(parent).sort()).toEqual(existing.includes('data') ? ['out', 'out.1'] : ['out']);
      expect(fs.existsSync(join(parent, 'out.1', 'data'))).toBe(existing.includes('data'));
    }
  });
});
