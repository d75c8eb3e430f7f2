import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Failure } from '../../src/failure.js';
import type { Value } from '../../src/params/condition.js';
import type { Entry } from '../../src/params/entry.js';
import { resolveParameters } from '../../src/run/resolve.js';
import { sourceFromBytes, sourceFromText } from '../../src/params/source.js';
import { parameterNames, parameterTable, type ParameterName } from '../support/table.js';
import { spellValue } from '../../src/params/wording.js';
import { encodings, errorsOf, resolve } from './helpers.js';

const seeded = { seed: 20_240_611, numRuns: 300 };

const anyCase = (word: string): fc.Arbitrary<string> => fc.mixedCase(fc.constant(word));
const blank = fc.constantFrom('', ' ', '\t', '\u00a0', '   ');
const anyQuotes = (text: string): fc.Arbitrary<string> => fc.constantFrom(text, `"${text}"`, `'${text}'`, `“${text}”`);

function valueOf(entry: Entry): fc.Arbitrary<Value> {
  switch (entry.kind) {
    case 'real':
      return fc
        .double({ min: entry.min ?? (entry.above === undefined ? -1e9 : 1e-9), max: entry.max ?? 1e9, noNaN: true })
        .map((value) => value + 0);
    case 'integer':
      return fc.integer({ min: entry.min ?? 0, max: entry.max ?? 5000 });
    case 'logical':
      return fc.boolean();
    case 'text':
      return fc.stringMatching(/^[\w./ñ-]{1,12}$/);
    case 'formula':
      return fc.constantFrom('1', '2.5*3', '0.25^2');
    case 'definitions':
      return fc.constant([]);
    case 'choice':
      return fc.constantFrom(...entry.choices);
    case 'list':
      return fc.shuffledSubarray([...(entry.choices ?? ['alpha', 'A', 'a', 'mom_r'])], { minLength: 1 });
  }
}

function spellingOf(entry: Entry, value: Value): fc.Arbitrary<string> {
  if (typeof value === 'number') {
    const exponential = value.toExponential();
    const forms = [String(value), exponential, exponential.replace('e', 'd'), exponential.replace(/^(\d)e/, '$1.D')];
    return fc.constantFrom(...forms, ...forms.map((form) => (value > 0 ? `+${form}` : form.replaceAll('-', '−'))));
  }
  if (typeof value === 'boolean') {
    return fc.constantFrom(`.${value}.`, `${value}`, `${value}`[0], `.${`${value}`[0]}.`).chain(anyCase);
  }
  if (typeof value === 'object') return fc.constantFrom(',', ', ', ' ,\t', ' ').map((comma) => value.join(comma));
  return entry.kind === 'choice' ? anyCase(value) : fc.constant(value);
}

interface Setting {
  readonly name: ParameterName;
  readonly value: Value;
  readonly line: string;
}

const comment = fc.constantFrom('', '# año = 3', " ! it's", '#"');

const setting: fc.Arbitrary<Setting> = fc.constantFrom(...parameterNames).chain((name) =>
  valueOf(parameterTable[name]).chain((value) => {
    const spelled = spellingOf(parameterTable[name], value).chain(anyQuotes);
    return fc
      .tuple(blank, anyCase(name), blank, fc.constant('='), blank, spelled, blank, comment)
      .map((parts) => ({ name, value, line: parts.join('') }));
  }),
);

const encoder = fc.constantFrom(...Object.values(encodings));

it('reads back any value in any spelling and encoding', () => {
  // Alone in a file, these are reconciled with the defaults of other parameters.
  const reconciled = ['lapsegauss', 'ilapse', 'ishift', 'duplicate_bhs', 'boson_L'];
  const independent = setting.filter(({ name }) => !reconciled.includes(name));
  const property = fc.property(independent, encoder, ({ name, value, line }, encode) => {
    expect(resolveParameters(sourceFromBytes('a.par', encode(line)), []).params[name]).toEqual(value);
  });
  fc.assert(property, seeded);
});

it('gives the same run however a set of parameters is ordered, spelled and saved', () => {
  const settings = fc.uniqueArray(setting, { selector: ({ name }) => name, minLength: 1, maxLength: 40, size: 'max' });
  const property = fc.property(settings, encoder, fc.constantFrom('\n', '\r\n', '\r'), (chosen, encode, ending) => {
    const plain = resolve(chosen.map(({ name, value }) => `${name} = ${spellValue(value)}`).join('\n'));
    const text = chosen
      .map(({ line }) => line)
      .reverse()
      .join(ending);
    const { params, problems } = resolveParameters(sourceFromBytes('a.par', encode(text)), []);
    expect(params).toEqual(plain.params);
    expect(errorsOf(problems)).toHaveLength(plain.errors.length);
  });
  fc.assert(property, { ...seeded, numRuns: 100 });
});

const controlCharacter = /[\p{Cc}\p{Cf}]/u;

it('answers arbitrary bytes with printable messages, or a Failure', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => {
    let messages: string[];
    try {
      const { problems } = resolveParameters(sourceFromBytes('a.par', bytes), []);
      messages = [...errorsOf(problems), ...problems.warnings];
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      messages = [error.message];
    }
    expect(messages.join('')).not.toMatch(controlCharacter);
  });
  fc.assert(property, seeded);
});

it('keeps the type of every parameter, whatever text it is given', () => {
  const junk = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'01.,de-+"\'#!= \x1b') }));
  const property = fc.property(fc.constantFrom(...parameterNames), junk, junk, (name, inFile, override) => {
    const source = sourceFromText('a.par', `${name} = ${inFile}`);
    const { params, problems } = resolveParameters(source, [`${name}=${override}`, override]);
    expect(Object.keys(params)).toEqual(parameterNames);
    expect(typeof params[name]).toBe(typeof parameterTable[name].default);
    expect(params[name]).not.toBeNaN();
    expect([...errorsOf(problems), ...problems.warnings].join('')).not.toMatch(controlCharacter);
  });
  fc.assert(property, seeded);
});
