/**
 * Runs that an earlier release began, 0.1.0 unless a test says otherwise. Each archive holds the parameter file,
 * the output directory with its checkpoint, and in expected/ the series that the same release wrote when it went on.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { Folder } from '../support/command.js';

function unpacked(name: string) {
  const folder = new Folder();
  const archive = fileURLToPath(new URL(`../fixtures/format-1/${name}.tar.gz`, import.meta.url));
  execFileSync('tar', ['xzf', archive], { cwd: folder.root });
  const checkpoint = folder.list(name).find((entry) => entry.startsWith('checkpoint_'))!;
  const runWith = (flags: string[], ...settings: string[]) =>
    folder.command([`${name}.par`, '--backend', 'wasm', ...flags, ...settings.flatMap((each) => ['--set', each])]);
  return { folder, checkpoint, runWith, steps: folder.record(name).steps };
}

function expectSeriesAsBefore(folder: Folder, name: string) {
  for (const file of folder.list('expected')) {
    const [expected, found] = ['expected', name].map((run) => folder.series(`${run}/${file}`));
    expect(found.length, file).toBe(expected.length);
    const size = Math.max(...expected.map(([, value]) => Math.abs(value)));
    const change = Math.max(...expected.map(([, value], n) => Math.abs(found[n][1] - value)));
    // These grids are very coarse, and the two releases differ in their truncation error.
    expect.soft(change, file).toBeLessThanOrEqual(5e-3 * size);
  }
}

const versionLines = (stderr: string) => stderr.split('\n').filter((line) => line.includes('began this run'));

describe.each(['moving-boxes', 'levels-on-demand', 'maxwell', 'rotating-star'])('%s', (name) => {
  test('every field of every grid is read to the byte', async () => {
    const { folder, checkpoint, runWith } = unpacked(name);
    const restart = ['idata=checkpoint', `checkpointfile=${name}/${checkpoint}`, 'Nt=0', 'directory=again'];
    const { code, stderr } = await runWith([], ...restart);
    expect(code, stderr).toBe(0);
    expect(folder.list(`again/${checkpoint}`)).toEqual(folder.list(`${name}/${checkpoint}`));
    for (const file of folder.list(`${name}/${checkpoint}`).filter((each) => each.endsWith('.f64'))) {
      const [before, after] = [name, 'again'].map((run) => readFileSync(folder.path(`${run}/${checkpoint}/${file}`)));
      expect(after.equals(before), file).toBe(true);
    }
  });

  test('it resumes, keeps its output, and goes on as it did under that release', async () => {
    const { folder, runWith, steps } = unpacked(name);
    const written = folder.data(name);
    const { code, stderr } = await runWith(['--resume'], `Nt=${steps + 4}`);
    expect(code, stderr).toBe(0);
    expect(versionLines(stderr)).toEqual([expect.stringMatching(/^note: version 0\.1\.0 began/)]);
    expect(folder.record(name).firstVersion).toBe('0.1.0');
    for (const [file, text] of Object.entries(written))
      expect(folder.read(`${name}/${file}`).startsWith(text), file).toBe(true);
    expectSeriesAsBefore(folder, name);
  });
});

test('each later job still says which version began the run', async () => {
  const { runWith, steps } = unpacked('maxwell');
  await runWith(['--resume'], `Nt=${steps + 1}`);
  expect(versionLines((await runWith(['--resume'], `Nt=${steps + 2}`)).stderr)).toHaveLength(1);

  await runWith([], 'Nt=1', 'directory=new');
  const { stderr } = await runWith(['--resume'], 'Nt=2', 'directory=new');
  expect(stderr).toContain('resuming');
  expect(versionLines(stderr)).toEqual([]);
});

test('a step that 0.2.1 cut short is finished', async () => {
  const { folder, runWith } = unpacked('within-a-step');
  const { code, stderr } = await runWith(['--resume'], 'Nt=11', 'stopwhen=""');
  expect([code, stderr]).toEqual([0, expect.stringContaining('within step 10')]);
  expect(folder.record('within-a-step').time).toBe(11 * 0.3125);
  expectSeriesAsBefore(folder, 'within-a-step');
});
