/** The forms in which editors, shells and spreadsheets save the files of a run. */
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { rowsIn } from '../../src/io/data-file.js';
import { ES16_8, scientific } from '../../src/io/scientific.js';
import { readLineFigure } from '../../src/view/read/line-figure.js';
import { readMapFigure } from '../../src/view/read/map-figure.js';
import { reportOf } from '../../src/view/report/report.js';
import { Folder } from '../support/command.js';

type Content = string | Buffer;

function saved(name: string, content: Content, folder = new Folder()) {
  writeFileSync(folder.path(name), content);
  return folder.path(name);
}

const figureOf = (name: string, content: Content) =>
  (/\.2D$/i.test(name) ? readMapFigure : readLineFigure)([saved(name, content)]);

const row = (...numbers: number[]) => `${numbers.map((number) => scientific(number, ES16_8)).join('')}\n`;
const frames = (frame: (time: number) => string) => [0.5, 1.5].map(frame).join('');
const curve = (time: number) => `${row(0.25, -time)}${row(0.75, time)}${row(1.25, 2)}\n`;
const planeRow = (z: number, time: number) => `${row(0.25, z, -time)}${row(0.75, z, time * z)}\n`;

const samples = {
  'mass.tl': ` "mass.tl: t inner outer\n${row(0, 1.5, -2)}${row(0.5, 1.25, -3)}${row(1, 1e-7, -4)}`,
  'psi4_20.tl': `extraction radii=${row(20.5, 0, 30)}${row(0, 1.5, 0, -2)}${row(0.5, 1.25, 0, -3)}`,
  'f_b0l0.rl': frames((time) => `"Time = ${row(time)}${curve(time)}`),
  'ah_radius_SP.tl': frames((time) => `"Time   = ${row(time)}"Center = ${row(-2.5)}${curve(time)}`),
  'f_b0l0.2D': frames((time) => `#Time = ${row(time)}${planeRow(0.25, time)}${planeRow(0.75, time)}\n`),
};

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const decimalCommas = (text: string) => text.replace(/(\d)\.(\d)/g, '$1,$2');
const eachLine = (text: string, change: (words: string[]) => string) =>
  text.replace(/(.*)\n/g, (_, line: string) => `${change(line.trim().split(/ +/))}\n`);
const separatedBy = (text: string, separator: string) => eachLine(text, (words) => words.join(separator));
const quote = (word: string) => `"${word.replaceAll('"', '""')}"`;
const allQuoted = (text: string, separator: string) => eachLine(text, (words) => words.map(quote).join(separator));

const forms: Record<string, (text: string) => Content> = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16, big end first': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'a title in Latin-1': (text) => Buffer.from(`Señal\n${text}`, 'latin1'),
  // Each of these characters has the byte of a line end or of "=" in it.
  'a title in UTF-16': (text) => utf16(`\ufeff\u010a\u010d\u013d\n${text}`),
  'CR line ends': (text) => text.replaceAll('\n', '\r'),
  'CR CR LF line ends': (text) => `\ufeff${text.replaceAll('\n', '\r\r\n')}`,
  'no last line end': (text) => text.trimEnd(),
  commas: (text) => separatedBy(text, ','),
  'commas and spaces': (text) => separatedBy(text, ', '),
  'every run of spaces made a comma': (text) => text.replace(/ +/g, ','),
  'semicolons, and empty columns': (text) => separatedBy(text, ';').replaceAll('\n', ';;\n'),
  'quoted fields': (text) => allQuoted(text, ','),
  'quoted lines': (text) => text.replace(/.+/g, quote),
  'a title and names': (text) => `2D results, by Ana\n\nx value\n(M) (1/M)\n${text}`,
  'names in each frame': (text) => `x value\n${text.replace(/Time.*\n/g, '$&x value\n')}`,
  'decimal commas and spaces': decimalCommas,
  'decimal commas and semicolons': (text) => decimalCommas(separatedBy(text, ';')),
  'decimal commas in quotes': (text) => allQuoted(decimalCommas(text), ','),
  'the Unicode text of a spreadsheet': (text) => utf16(`\ufeff${separatedBy(text, '\t').replaceAll('\n', '\r\n')}`),
  'typeset minus signs': (text) => text.replaceAll('-', '\u2212'),
};

