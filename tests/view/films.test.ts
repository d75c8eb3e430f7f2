/** Films, as ffmpeg decodes them. */
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { plainLineView, plainMapView } from '../../src/view/figure.js';
import { lineFilm, mapFilm } from '../../src/view/film/film.js';
import type { Film } from '../../src/view/film/film.js';
import { sweptByFinest } from '../../src/view/map-sampling.js';
import { readLineFigure } from '../../src/view/read/line-figure.js';
import { readMapFigure } from '../../src/view/read/map-figure.js';
import { steadyTimeLabels } from '../../src/view/times.js';
import { Folder } from '../support/command.js';
import { horizonFile, lineFile, needFfmpeg, planeFile, staggered, view } from './support.js';

const four = staggered(4, 1);
const line = lineFile([0, 1, 2], [0, 1, 2], (x, t) => x * t);

function decoded(path: string) {
  const run = (program: string, args: string[]) => execFileSync(program, ['-v', 'error', ...args], { maxBuffer: 1e8 });
  const entries = ['-show_entries', 'stream=width,height,duration', '-of', 'csv=p=0', path];
  const [width, height, seconds] = run('ffprobe', entries).toString().split(',').map(Number);
  const bytes = run('ffmpeg', ['-i', path, '-vsync', '0', '-f', 'rawvideo', '-pix_fmt', 'rgb24', '-']);
  const size = 3 * width * height;
  const frames = Array.from({ length: bytes.length / size }, (_, n) => bytes.subarray(n * size, (n + 1) * size));
  const middle = 3 * ((height >> 1) * width + (width >> 1));
  return { seconds, frames, width, middles: frames.map((frame) => [...frame.subarray(middle, middle + 3)]) };
}

test.for([
  ['gif', 3],
  ['mp4', 8],
] as const)('a .%s has each frame in turn, on one scale of colours', async ([format, slack], context) => {
  needFfmpeg(context);
  const values = [1, 2, NaN, 3];
  const folder = new Folder().write(
    'f.2D',
    planeFile([0, 1, 2, 3], four, four, (_r, _z, t) => values[t]),
  );
  const name = `-a "b" $c;%d:.${format}`;
  expect(await view(folder, 'ollingraph2D', ['f.2D', `--out=${name}`, '--fps', '2'])).toMatchObject({
    code: 0,
    stderr: '',
  });
  expect(readdirSync(folder.root).sort()).toEqual([name, 'f.2D']);
  const { seconds, middles } = decoded(folder.path(name));
  expect([seconds, middles.length]).toEqual([2, 4]);
  // The start, middle and end of viridis, and magenta.
  const expected = [68, 1, 84, 33, 145, 140, 255, 0, 255, 253, 231, 37];
  expect(Math.max(...middles.flat().map((level, n) => Math.abs(level - expected[n])))).toBeLessThanOrEqual(slack);
});

test('thousands of frames are thinned, and a curve leaves no trail', async (context) => {
  needFfmpeg(context);
  const times = Array.from({ length: 2001 }, (_, n) => n);
  const folder = new Folder().write(
    'f.rl',
    lineFile(times, [0, 1], (_, t) => Math.abs(t - 1000)),
  );
  const { stderr } = await view(folder, 'ollingraph', ['f.rl', '--out', 'f.gif', '--frames', '3']);
  expect(stderr).toBe('note: Thinned: 3 of 2001 frames are shown.\n');
  const { frames, width } = decoded(folder.path('f.gif'));
  const titles = frames.map((frame) => frame.subarray(0, 3 * width * 36).toString('hex'));
  const plots = frames.map((frame) => frame.subarray(3 * width * 36));
  expect([new Set(titles).size, plots[0].equals(plots[1]), plots[0].equals(plots[2])]).toEqual([3, false, true]);
});

test('one frame makes a film, with a note', async (context) => {
  needFfmpeg(context);
  const folder = new Folder().write(
    'f.rl',
    lineFile([0], [0, 1], () => NaN),
  );
  const { code, stderr } = await view(folder, 'ollingraph', ['f.rl', '--out', 'f.mp4']);
  expect([code, stderr]).toEqual([0, expect.stringContaining('only one frame')]);
  expect(decoded(folder.path('f.mp4')).frames).toHaveLength(1);
});

/** The size of each frame, and its text with the places, but for the title and the notes. */
const layoutsOf = (film: Film) =>
  Array.from({ length: film.length }, (_, frame) =>
    film
      .svg(frame, 0.1)
      .match(/^<svg[^>]*>|<text(?![^>]*font-size)[^>]*>[^<]*/g)!
      .join(),
  );

