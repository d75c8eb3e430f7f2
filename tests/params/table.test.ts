import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { describe, expect, expectTypeOf, it } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { partsOf } from '../../src/params/condition.js';
import { describeParameters } from '../../src/params/describe.js';
import { internalParameters } from '../../src/params/internal.js';
import { parameterManual } from '../../src/params/manual.js';
import {
  defaultParams,
  parameterNames,
  parameterTable,
  table,
  type ParameterName,
  type Params,
} from '../support/table.js';
import { readValue } from '../../src/params/values.js';
import { spellValue } from '../../src/params/wording.js';
import { resolve } from './helpers.js';

describe('the table', () => {
  it('has no two names that differ only in letter case', () => {
    const names = [
      ...[...table.topics.values()].flat(),
      ...Object.keys(internalParameters),
      ...table.otherNames.keys(),
    ];
    expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
  });

  it('has conditions only on parameters and values that exist', () => {
    const conditions = parameterNames.flatMap((name) => parameterTable[name].needs ?? []);
    for (const part of conditions.flatMap(partsOf)) {
      expect(parameterNames).toContain(part.name);
      const entry = parameterTable[part.name as ParameterName];
      for (const value of part.kind === 'is' ? part.values : [part.least]) {
        expect(readValue(entry, spellValue(value))).toEqual({ value: entry.kind === 'list' ? [value] : value });
      }
    }
  });

  it('accepts its own defaults', () => {
    const text = parameterNames.map((name) => `${name} = ${spellValue(defaultParams[name])}`).join('\n');
    expect(resolve(text)).toMatchObject({ params: defaultParams, errors: [] });
    expectTypeOf<Params['order']>().toEqualTypeOf<'two' | 'four' | 'six' | 'eight'>();
  });

  it('is what docs/parameters.md shows; scripts/write-parameter-docs.ts rewrites the page', async () => {
    const page = fileURLToPath(new URL('../../docs/parameters.md', import.meta.url));
    const expected = await format(parameterManual(builtIn.table), { ...(await resolveConfig(page)), filepath: page });
    expect(readFileSync(page, 'utf8')).toBe(expected);
  });
});

describe('the parameters that OllinAxis-BiB lacks', () => {
  const added = parameterNames.filter((name) => parameterTable[name].isNew);

  it('are 44', () => {
    expect(added).toHaveLength(44);
    expect(added).toEqual(expect.arrayContaining(['tfinal', 'movebox3', 'electric_a0']));
    expect(added).not.toContain('scalar_a0');
  });

  it('are marked in the manual, and no others are', () => {
    const rows = parameterManual(builtIn.table).matchAll(/^\| `(\w+)` .* Not in OllinAxis-BiB\. \|$/gm);
    expect([...rows].map(([, name]) => name)).toEqual(added);
  });

  it('are marked in the listing, and no others are', () => {
    const entries = describeParameters(builtIn.table).split(/\n {2}(?=\w)/);
    const marked = entries.filter((entry) => /Not\s+in\s+OllinAxis-BiB\./.test(entry));
    expect(marked.map((entry) => entry.split(' ')[0])).toEqual(added);
  });
});

describe('describeParameters', () => {
  it('lists every parameter with its default', () => {
    const listing = describeParameters(builtIn.table);
    for (const name of parameterNames) expect(listing).toContain(`\n  ${name} = ${spellValue(defaultParams[name])}\n`);
  });

  it.each([
    ['DRIVERETA', 'drivereta'],
    ['gammadrivershock1', 'shift'],
    ['sommerfeld', 'boundtype'],
  ])('finds %s under %s alone', (word, name) => {
    expect(describeParameters(builtIn.table, word).match(/^ {2}\w+/gm)).toEqual([`  ${name}`]);
  });

  it('suggests a word when nothing matches', () => {
    expect(() => describeParameters(builtIn.table, 'drivreta')).toThrow(
      'no parameter matches "drivreta". Did you mean "drivereta"?',
    );
  });
});
