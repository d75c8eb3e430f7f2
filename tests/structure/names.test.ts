/** Outside matter/, initial/ and the list of modules, src/ names no kind of matter and no family of data. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { coreTopics } from '../../src/params/core.js';

const src = fileURLToPath(new URL('../../src', import.meta.url));
const files = readdirSync(src, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
const textOf = (file: string) => readFileSync(join(src, file), 'utf8');

const kinds = builtIn.ofKind('matter');
const modules = [...kinds, ...builtIn.ofKind('initial data')];
const core = coreTopics.flatMap(({ parameters }) => Object.keys(parameters));
const anyOf = (words: string[]) => `(?:${words.join('|')})`;

const names = anyOf(modules.map(({ name }) => name));
const parameters = modules
  .flatMap((module) => Object.entries(module.parameters))
  .flatMap(([name, { laterName }]) => (core.includes(name) ? [] : [name, ...(laterName ? [laterName] : [])]));
const patterns = [
  // A name as a string, as a setting in a message, or as a key. As a word of prose, "scalar" or "Misner" is free.
  `['"]${names}['"]`,
  `(?:idata|mattertype) ?= ?${names}\\b`,
  `\\b${anyOf(builtIn.ofKind('initial data').map(({ name }) => name))}:`,
  // A parameter, or an array of a kind of matter.
  `\\b${anyOf([...new Set(parameters)])}\\b`,
  `\\b${anyOf(kinds.map(({ name }) => name))}_\\w+`,
];
const namesIn = (text: string) => text.match(new RegExp(patterns.join('|'), 'g')) ?? [];

test('the search finds such names', () => {
  const text =
    "if (idata === 'KerrSchild' && mattertype.includes('electric')) use(BH1mass, { rotboson: 2 }, /complex_NB/);";
  expect(namesIn(text)).toEqual(["'KerrSchild'", "'electric'", 'BH1mass', 'rotboson:', 'complex_NB']);
});

test('the core has none of them', () => {
  const others = files.filter((file) => !/^(matter\/|initial\/|modules\.ts$)/.test(file));
  expect(others.length).toBeGreaterThan(200);
  const found = others.flatMap((file) => namesIn(textOf(file)).map((name) => `${file}: ${name}`));
  // There the word is the rank of a tensor, or of a spherical harmonic.
  const isRank = (each: string) => /^(symbolic\/notation|diagnostics\/waves\/(modes|sphere))\.ts: 'scalar'$/.test(each);
  expect(found.filter((each) => !isRank(each))).toEqual([]);
});

test('only the list imports the folder of a kind of matter, or a family of data, so that each can be deleted', () => {
  const homeOf = (path: string) => /^(matter\/\w+|initial\/families)\//.exec(path)?.[1];
  const crossings = files.flatMap((file) =>
    [...textOf(file).matchAll(/(?:from |import\()'(\.[^']*)'/g)]
      .map(([, path]) => homeOf(join(dirname(file), path)))
      .filter((home) => home !== undefined && home !== homeOf(file))
      .map(() => file),
  );
  expect([...new Set(crossings)]).toEqual(['modules.ts']);
});
