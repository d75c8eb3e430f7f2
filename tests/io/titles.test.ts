/** The ollingraph of OllinAxis-BiB takes any line with "time" or "center" in it for a heading with a number. */
import { expect, onTestFinished, test } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { catalogueOf } from '../../src/diagnostics/fields/catalogue.js';
import { OutputFiles } from '../../src/io/output-files.js';
import { TextOutput } from '../../src/io/text-output.js';
import { readLineFigure } from '../../src/view/read/line-figure.js';
import { Folder, tiny } from '../support/command.js';
import { setUpWith } from '../support/simulate.js';

const falseHeadings = (text: string) =>
  text.split('\n').filter((line) => /time|center/i.test(line) && !/^["#](Time|Center) *= *[-+.\dE]+$/.test(line));

test('no file of a run has a false heading, whatever its folder is called', async () => {
  const folder = new Folder();
  const { code, stderr } = await folder.run({
    ...tiny,
    directory: 'Time-center',
    Nt: 1,
    outvars0D: 'alpha',
    outvars1D: 'alpha',
    outvars2D: 'alpha',
    watchevery: 1,
    savetimestep: true,
    ahfind: true,
  });
  expect(code, stderr).toBe(0);
  const files = folder.data('Time-center');
  expect(Object.keys(files)).toEqual(expect.arrayContaining(['central_time.tl', 'dt0.tl', 'ah_radius_SH.tl']));
  expect(Object.values(files).flatMap(falseHeadings)).toEqual([]);
});

test.for(['gnuplot', 'xgraph'] as const)('no title of a series is a false heading under %s', (commenttype) => {
  const folder = new Folder();
  const files = new OutputFiles(folder.root);
  onTestFinished(() => files.close());
  const text = new TextOutput(files, commenttype);
  const arrays = catalogueOf(setUpWith(tiny).system, builtIn).map(({ name }) => name);
  const title = [...arrays, 'LifeTIME', 'timeime', 'off_Center', 'centerer'].join(' ');
  text.series('a.tl', title, 0, 1);
  text.preciseSeries('b.tl', title, 0, 1);
  expect(falseHeadings(folder.read('a.tl') + folder.read('b.tl'))).toEqual([]);
  expect(folder.read('a.tl')).toContain(arrays.join(' '));
});

test('central_time.tl is read alike under the title of an earlier release', () => {
  const [earlier, present] = ['central_time.tl: t tau', 'tau at the origin: t tau'].map((title) =>
    readLineFigure([new Folder().write('central_time.tl', ` "${title}\n0 0\n1 0.5\n`).path('central_time.tl')]),
  );
  expect([...present.series[0].traces[0].y]).toEqual([0, 0.5]);
  expect(earlier).toEqual(present);
});
