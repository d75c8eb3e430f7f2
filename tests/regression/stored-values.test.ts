/** Notices when any number moves. `npm run regression -- --update` stores the new ones. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, inject, test } from 'vitest';
import { Folder, needCompiler } from '../support/command.js';
import { cases } from './cases.js';
import type { Case } from './cases.js';
import { changes, parseValues, textOf, valuesOf } from './values.js';

const store = new URL('values/', import.meta.url);
const fileOf = ({ name }: Case) => new URL(`${name}.txt`, store);
const storedFor = (each: Case) => parseValues(existsSync(fileOf(each)) ? readFileSync(fileOf(each), 'utf8') : '');

async function run({ text, overrides }: Case, backend: string) {
  const folder = new Folder().write('case.par', text);
  const settings = Object.entries(overrides).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
  const { code, stderr } = await folder.command(['case.par', '--backend', backend, '--workers', '1', ...settings]);
  expect(code, stderr).toBe(0);
  return valuesOf(folder);
}

function report({ name }: Case, moved: string[]) {
  const rest = moved.length > 12 ? [`and ${moved.length - 12} more`] : [];
  return [`${name}: ${moved.length} changes`, ...moved.slice(0, 12), ...rest].join('\n  ');
}

describe('on WebAssembly', () => {
  test.for(cases)('$name gives its stored values', async (each) => {
    const found = await run(each, 'wasm');
    const moved = changes(storedFor(each), found);
    if (inject('updatesValues') && moved.length > 0) {
      console.log(report(each, moved));
      writeFileSync(fileOf(each), textOf(found));
    }
    const left = changes(storedFor(each), found);
    expect(left.length, `${report(each, left)}\nIf that is right: npm run regression -- --update\n`).toBe(0);
  });
});

// Compiling takes longer than running, so the rest wait for REGRESSION_NATIVE=all.
const compiled = ['head-on', 'kerr-long', 'dipole-wave', 'rotating-star', 'switch-ccz4'];

describe('on native code', () => {
  const chosen = cases.filter(({ name }) => process.env.REGRESSION_NATIVE === 'all' || compiled.includes(name));
  test.for(chosen)('$name gives the same', async (each, context) => {
    needCompiler(context);
    const moved = changes(storedFor(each), await run(each, 'native'));
    expect(moved.length, report(each, moved)).toBe(0);
  });
});

test('no values are kept for a case that has gone', () => {
  expect(readdirSync(store).sort()).toEqual(cases.map(({ name }) => `${name}.txt`).sort());
});

test('a change is reported with its file, column, time and size', () => {
  const stored = parseValues('a.tl 0.5 2 4\nb.tl 1 3\nc.tl 1 3\n');
  expect(changes(stored, parseValues('a.tl 0.5 2.000001 4.001\nc.tl 1 NaN\nd.tl 1 3\n'))).toEqual([
    'd.tl is new',
    'a.tl, column 3, t = 0.5: 4 became 4.001, a change of 1.0e-3 (2.5e-4 of it)',
    'b.tl is missing',
    'c.tl, column 2, t = 1: 3 became NaN, a change of NaN (NaN of it)',
  ]);
});
