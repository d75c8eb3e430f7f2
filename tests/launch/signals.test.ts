import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { Folder, launcher, tiny } from '../support/command.js';

const endless = { ...tiny, Nt: 1e6, Noutput0D: 50, Noutput1D: 1e6, Noutput2D: 1e6, Ninfo: 50 };
const onWasm = ['run.par', '--backend', 'wasm'];
const firstOutput = 'out/alpha_b0l0_max.tl';
const patience = { timeout: 60_000 };

/** Closes the terminal once the run has begun. The output is then the exit code. */
function onTerminal(folder: Folder, command: string[]) {
  const script = fileURLToPath(new URL('../support/terminal.py', import.meta.url));
  return folder.spawn('python3', [script, firstOutput, ...command]);
}

it('stops with a checkpoint when its terminal closes', async () => {
  const folder = new Folder().write('run.par', endless);
  const { stdout } = await onTerminal(folder, [launcher, ...onWasm]).ended;
  expect([stdout, folder.record().status]).toEqual(['75\n', 'interrupted']);
  expect(folder.list('out').join()).toContain('checkpoint_t=');
});

it('goes on under nohup, and then stops on SIGUSR2', async () => {
  const folder = new Folder().write('run.par', endless);
  const { ended } = onTerminal(folder, ['nohup', launcher, ...onWasm]);
  await expect.poll(() => folder.has('closed'), patience).toBe(true);
  const pid = Number(folder.read('pid'));
  try {
    process.kill(pid, 'SIGHUP');
    const { length } = folder.read(firstOutput);
    await expect.poll(() => folder.read(firstOutput).length, patience).toBeGreaterThan(length + 400);
  } finally {
    process.kill(pid, 'SIGUSR2');
  }
  expect((await ended).stdout).toBe('75\n');
  expect(folder.read('nohup.out').match(/Stopping.*/g)).toEqual(['Stopping on SIGUSR2.']);
});

it('stops on SIGXCPU, and says so once however often it comes', async () => {
  const folder = new Folder().write('run.par', endless);
  const { child, ended, printed } = folder.start(onWasm);
  await printed(/^step +50\//m);
  const repeating = setInterval(() => child.kill('SIGXCPU'), 1);
  const { code, stderr } = await ended.finally(() => clearInterval(repeating));
  expect([code, folder.record().status]).toEqual([75, 'interrupted']);
  expect(stderr).toMatch(/^Stopping on SIGXCPU\.\nInterrupted after .*\n$/);
});

it('stops a study on SIGUSR1, and opens no debugger', async () => {
  const folder = new Folder().write('run.par', endless);
  const { child, ended } = folder.start(['sweep', ...onWasm, '--vary', 'lapse_a0=0.1']);
  const files = () => readdirSync(folder.root, { recursive: true }).join();
  await expect.poll(files, patience).toContain('run.json');
  child.kill('SIGUSR1');
  const { code, stderr } = await ended;
  expect(code).toBe(75);
  expect(stderr).toMatch(/^Stopping on SIGUSR1\.\nInterrupted/);
});

it.each(['ollinaxis', 'ollingraph', 'ollingraph2D'])('%s opens no debugger while it loads', async (name) => {
  const folder = new Folder();
  const path = fileURLToPath(new URL(`../../exe/${name}`, import.meta.url));
  folder.write('signal.cjs', `require(${JSON.stringify(path)}); process.kill(process.pid, 'SIGUSR1');`);
  const ending = await folder.spawn(process.execPath, ['signal.cjs', '--version']).ended;
  expect(ending).toMatchObject({ code: 0, stderr: '' });
});

it('closes a debugger that SIGUSR1 opened before the launcher ran, and stops', async () => {
  const folder = new Folder().write('run.par', tiny);
  folder.write(
    'early.cjs',
    `if (!require('node:worker_threads').isMainThread) return;
    const inspector = require('node:inspector');
    process.debugPort = 0;
    process.kill(process.pid, 'SIGUSR1');
    while (inspector.url() === undefined);
    process.on('exit', () => console.log('debugger:', inspector.url()));`,
  );
  const command = ['--require', './early.cjs', launcher, ...onWasm, '--quiet'];
  const { code, stdout, stderr } = await folder.spawn(process.execPath, command).ended;
  expect([code, stdout]).toEqual([75, 'debugger: undefined\n']);
  expect(stderr).toContain('Stopping on SIGUSR1.');
});
