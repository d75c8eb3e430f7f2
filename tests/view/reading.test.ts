import { expect, test } from 'vitest';
import { colourScaleOf } from '../../src/view/colour-scale.js';
import { plainMapView } from '../../src/view/figure.js';
import { outlinesOf, pointAt } from '../../src/view/map-sampling.js';
import { readLineFigure } from '../../src/view/read/line-figure.js';
import { readMapFigure } from '../../src/view/read/map-figure.js';
import { tickLabels } from '../../src/view/svg.js';
import { Folder } from '../support/command.js';
import { horizonFile, lineFile, planeFile, staggered } from './support.js';

const four = staggered(4, 1);

test("Fortran's numbers and the names of columns are read", () => {
  const folder = new Folder().write(
    'psi4_20.tl',
    'extraction radii= 2.0E+00 0.0 3.5\n0 1.5D+01 0 2.0-100\n1 NaN 0 *****\n',
  );
  const { series } = readLineFigure([folder.path('psi4_20.tl')]);
  expect(series.map(({ label, traces }) => [label, ...traces[0].y])).toEqual([
    ['R = 2', 15, NaN],
    ['R = 3.5', 2e-100, NaN],
  ]);
});

test('the files of ranks are joined, whether or not they overlap', () => {
  const folder = new Folder();
  [four.slice(0, 4), four.slice(3)].forEach((z, rank) => {
    folder.write(
      `f_b0l0p${rank}.zl`,
      lineFile([0], z, (at) => at),
    );
    folder.write(
      `f_b0l0p${rank}.2D`,
      planeFile([0], four, z, (r, up) => r * up * up),
    );
  });
  expect([...readLineFigure([folder.path('f_b0l0p1.zl')]).series[0].traces[0].y]).toEqual(four);
  const { frames, parity } = readMapFigure([folder.path('f_b0l0.2D')]);
  expect(parity).toEqual({ r: -1, z: 1 });
  expect(pointAt(frames[0], parity, -1.4, -3.4)?.value).toBe(-1.5 * 3.5 ** 2);
  expect(outlinesOf(frames[0], parity)).toEqual([{ grid: 'b0l0', rRange: [-4, 4], zRange: [-4, 4] }]);
  expect(readMapFigure([folder.path('f_b0l0p1.2D')], { only: true }).frames[0].patches).toHaveLength(1);
});

test('a file cut at any byte of its last frame gives only whole frames', () => {
  const folder = new Folder();
  const two = staggered(1, 1);
  const [plane, line] = [planeFile([0, 1], two, two, () => 123), lineFile([0, 1], two, () => 123)];
  for (let cut = plane.length / 2; cut <= plane.length; cut++) {
    const { frames } = readMapFigure([folder.write('f.2D', plane.slice(0, cut)).path('f.2D')]);
    expect(frames.flatMap(({ patches }) => [...patches[0].values])).toEqual(
      Array(cut < plane.length - 2 ? 9 : 18).fill(123),
    );
  }
  for (let cut = line.length / 2; cut <= line.length; cut++) {
    const { series } = readLineFigure([folder.write('f.rl', line.slice(0, cut)).path('f.rl')]);
    expect(series[0].traces.flatMap(({ y }) => [...y])).toEqual(Array(cut < line.length - 1 ? 3 : 6).fill(123));
  }
});

test('a time that a finer grid has not reached is left out, with a note', () => {
  const folder = new Folder().write(
    'f_b0l0.2D',
    planeFile([0, 1], four, four, () => 1),
  );
  folder.write(
    'f_b0l1.2D',
    planeFile([0, 0.5], four, four, () => 1),
  );
  expect(readMapFigure([folder.path('f_b0l1.2D')])).toMatchObject({
    times: [0],
    notes: [expect.stringContaining('t = 1')],
  });
});