test.for(Object.keys(forms))('a file with %s gives the same figure', (form) => {
  for (const [name, text] of Object.entries(samples))
    expect(figureOf(name, forms[form](text)), name).toEqual(figureOf(name, text));
});

test('the samples are read as they were written', () => {
  const seriesOf = (name: keyof typeof samples) => readLineFigure([saved(name, samples[name])]).series;
  expect(seriesOf('mass.tl').map(({ label, traces }) => [label, ...traces[0].y])).toEqual([
    ['inner', 1.5, 1.25, 1e-7],
    ['outer', -2, -3, -4],
  ]);
  expect(seriesOf('psi4_20.tl').map(({ label }) => label)).toEqual(['R = 20.5', 'R = 30']);
  expect(seriesOf('ah_radius_SP.tl')).toMatchObject([{ times: [0.5, 1.5], traces: [{ centre: -2.5 }, {}] }]);
});

test('a heading in small letters begins a frame, and a .2d file is a 2D file', () => {
  expect(figureOf('f.rl', samples['f_b0l0.rl'].replaceAll('Time', 'time')).times).toEqual([0.5, 1.5]);
  expect(figureOf('f.2d', samples['f_b0l0.2D']).times).toEqual([0.5, 1.5]);
});

test.for(['# time = t/M', '# time = 12.5', '# Center = origin'])('%s is a comment in a series', (comment) => {
  for (const name of ['f.dat', 'f.tl'])
    expect(figureOf(name, `${comment}\n0 1\n1 2\n`)).toEqual(figureOf(name, '0 1\n1 2\n'));
});

test('the row numbers of R and of pandas are pointed out', () => {
  for (const names of ['"","V1","V2"', ',0,1'])
    expect(figureOf('f.tl', `${names}\n1,0.0,1.5\n2,0.5,2.5\n3,1.0,2.0\n`).notes).toContainEqual(
      expect.stringContaining('only to count the rows'),
    );
});

test("every one of Fortran's exponents is read", () => {
  expect(rowsIn(saved('f.tl', '1.0D+00 1.D2 1d-2 -2.5-100 .5+101\n'))).toEqual([[1, 100, 0.01, -2.5e-100, 5e100]]);
});

test('rows and line numbers are right across the pieces of a long file in UTF-16 with mixed line ends', () => {
  const count = 90_000;
  const text = Array.from({ length: count }, (_, n) => `${n};${n},5${['\r', '\r\n', '\n'][n % 3]}`).join('');
  const rows = rowsIn(saved('f.tl', utf16(text)));
  expect(text.length).toBeGreaterThan(2 ** 20);
  expect(rows.length).toBe(count);
  expect(rows.every(([time, value], n) => time === n && value === n + 0.5)).toBe(true);
  expect(() => rowsIn(saved('f.tl', utf16(`${text}1;x\r`)))).toThrow(`f.tl:${count + 1}: "x" is not a number`);
});

describe('a last row with no line end', () => {
  test.for([
    ['exponents', `${row(0, 1)}${row(1, 2)}`, row(2, -1.25e-12)],
    ['fixed decimals', '0,1.000\n1,2.000\n', '2,-13.125\n'],
  ])('is used, among %s, only once it is whole', ([, earlier, last]) => {
    for (let cut = last.search(/\S/) + 1; cut < last.length; cut++) {
      const { series, notes } = readLineFigure([saved('f.tl', earlier + last.slice(0, cut))]);
      const isWhole = cut === last.length - 1;
      expect([series[0].traces[0].y.length, notes.length], last.slice(0, cut)).toEqual(isWhole ? [3, 0] : [2, 1]);
    }
  });

  test('is left out where numbers vary in length', () => {
    const { series, notes } = readLineFigure([saved('f.tl', '0 0.5\n1 0.25\n2 0.12')]);
    expect([...series[0].traces[0].y]).toEqual([0.5, 0.25]);
    expect(notes).toEqual([expect.stringContaining('If it is whole, add a line end')]);
  });
});

