import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { Folder } from '../support/command.js';
import { lineFile, planeFile, staggered, view } from './support.js';

const line = lineFile([0, 1, 2], [0, 1, 2], (x, t) => x * t);

test('a PNG shows the frame asked for, the right way up, with its text', async () => {
  const points = staggered(4, 1);
  const folder = new Folder().write(
    'f.2D',
    planeFile([0, 1], points, points, (_, z, t) => (t === 0 ? Math.sign(Math.abs(z) - 2) : 0)),
  );
  const { code, stderr } = await view(folder, 'ollingraph2D', ['f.2D', '--out', 'f.png', '--time', '0.2']);
  expect([code, stderr]).toEqual([0, 'note: the frame nearest to t = 0.2 is at t = 0.\n']);
  const { width, height, data, channels } = decode(readFileSync(folder.path('f.png')));
  const colour = (down: number) =>
    [...data.subarray(channels * (Math.round(down * height) * width + (width >> 1)))].slice(0, 3);
  expect([colour(0.25), colour(0.75)]).toEqual([
    [103, 0, 31],
    [5, 48, 97],
  ]);
  expect(data.subarray(0, channels * width * 60).some((level) => level < 100)).toBe(true);
});

test('a picture is of the last frame, and replaces nothing unasked', async () => {
  const folder = new Folder().write('f.rl', line).write('f.svg', 'mine');
  expect(await view(folder, 'ollingraph', ['f.rl', '--out', 'f.svg'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(folder.read('f.svg')).toBe('mine');
  await view(folder, 'ollingraph', ['f.rl', '--out', 'f.svg', '--force', '--title=a<b']);
  expect(folder.read('f.svg')).toContain('>a&#60;b, t = 2<');
});

test('the page goes to the browser that BROWSER names', async () => {
  const folder = new Folder().write('f.rl', line).write('browser', '#!/bin/sh\necho "$1" > opened\n');
  chmodSync(folder.path('browser'), 0o755);
  const { stdout } = await view(folder, 'ollingraph', ['f.rl'], { BROWSER: folder.path('browser') });
  await expect.poll(() => folder.has('opened') && folder.read('opened'), { timeout: 30_000 }).toBe(stdout);
  expect(await view(folder, 'ollingraph', ['f.rl'], { BROWSER: folder.path('absent') })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Could not start'),
  });
});

test.for([
  [['absent.rl'], 'absent.rl: there is no such file'],
  [['.'], 'this is a folder'],
  [['f.2D'], 'Open it with ollingraph2D'],
  [['f.rl', '--out', 'f.pdf'], 'end the name in .png'],
  [['f.rl', '--xrange', '3:1'], 'the lower first'],
] as const)('ollingraph %j is refused', async ([args, message]) => {
  const { code, stderr } = await view(new Folder().write('f.rl', line), 'ollingraph', [...args]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('a report needs output, but not a sound run.json', async () => {
  const folder = new Folder();
  mkdirSync(folder.path('out'));
  expect(await folder.command(['report', 'out'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no output files'),
  });
  folder.write('out/alpha_b0l0_origin.tl', '0 1\n1 0.5\n2 0.').write('out/run.json', '{"status":');
  expect(await folder.command(['report', 'out'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('run.json'),
  });
  expect(folder.read('out-report.html')).toMatch(/Central lapse.*unfinished line/);
});