test('large files are thinned to their budget, keep the time asked for, and say so', () => {
  const times = Array.from({ length: 100 }, (_, n) => n);
  const many = staggered(28, 1);
  const folder = new Folder().write(
    'f.2D',
    planeFile(times, many, many, (_r, _z, t) => t),
  );
  const figure = readMapFigure([folder.path('f.2D')], { budget: 3000, time: 37 });
  expect(figure.frames.flatMap(({ patches }) => [...patches[0].values]).length).toBeLessThan(3300);
  expect(figure.times).toEqual(expect.arrayContaining([0, 37, 99]));
  expect(figure.frames.map(({ patches }) => patches[0].values[0])).toEqual(figure.times);
  expect(figure.notes.join()).toMatch(/Thinned to \d+ of 100 frames, and 1 point in 3/);

  folder.write('f.tl', Array.from({ length: 5000 }, (_, n) => `${n} ${n === 1234 ? 9 : n % 2}\n`).join(''));
  const { series, notes } = readLineFigure([folder.path('f.tl')], { points: 100 });
  expect(series[0].traces[0].y.length).toBeLessThanOrEqual(100);
  expect([...series[0].traces[0].y]).toContain(9);
  expect(notes.join()).toContain('Thinned');
});

test('each frame has the latest horizon, and none where the search failed', () => {
  const folder = new Folder().write(
    'f.2D',
    planeFile([0, 1, 3], four, four, () => 1),
  );
  folder
    .write('ah_radius_SP.tl', horizonFile({ 0: 0, 1: 2, 2: 3, 4: 1 }))
    .write('ah_radius_SH.tl', horizonFile({ 1: 2.1, 2: 0 }));
  const { frames } = readMapFigure([folder.path('f.2D')]);
  expect(frames.map(({ horizons }) => horizons.map(({ y }) => Math.min(...y)))).toEqual([[], [-2], [-3]]);
});

test('only a signed field gets a scale about zero', () => {
  const rangeFor = (f: (r: number) => number) => {
    const folder = new Folder().write('f.2D', planeFile([0], [1, 2, 3], [1, 2], f));
    return colourScaleOf(readMapFigure([folder.path('f.2D')]), plainMapView).range;
  };
  expect([rangeFor((r) => r), rangeFor((r) => r - 1.5)]).toEqual([
    [1, 3],
    [-1.5, 1.5],
  ]);
});

test('ticks share an exponent', () => {
  expect(tickLabels([-5e-4, 0, 5e-4, 1.5e-3])).toEqual(['−0.5e−3', '0', '0.5e−3', '1.5e−3']);
  expect(tickLabels([1e-8, 1e-4, 1], true)).toEqual(['1e−8', '1e−4', '1e0']);
});

test.for([
  ['f.tl', '#f\n0 1\n1 x\n', ':3: "x" is not a number'],
  ['f.tl', '0 1\n1 2 3\n', ':2: expected 2 numbers, and found 3'],
  ['f.tl', '#f\n', ': there are no data yet'],
  ['f.rl', '"Time = 0\n0 1\n\n"Time = soon\n0 1\n\n', ':4: "Time =" needs a number'],
  ['f.2D', '0 0 1\n', ':1: expected a "#Time =" line'],
  ['f.2D', '#Time = 0\n0 0 1\n1 0\n\n\n', ':3: expected r, z and a value'],
  ['f.2D', '#Time = 0\n0 0 1\n1 0 1\n\n0 1 1\n\n0 2 1\n1 2 1\n\n\n', ':5: the row at z = 1 has 1 points'],
  ['f.2D', '#Time = 0\n0 0 1\n1 0 1\n\n0 1 1\n5 1 1\n\n\n', ':6: r = 5 is out of place'],
])('a malformed %s is named with its line (%#)', ([name, content, message]) => {
  const path = new Folder().write(name, content).path(name);
  expect(() => (name.endsWith('2D') ? readMapFigure : readLineFigure)([path])).toThrow(path + message);
});