test.for([
  ['f.tl', 't,y\nn/a,1.5\n1,2.5\n', 'f.tl:2: "n/a,1.5" is taken for a title'],
  ['f.tl', '#DIV/0!;1,5\n1;2,5\n', 'f.tl:1: "#DIV/0!;1,5" is taken for a title'],
  ['f.tl', '0,5,1,5\n1,5,2,5\n', 'f.tl:1: every comma is taken to end a column'],
  ['f.tl', '0;999\n1;1,250\n', 'f.tl:2: "1,250" is taken to have a decimal comma'],
  ['f.tl', ',t,y\n0,0.0,1.5\n1,0.5,2.5\n', 'f.tl:1: column 2 is named "t"'],
  ['f.tl', ',T [M],y\n0,0.0,1.5\n1,0.5,2.5\n', 'f.tl:1: column 2 is named "T [M]"'],
  ['f.tl', '"t" "y"\n"1" 0.0 1.5\n"2" 0.5 2.5\n"3" 1.0 2.5\n', 'f.tl:2: one column seems only to count the rows'],
  ['f.tl', 't\ta\tb\n0\t\t3.0\n1\t2.0\t\n', 'f.tl:3: its tabs differ'],
  ['f.tl', '2024 run\n0 1.5\n1 2.5\n', 'f.tl:1: "2024 run" is taken for a title'],
  ['f.tl', '0 n/a\n1 1.5\n2 2.5\n', 'f.tl:1: "0 n/a" is taken for a title'],
  ['f.tl', '0 1\n2 1\n1 1\n', 'f.tl:3: the time goes back'],
  ['f.tl', '0 1\nNaN 1\n1 1\n', 'f.tl:2: the time goes back, or is not finite'],
  ['f.2D', '#Time = 0\n0 0 1\n1 0 1\n\n0 1 1\n', 'f.2D: its only frame lacks the blank lines'],
])('a doubtful %s comes with a note (%#)', ([name, content, note]) => {
  expect(figureOf(name, content).notes).toEqual([expect.stringContaining(note)]);
});

test.for<[Content, string]>([
  ['0,1.5\n1,,2.5\n', ':2: column 2 is empty'],
  ['0,1.5,2\n,1.5,2\n', ':2: column 1 is empty'],
  ['0;1.5;2\r1;1.5\r', ':2: expected 3 numbers, and found 2'],
  ['t,y\n0,1.x\n1,2.5\n', ':2: "1.x" is not a number'],
  ['0 1.5\n#N/A 2.5\n', ':2: "#N/A" is not a number'],
  ['"0","1.5"\n"n/a","2.5"\n', ':2: "n/a" is not a number'],
  ['0 1.5\n1 2,5\n', ':2: "2,5" is not a number: a file must keep to one separator, and to decimal points or'],
  ['0;1,5\n1;1.250\n', ':2: "1.250" is not a number in a file with decimal commas'],
  ['0,1,5\n0,5,2,5\n', ':2: decimal commas cannot be told from those between columns'],
  [decimalCommas(separatedBy(row(0, 1), ',')), ':1: decimal commas cannot be told'],
  ['"Time = 0\n"Center = here\n0 1\n\n', ':2: "Center =" needs a number'],
  ['Dear Ana,\n', ': it has no rows of numbers (line 1 is "Dear Ana,")'],
  [gzipSync('0 1\n'), ': it is compressed with gzip'],
  [Buffer.from('\x89HDF\r\n\x1a\n', 'latin1'), ': it is an HDF5 file'],
  [Buffer.from(Float64Array.of(1, 2, 3).buffer), ': this is binary data'],
])('what cannot be read is refused, with its cause (%#)', ([content, message]) => {
  expect(() => figureOf('f.tl', content)).toThrow(`f.tl${message}`);
});

test('a pipe is named as the cause', async () => {
  const folder = new Folder();
  await folder.spawn('mkfifo', ['pipe']).ended;
  expect(await folder.command(['ringdown', 'pipe'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('this is a pipe'),
  });
});

test('a report shows a parameter file in UTF-16, and names compressed files', () => {
  const folder = new Folder().write('mass_ADM.tl', samples['mass.tl']);
  saved('run.par', utf16('\ufeffNt = 4'), folder);
  saved('psi4_20.tl.gz', gzipSync(samples['psi4_20.tl']), folder);
  const { html, problems } = reportOf(folder.root);
  expect(html).toContain('<pre>Nt = 4</pre>');
  expect(problems).toEqual([expect.stringContaining('psi4_20.tl.gz: compressed files are left out')]);
});
