/** Files of grids that come, go, move and grow. */
import { expect, test } from 'vitest';
import { defaultParams } from '../support/table.js';
import { colourScaleOf } from '../../src/view/colour-scale.js';
import { plainLineView, plainMapView } from '../../src/view/figure.js';
import { lineChartOf } from '../../src/view/line-view.js';
import { mapSvg } from '../../src/view/map-plot.js';
import { finestWindow, outlinesOf, pointAt } from '../../src/view/map-sampling.js';
import { readLineFigure } from '../../src/view/read/line-figure.js';
import { readMapFigure } from '../../src/view/read/map-figure.js';
import { finestOf } from '../../src/view/report/finest.js';
import { pathOf } from '../../src/view/svg.js';
import { Folder } from '../support/command.js';
import { lineFile, planeFile, staggered } from './support.js';

const eight = staggered(8, 1);
const finished = JSON.stringify({ status: 'finished' });
const seriesFile = (times: number[], value = 1) => ` #title\n${times.map((t) => `${t} ${value}\n`).join('')}`;
const constant = (value: number) => () => value;

function folderOf(files: Record<string, string>) {
  const folder = new Folder();
  for (const [name, text] of Object.entries(files)) folder.write(name, text);
  return folder;
}

/** For each time of a figure, the time of the frame that each file shows then. */
function shownTimes(own: Record<string, number[]>) {
  const files = Object.entries(own).map(([grid, times]) => [`f_${grid}.zl`, lineFile(times, eight, (_, t) => t)]);
  const folder = folderOf(Object.fromEntries(files));
  const figure = readLineFigure(files.map(([name]) => folder.path(name)));
  const charts = figure.times.map((_, frame) => lineChartOf(figure, { ...plainLineView, frame }));
  return (grid: string) => charts.map(({ curves }) => curves.find(({ label }) => label.includes(grid))?.y[0]);
}

test('a cut is not drawn before its grid exists, in a gap, or after its end', () => {
  const none = undefined;
  expect(shownTimes({ b0l0: [0, 1, 2, 3, 4], b1l1: [1, 3] })('b1l1')).toEqual([none, 1, none, 3, none]);
  const quarters = [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2];
  const shown = shownTimes({ b0l0: [0, 1, 2], b0l1: [0, 0.5, 1, 2], b1l2: quarters });
  expect(shown('b0l0')).toEqual([0, 0, 0, 0, 1, 1, 1, 1, 2]);
  expect(shown('b0l1')).toEqual([0, 0, 0.5, 0.5, 1, none, none, none, 2]);
  const cutShort = shownTimes({ b0l0: [0, 1], b0l2: [1.25, 1.75], b1l2: [1.25, 1.5, 1.75] });
  expect(cutShort('b0l2')).toEqual([none, none, 1.25, none, 1.75]);
  const withLastFrame = shownTimes({ b0l0: [0, 1, 1.5], b0l1: [0, 0.5, 1, 1.5], b0l2: quarters.slice(0, 7) });
  expect(withLastFrame('b0l1')).toEqual([0, 0, 0.5, 0.5, 1, 1, 1.5]);
});

test('a time series breaks where its grid was absent, thinned or not', () => {
  const all = Array.from({ length: 400 }, (_, n) => n / 10);
  const folder = folderOf({
    'f_b0l0_max.tl': seriesFile(all),
    'f_b0l7_max.tl': seriesFile(all.filter((t) => t > 3 && t !== 20)),
  });
  for (const points of [1000, 20]) {
    const [{ x, y }] = readLineFigure([folder.path('f_b0l7_max.tl')], { points }).series[0].traces;
    expect([...x].filter((_, n) => Number.isNaN(y[n]))).toEqual([20]);
  }
});

test('each frame of a map has its own grids, each in its own place, however the ranks share it', () => {
  const from = (low: number, count: number) => Array.from({ length: count }, (_, n) => low + n / 2);
  const box = (time: number, z: number[]) => planeFile([time], staggered(4, 0.5), z, (_, up) => 10 * time + up);
  const folder = folderOf({
    'f_b0l0.2D': planeFile([0, 1, 2, 3, 4], eight, from(-8, 33), constant(-1)),
    // At t = 3 it looks as if it began at a mirror.
    'f_b1l1p0.2D': box(1, from(4.25, 2)) + box(3, from(-0.75, 7)),
    'f_b1l1p1.2D': box(1, from(5.25, 2)),
    'run.json': finished,
  });
  const { frames, parity, notes } = readMapFigure([folder.path('f_b0l0.2D')]);
  expect([parity.z, notes]).toEqual([0, []]);
  expect(frames.map((frame) => outlinesOf(frame, parity)[1]?.zRange)).toEqual([
    ...[undefined, [4, 6], undefined, [-1, 2.5], undefined],
  ]);
  expect(frames.map((frame) => pointAt(frame, parity, 1, 5.75)?.value)).toEqual([-1, 15.75, -1, -1, -1]);
  expect(frames.map((frame) => pointAt(frame, parity, 1, 0.25)?.value)).toEqual([-1, -1, -1, 30.25, -1]);
});

