import { chmodSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Folder, launcher, tiny } from '../support/command.js';

const endless = { ...tiny, Nt: 1e9, Noutput1D: 1e9, Noutput2D: 1e9 };

it.each([1, 3])('explains a diverging run on %i workers, and keeps its output', async (workers) => {
  const folder = new Folder();
  const settings = { ...tiny, dtfac: 2, Nt: 1000, Noutput2D: 1, outvars0D: 'alpha,ham', outvars2D: 'alpha,ham' };
  const { code, stderr } = await folder.runAlone(settings, ['--workers', `${workers}`]);
  const { status, steps, time, error } = folder.record();
  expect([code, status, time]).toEqual([3, 'diverged', steps * 0.5]);
  expect(error).toMatch(
    new RegExp(`t = ${time}: \\S+ is \\S+ at r = [\\d.]+, z = [\\d.]+\\.\nLikely cause: dtfac = 2 `),
  );
  expect(stderr).toContain(error);
  expect(folder.frames('out/ham_b0l0.2D').map((frame) => frame.rows.length)).toEqual(Array(steps + 1).fill(15 * 21));
  expect(Object.values(folder.data()).join('')).not.toMatch(/nan|inf|\*/i);
});

it('refuses initial data whose metric is not positive definite', async () => {
  const folder = new Folder();
  const { code, stderr } = await folder.run({ ...tiny, idata: 'testgw', teukolsky_a0: 5 }, ['--workers', '3']);
  expect([code, folder.record().status, folder.data()]).toEqual([2, 'failed', {}]);
  expect(stderr).toMatch(/idata = testgw.*not positive definite.*smaller amplitude.\n$/);
});

it('stops every worker when a file cannot grow, and leaves whole frames', async () => {
  const folder = new Folder().write('run.par', { ...endless, Nt: 1e4, Noutput2D: 1 });
  const command = [process.execPath, launcher, 'run.par', '--backend', 'wasm', '--workers', '3'];
  const { code, stderr } = await folder.spawn('sh', ['-c', 'ulimit -f 128 && exec "$@"', 'sh', ...command]).ended;
  const { status, steps } = folder.record();
  expect([code, status]).toEqual([4, 'failed']);
  expect(stderr).toMatch(/^Cannot write ".*alpha_b0l0.2D": .*ulimit -f.*\n$/);
  expect(folder.frames('out/alpha_b0l0.2D').map(({ rows }) => rows.length)).toEqual(Array(steps).fill(15 * 21));
});

it.each(['SIGINT', 'SIGTERM'] as const)('finishes the step on %s', async (signal) => {
  const folder = new Folder().write('run.par', endless);
  const { child, ended, printed } = folder.start(['run.par', '--backend', 'wasm', '--workers', '2']);
  await printed(/^step +2\//m);
  child.kill(signal);
  const { code, stderr } = await ended;
  const { status, steps } = folder.record();
  expect([code, status]).toEqual([75, 'interrupted']);
  expect(stderr).toContain(`Interrupted after ${steps} ${steps === 1 ? 'step' : 'steps'},`);
  expect(folder.series('out/alpha_b0l0_max.tl')).toHaveLength(steps + 1);
});

/** Starts a run whose C compiler waits for a file named `go`, and then fails. */
async function startStuckCompiling() {
  const folder = new Folder().write('run.par', tiny);
  folder.write('cc', '#!/bin/sh\ntouch begun\nwhile [ -e begun ] && [ ! -e go ]; do sleep 0.05; done\nexit 1\n');
  chmodSync(folder.path('cc'), 0o755);
  const started = folder.start(['run.par', '--backend', 'native'], { OLLINAXIS_CC: folder.path('cc') });
  await expect.poll(() => folder.has('begun'), { timeout: 60_000 }).toBe(true);
  return { folder, ...started };
}

it('writes nothing when interrupted while compiling, and takes an echo of the signal as the same one', async () => {
  const { folder, child, ended } = await startStuckCompiling();
  child.kill('SIGTERM');
  await setTimeout(30);
  child.kill('SIGTERM');
  await setTimeout(30);
  folder.write('go', '');
  expect(await ended).toMatchObject({
    code: 75,
    stderr: 'Stopping on SIGTERM.\nInterrupted before the run began. Nothing was written.\n',
  });
  expect(folder.has('out')).toBe(false);
});

it('ends at once when the signal is repeated later', async () => {
  // A process that takes no notice of the request to stop.
  const module = JSON.stringify(new URL('../../dist/cli/stop-signal.js', import.meta.url).href);
  const script = `(await import(${module})).stopSignal(); setInterval(() => console.log('busy'), 100);`;
  const { child, ended, printed } = new Folder().spawn(process.execPath, ['--input-type=module', '-e', script]);
  await printed(/busy/);
  const insisting = setInterval(() => child.kill('SIGINT'), 100);
  expect((await ended.finally(() => clearInterval(insisting))).signal).toBe('SIGINT');
});