test('nothing else moves while grids, horizons and NaN come and go', () => {
  const box = (t: number) =>
    planeFile(
      [t],
      staggered(2, 0.5),
      [0.25, 0.75].map((z) => z + t),
      () => 10 * t,
    );
  const folder = new Folder()
    .write('run.json', '{"status":"finished"}')
    .write(
      'f_b0l0.2D',
      planeFile([0, 1, 2], four, four, (r, _, t) => (t === 2 && r > 3 ? NaN : t)),
    )
    .write('f_b1l1.2D', box(1) + box(2))
    .write('ah_radius_SP.tl', horizonFile({ 1: 1 }))
    .write('f_b0l0.rl', line)
    .write(
      'f_b0l1.rl',
      lineFile([1], [0, 0.5], () => 50),
    );
  const map = readMapFigure([folder.path('f_b0l0.2D')]);
  const lines = lineFilm(readLineFigure(['f_b0l1.rl', 'f_b0l0.rl'].map((name) => folder.path(name))), plainLineView);
  for (const film of [lines, mapFilm(map, plainMapView), mapFilm(map, { ...plainMapView, surface: true })]) {
    expect([film.length, new Set(layoutsOf(film)).size]).toEqual([3, 1]);
    expect(film.svg(2, 0.1)).toContain(', t = 2<');
  }
  const [low, high] = sweptByFinest({ ...map, parity: { r: 1, z: 0 } }, false).zRange;
  expect([low, high]).toEqual([expect.closeTo(0.83, 1), expect.closeTo(3.17, 1)]);
});

test('the times have one width, and resolve the shortest step', () => {
  expect(steadyTimeLabels([0, 0.1 + 0.2, 12.8])).toEqual(['\u20070.0', '\u20070.3', '12.8']);
  expect(steadyTimeLabels([5, 5.00001])).toEqual(['5.00000', '5.00001']);
});

function withFfmpeg(script: string) {
  const folder = new Folder().write('f.rl', line).write('f.mp4', 'mine');
  mkdirSync(folder.path('bin'));
  folder.write('bin/ffmpeg', `#!/bin/sh\n[ "$1" = -version ] && exit\necho half > film.mp4\n${script}\n`);
  chmodSync(folder.path('bin/ffmpeg'), 0o755);
  const expectUntouched = () =>
    expect([readdirSync(folder.root).sort(), folder.read('f.mp4')]).toEqual([['bin', 'f.mp4', 'f.rl'], 'mine']);
  return { folder, expectUntouched, args: ['f.rl', '--out', 'f.mp4', '--force'] };
}

test('an ffmpeg that is missing or fails is reported, and nothing is lost', async () => {
  const { folder, args, expectUntouched } = withFfmpeg('echo "No space left" >&2; exit 1');
  expect(await view(folder, 'ollingraph', args, { PATH: folder.root })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/needs ffmpeg.*Install it.*\.gif/),
  });
  expect(await view(folder, 'ollingraph', args, { PATH: folder.path('bin') })).toMatchObject({
    code: 4,
    stderr: expect.stringContaining('Cannot write "f.mp4": ffmpeg failed (No space left)'),
  });
  expectUntouched();
});

test('an interrupted film leaves nothing behind', async () => {
  const { folder, args, expectUntouched } = withFfmpeg('exec /bin/sleep 60');
  const command = fileURLToPath(new URL('../../exe/ollingraph', import.meta.url));
  const { child, ended } = folder.spawn(process.execPath, [command, ...args], { PATH: folder.path('bin') });
  const hasDraft = () => readdirSync(folder.root, { recursive: true }).some((name) => `${name}`.endsWith('film.mp4'));
  await expect.poll(hasDraft, { timeout: 30_000 }).toBe(true);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ signal: 'SIGINT' });
  expectUntouched();
});

test.for([
  [['f.tl', '--out', 'f.gif'], 'a time series has no frames'],
  [['f.rl', '--out', 'f.gif', '--time', '1'], '--time: a film shows'],
  [['f.rl', '--out', 'f.gif', '--fps', '0'], 'from 0.1 to 50'],
  [['f.rl', '--out', 'f.png', '--frames', '5'], '--frames is for a film'],
] as const)('ollingraph %j is refused', async ([args, message]) => {
  const folder = new Folder().write('f.rl', line).write('f.tl', '0 1\n1 2\n');
  const { code, stderr } = await view(folder, 'ollingraph', [...args]);
  expect([code, stderr, folder.has(args[2])]).toEqual([2, expect.stringContaining(message), false]);
});