test('a grid that has grown is not taken for whole when it is as long as before', () => {
  const frames = lineFile([0], staggered(2, 1), constant(1)) + lineFile([1], eight, constant(1));
  const folder = folderOf({ 'f_b1l1.zl': frames.slice(0, -20) });
  expect(readLineFigure([folder.path('f_b1l1.zl')])).toMatchObject({ times: [0], notes: [expect.any(String)] });
});

test('the finest of 30 levels can be seen, and only at its own time', () => {
  const folder = folderOf({ 'run.json': finished });
  for (let level = 0; level <= 31; level++) {
    const places = staggered(8, 2 ** -level);
    const time = level === 31 ? 1 - 2 ** -31 : 1;
    folder.write(`f_b0l${level}.2D`, planeFile([time], places, places, Math.min));
  }
  const figure = readMapFigure([folder.path('f_b0l0.2D')]);
  const view = { ...plainMapView, ...finestWindow(figure.frames[0], figure.parity, false) };
  expect(figure.frames[0].patches.at(-1)?.grid).toBe('b0l30');
  const side = 8 * 2 ** -30;
  for (const top of [view.rRange[1], view.zRange[1], colourScaleOf(figure, view).range[1]])
    expect(Math.abs(top / side - 1)).toBeLessThan(0.2);
  expect(mapSvg(figure, view)).toMatch(/>\de−9</);
});

test('the frames of a deep level are kept apart, however short its steps', () => {
  const times = [5, 5 + 2e-8, 5 + 4e-8];
  const folder = folderOf({ 'f_b0l22.2D': planeFile(times, eight, eight, (_r, _z, t) => t) });
  const figure = readMapFigure([folder.path('f_b0l22.2D')]);
  expect(figure.frames.map(({ patches }) => patches[0].values[0])).toEqual(times);
  expect(mapSvg(figure, { ...plainMapView, frame: 1 })).toContain('t = 5.00000002<');
});

test('a segment keeps its slope under a deep zoom', () => {
  expect(pathOf([-4e9, 1e9], [100 - 4e7, 100 + 1e7])).toMatch(/M-10000 0L10000 200$/);
});

test('a central value comes from the finest level of each time', () => {
  const trace = (x: number[], y: number[]) => ({ x: Float64Array.from(x), y: Float64Array.from(y) });
  const { x, y } = finestOf([trace([0, 1, 2, 3, 4, 5], [0, 0, 0, 0, 0, 0]), trace([1, 2, 3, 4], [1, 1, NaN, 1])]);
  expect([[...x], [...y]].map((list) => list.join(''))).toEqual(['012345', '011010']);
});

test('the number of levels changes in steps', () => {
  const [{ x, y }] = readLineFigure([folderOf({ 'levels.tl': '0 1\n2 3\n' }).path('levels.tl')]).series[0].traces;
  expect([...x, ...y]).toEqual([0, 2, 2, 1, 1, 3]);
});

test('a report gives the outcome, the peaks, the tracks and the central values', async () => {
  const parameters = { ...defaultParams, Nt: Number.MAX_SAFE_INTEGER, tfinal: 9 };
  const folder = folderOf({
    'run.json': JSON.stringify({ status: 'finished', outcome: 'dispersal', results: { most_levels: 21 }, parameters }),
    'puncture1.tl': ' #puncture1.tl\n0 3 -0.1\n1 2.9 -0.1\n',
    'levels.tl': seriesFile([0, 1]),
    'phi_central.tl': seriesFile([0, 0.5]),
  });
  const { code, stderr } = await folder.command(['report', '.', '--out', 'a.html']);
  expect([code, stderr]).toEqual([0, '']);
  const html = folder.read('a.html');
  for (const text of ['field had dispersed', '<td>most_levels</td><td>21</td>', '<td>Nt</td><td>no limit</td>'])
    expect(html).toContain(text);
  const chartWith = (text: string) => html.split('<svg xmlns').find((chart) => chart.includes(`>${text}<`));
  expect(chartWith('phi at the origin')).toContain('>proper time at the origin<');
  expect(chartWith('levels around the origin')).toContain('>t<');
  expect(chartWith('Puncture tracks')).toContain('>2.9<');
  expect(chartWith('Puncture velocities')).toContain('>−0.1<');
});
