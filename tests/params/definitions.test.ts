import { expect, it } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { settingsFrom } from '../../src/params/literals.js';
import { sourceFromText } from '../../src/params/source.js';
import { caseOf } from '../../src/study/case.js';
import { combinationsOf, intervalOf } from '../../src/study/variation.js';
import { lines, resolve } from './helpers.js';

const file = lines('array f = max(r, z)  # comment; ARRAY  g="2 f"');

it('collects definitions, and lets an override replace one of the same name', () => {
  expect(resolve(file)).toMatchObject({ params: { arrays: ['f = max(r, z)', 'g = 2 f'] }, errors: [], warnings: [] });
  expect(resolve(file, 'array F=z', 'array k=1')).toMatchObject({
    params: { arrays: ['F = z', 'g = 2 f', 'k = 1'] },
    errors: [],
    warnings: [],
  });
});

it('drops them all for an empty list, with a warning unless that overrides the file', () => {
  expect(resolve(file, 'arrays=')).toMatchObject({ params: { arrays: [] }, warnings: [] });
  expect(resolve(`${file}\narrays = ""`).warnings).toEqual([expect.stringMatching(/^a.par:3: .*drops.*a.par:1/)]);
});

it.each([
  ['array = r', /^a.par:1: .*has no name/],
  ['array ../x = r', /^a.par:1: array, column 7: "..\/x" cannot be a name/],
  ['array __proto__ = r', /cannot be a name/],
  [`array ${'x'.repeat(41)} = r`, /at most 40/],
  ['array x = r;  array X = z', /^a.par:2: array X, column 8: it is already defined at a.par:1/],
  ['array x = r, Nt = 3', /followed by another setting/],
  ['arrays = "x = r"', /Write "array name = formula"/],
])('refuses %s', (text, message) => {
  expect(resolve(lines(text)).errors).toEqual([expect.stringMatching(message)]);
});

it('counts a parameter in a definition as used, but never changes what the equations read', () => {
  expect(resolve('BH1mass = 2').warnings).toEqual([expect.stringMatching(/BH1mass has no effect/)]);
  expect(resolve(lines('BH1mass = 2; array x = bh1mass/rr')).warnings).toEqual([]);
  expect(resolve(lines('BH1mass = -2; array x = bh1mass/rr')).errors).toEqual([expect.stringMatching(/BH1mass must/)]);
  expect(resolve(lines('boson_L = 1; array x = complex_l')).params).toMatchObject({
    boson_L: 0,
    arrays: ['x = boson_L'],
  });
});

it("takes a program's list in place of the file's, and sets nothing else", () => {
  const arrays = ['p = min(r, z)', 'q = p # 1'];
  const settings = settingsFrom(builtIn.table, { arrays });
  expect(resolve(file, ...settings)).toMatchObject({ params: { arrays }, errors: [], warnings: [] });
  expect(resolve(settings.join('\n'))).toMatchObject({ params: { arrays }, errors: [], warnings: [] });
  expect(() => settingsFrom(builtIn.table, { arrays: ['p = r\nNt = 7'] })).toThrow('arrays has a line break');
  expect(() => settingsFrom(builtIn.table, { arrays: ['p'] })).toThrow('Write it as "name = formula"');
});

it('lets a study vary one definition, and keeps the others', () => {
  const cases = combinationsOf(['array f=max(r,1),z']);
  expect(cases.map(([{ name, typed }]) => `${name}=${typed}`)).toEqual(['array f=max(r,1)', 'array f=z']);
  const base = { source: sourceFromText('a.par', file), overrides: ['array  F = 1', 'array k=2'] };
  expect(caseOf(base, ['array f=z'], 'out').params.arrays).toEqual(['f = z', 'g = 2 f', 'k = 2']);
  expect(() => combinationsOf(['array ../f=1,2'])).toThrow('cannot be a name');
  expect(() => intervalOf('array f=1:2')).toThrow('not a real number');
});
