/** The verdict in run.json and on the screen. */
import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';
import { fallingHoles } from '../support/scenarios.js';
import { finder, leakingStar, namedIn } from './support.js';

const leaking = { ...leakingStar, tfinal: 15, directory: 'out', outvars2D: '""' };

describe('the screen', () => {
  test('ends with the checks of a sound run', async () => {
    const folder = new Folder();
    const { stdout } = await folder.run({ ...tiny, Nt: 8 });
    expect(stdout).toMatch(/\nHealth: the run is sound. Checked: constraints and edge.\n$/);
    expect(folder.record().health).toEqual({
      verdict: 'sound',
      reasons: [],
      checks: [
        { check: 'constraints', figure: expect.any(Number), limit: 0.1 },
        { check: 'edge', figure: 0, limit: 0.01 },
      ],
    });
  });

  test('ends with the reasons of a doubtful one, even under --quiet, and the exit code is 0', async () => {
    const folder = new Folder();
    const { code, stdout, stderr } = await folder.run(leaking);
    const [{ message, remedy }] = folder.record().health!.reasons;
    const verdict = `the run is doubtful.\n- From t = 9.6: ${message}\n  ${remedy}\n`;
    expect([code, stdout.endsWith(`\nHealth: ${verdict}`)]).toEqual([0, true]);
    expect(stderr.match(/complex_NB/g)).toHaveLength(1);
    const quiet = await folder.run(leaking, ['--quiet']);
    expect([quiet.code, quiet.stdout, quiet.stderr.endsWith(`\nwarning: ${verdict}`)]).toEqual([0, '', true]);
  });
});

test('a run that diverges is not sound, and neither is one that nothing checks', async () => {
  const folder = new Folder();
  await folder.run({ ...tiny, dtfac: 3, Nt: 200 });
  expect([folder.record().status, namedIn(folder.record().health!).failed.at(-1)]).toEqual(['diverged', 'breakdown']);
  await folder.run({ ...tiny, spacetime: 'background', mattertype: 'scalar', idata: 'scalarpulse', scalar_a0: 0.1 });
  expect(folder.record().health).toMatchObject({ verdict: 'doubtful', reasons: [{ check: 'unchecked' }], checks: [] });
});

const holes = { ...fallingHoles, ...finder, N_ah: 3, z_ah1: 1.5, z_ah2: -1.6, ahmove: true, ahfind_every: 2 };

test.each([
  ['a star', { ...leaking, tfinal: 0 }, 60, 80, 'doubtful'],
  ['two holes', { ...holes, directory: 'out', outvars2D: '""' }, 7, 12, 'sound'],
])('%s: a resume on other workers gives the same health and series', async (_, settings, pause, end, verdict) => {
  const folder = new Folder();
  const whole = await folder.run({ ...settings, Nt: end, directory: 'whole' }, ['--workers=1']);
  const first = await folder.run({ ...settings, Nt: pause, checkpoint: true }, ['--workers=2']);
  const second = await folder.run({ ...settings, Nt: end, checkpoint: true }, ['--workers=3', '--resume']);
  expect(folder.record().health).toEqual(folder.record('whole').health);
  expect(folder.record().health!.verdict).toBe(verdict);
  expect(folder.read('out/constraints.tl')).toBe(folder.read('whole/constraints.tl'));
  const announced = (text: string) => text.match(/^warning: at t = .*/gm) ?? [];
  expect(announced(first.stderr + second.stderr)).toEqual(announced(whole.stderr));
});

test('an interrupted run has its verdict so far', async () => {
  const folder = new Folder().write('run.par', { ...leaking, tfinal: 1e5, Ninfo: 50 });
  const { child, ended, printed } = folder.start(['run.par', '--backend=wasm', '--workers=1']);
  await printed(/t = 10 /);
  child.kill('SIGINT');
  expect((await ended).stdout).toContain('Health: the run is doubtful so far.');
  expect(folder.record()).toMatchObject({ status: 'interrupted', health: { verdict: 'doubtful' } });
});

test('a finished run whose record has no health is still known to have finished', async () => {
  const folder = new Folder();
  await folder.run(tiny);
  folder.write('out/run.json', JSON.stringify({ ...folder.record(), health: undefined }));
  rmSync(folder.path('out/constraints.tl'));
  const { code, stdout, stderr } = await folder.run(tiny, ['--resume']);
  expect([code, stderr, stdout.includes('Health')]).toEqual([0, expect.stringContaining('already finished'), false]);
});

test("a plug-in's charge is followed", async () => {
  const example = (name: string) => readFileSync(new URL(`../../docs/plugins/${name}`, import.meta.url), 'utf8');
  // The square of the field is not conserved.
  const plugin = example('phantom.ts').replace('density:', 'charges: { phantom_N: scalar`${phi} ${phi}` }, density:');
  const folder = new Folder().write('mine.ts', plugin).write('run.par', example('phantom.par'));
  const flags = ['--backend=wasm', '--workers=1', '--set=directory=out', '--set=Nt=12'];
  const { code, stderr } = await folder.command(['run.par', '--plugin', './mine.ts', ...flags]);
  expect(code, stderr).toBe(0);
  expect(namedIn(folder.record().health!).reason.charge.message).toContain('phantom_N');
});
