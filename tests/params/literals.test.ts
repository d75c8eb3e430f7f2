import fc from 'fast-check';
import { expect, it } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { settingsFrom } from '../../src/params/literals.js';
import { sourceFromText } from '../../src/params/source.js';
import { defaultParams } from '../support/table.js';
import { caseOf } from '../../src/study/case.js';
import { resolve } from './helpers.js';

const awkward = fc.string({ unit: fc.constantFrom(...'a "\'“”‘#!=,;\\$&'), minLength: 1 }).map((text) => text.trim());

it('keeps the form of settings', () => {
  const parameters = { Nt: 5, eqsym: true, directory: 'a "b"', outvars1D: ['psi', 'A'], outvars2D: [], dr0: undefined };
  expect(settingsFrom(builtIn.table, parameters)).toEqual([
    'Nt = 5',
    'eqsym = .true.',
    `directory = 'a "b"'`,
    'outvars1D = "psi,A"',
    'outvars2D = ""',
  ]);
});

it('reads a string as a file would spell that one value', () => {
  const read = (parameters: object) => resolve(settingsFrom(builtIn.table, parameters).join('\n'));
  expect(read({ Nt: '5\n', eqsym: '.true.', outvars1D: 'psi,A' })).toMatchObject({
    params: { Nt: 5, eqsym: true, outvars1D: ['psi', 'A'] },
    errors: [],
  });
  expect(read({ outvars0D: ['alpha,psi'], scalar_V: 0 }).params).toMatchObject({
    outvars0D: ['alpha', 'psi'],
    scalar_V: '0',
  });
  expect(read({ Nt: '5, dr0 = 1' })).toMatchObject({ params: defaultParams, errors: [expect.stringMatching(/Nt/)] });
});

it('hands on any printable text intact, as a line of a file and as an override, and sets nothing else', () => {
  const property = fc.property(awkward, (directory) => {
    fc.pre(directory !== '');
    const [setting] = settingsFrom(builtIn.table, { directory });
    for (const { params, errors } of [resolve(`${setting} # note`), resolve('', setting)])
      expect([params, errors]).toEqual([{ ...defaultParams, directory }, []]);
  });
  fc.assert(property, { examples: [[`it's "x" # y, Nt = 3`], ['"'], ['a“b']] });
});

it('gives a case of a study its directory, whatever marks it has', () => {
  const directory = `it's "x"-sweep/Nt=1,dr0=2`;
  const { params } = caseOf({ source: sourceFromText('a.par', ''), overrides: [] }, [], directory);
  expect(params.directory).toBe(directory);
});

it.each([
  [{ directory: 'a"\nNt = 7\n#' }, 'directory has a line break'],
  [{ directory: 'a\rb' }, 'directory has a line break'],
  [{ brill_q: 'r\u2028Nt = 7' }, 'brill_q has a line break'],
  [{ directory: 'a\u200bb' }, 'cannot be seen'],
  [{ directory: 'a\ud800' }, 'cannot be seen'],
  [{ directory: ' a' }, 'directory has a space at one end'],
  [{ directory: ['a'] }, 'directory must be a string, not this array'],
  [{ outvars1D: ['a" #'] }, 'outvars1D has the item'],
  [{ outvars1D: ['a\nNt=7'] }, 'outvars1D has a line break'],
  [{ outvars1D: [''] }, 'outvars1D has the item ""'],
  [{ outvars1D: [1] }, 'outvars1D must be an array of strings'],
  [{ Nt: NaN }, 'Nt must be a finite number, not NaN'],
  [{ nt: '5\ndr0 = 1' }, 'nt has a line break'],
  [{ Nt: 5n }, 'not a value of type bigint'],
  [{ eqsym: null }, 'eqsym must be true or false, not null'],
  [{ 'Nt = 7\ndr0': 1 }, 'unknown parameter "Nt = 7\\u{a}dr0"'],
  [{ '#Nt': 1 }, 'unknown parameter "#Nt"'],
  [{ time: '0\nNt = 7' }, 'time has a line break'],
  [{ parfile: {} }, 'parfile cannot be a value of type object'],
  [null, 'parameters is null'],
  [new Map([['Nt', 1]]), 'Give a plain object'],
])('refuses %o by name', (parameters, message) => {
  expect(() => settingsFrom(builtIn.table, parameters)).toThrow(message);
});
