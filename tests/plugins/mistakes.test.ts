/** Each mistake in a plug-in is told with its place, before anything is written. */
import { describe, expect, test } from 'vitest';
import { Failure } from '../../src/failure.js';
import { bundlePlugins } from '../../src/plugins/bundle.js';
import { Folder } from '../support/command.js';
import type { Settings } from '../support/settings.js';
import { setUpWithPlugin } from './support.js';

/** On line 2, a field that stands still. `result` is added to what `fields` returns, on line 3. */
const matter = (result = '', definition = '') =>
  `const f = scalarVariable('mine_f'); const mine = matterModel({ name: 'mine', ${definition} fields: (params, { beta, metric }) => ({
    equations: [equationsFor(f, 0)], density: 0, momentum: zeroTensor(1), stress: zeroTensor(2), ${result} }) });`;
const withMatter = (result?: string, definition?: string) => `${matter(result, definition)}\nexport default [mine];`;
const withData = (definition: string) =>
  `${matter()}\nexport default [mine, exactData({ name: 'lump', ${definition} })];`;
const withDiagnostic = (definition: string, name = 'mine') =>
  `export default diagnostic({ name: '${name}', ${definition} });`;
const declaring = (entry: string) => withMatter('', `parameters: { ${entry} },`);

const mine = { mattertype: 'mine' };
const lump = { ...mine, idata: 'lump' };

test.for<[string, string, Settings, RegExp]>([
  [
    'an index that is up twice',
    withMatter('density: scalar`${beta}^i ${beta}^i`'),
    mine,
    /^mine\.ts:3: The summed index i is up both times[^]*Your code there is:\n.*\$\{beta\}\^i \$\{beta\}\^i/,
  ],
  [
    'a sum of up and down',
    withMatter("momentum: tensor('i')`${beta}^i + ${beta}_i`"),
    mine,
    /^mine\.ts:3: .* is written with _i[^]*\$\{beta\}\^i \+ \$\{beta\}_i/,
  ],
  [
    'a momentum with its index down',
    withMatter("momentum: tensor('i')`${metric}_ij ${beta}^j`"),
    mine,
    /^mine\.ts: fields of the matter mine: momentum must be a tensor T\^i/,
  ],
  ['a misspelt result of fields', withMatter('charge: {}'), mine, /cannot have "charge"\. Did you mean "charges"/],
  [
    'a misspelt parameter',
    withMatter('density: params.dtfak'),
    mine,
    /^mine\.ts:3: There is no parameter "dtfak"\. Did you mean "dtfac"/,
  ],
  [
    'a variable that would collide',
    withMatter("equations: equationsFor(scalarVariable('phi'), 0)"),
    mine,
    /Call "phi" mine_phi/,
  ],
  [
    'two equations for one variable',
    withMatter('equations: [equationsFor(f, 0), equationsFor(f, 1)]'),
    mine,
    /mine_f has more than one equation/,
  ],
  [
    'a misspelt field in initial data',
    withData("data: () => ({ matter: [[scalarVariable('mine_g'), 1]] })"),
    lump,
    /idata = lump sets mine_g, but mattertype = mine has no such field/,
  ],
  [
    'a field of the wrong kind',
    withData("data: () => ({ matter: [[scalarVariable('mine_f', -1), z]] })"),
    lump,
    /sets mine_f, as another kind of variable/,
  ],
  ['matter by strings', withData('data: () => ({ matter: { mine_f: 1 } })'), lump, /matter must be a list of pairs/],
  [
    'a misspelt part of the data',
    withData('data: () => ({ laspe: 1 })'),
    lump,
    /cannot have "laspe"\. Did you mean "lapse"/,
  ],
  [
    'a family without the matter that it requires',
    withData("requires: ['mine'], data: () => ({})"),
    { idata: 'lump' },
    /^test\.par:\d+: .*Add it: mattertype = mine\./,
  ],
  [
    'a family without the matter that it sets',
    withData('data: () => ({ matter: [[f, 1]] })'),
    { idata: 'lump' },
    /sets mine_f, but mattertype = vacuum has no such field/,
  ],
  [
    'a misspelt matter in requires',
    withData("requires: ['mien'], data: () => ({})"),
    {},
    /^mine\.ts: .*"mien", which does not exist\. Did you mean "mine"/,
  ],
  [
    'a misspelt name in a condition',
    declaring("mine_a: real({ default: 0, help: 'A.', needs: [is('eqsim', true)] })"),
    {},
    /^mine\.ts: a condition of the parameter mine_a names "eqsim".*Did you mean "eqsym"/,
  ],
  [
    'a misspelt value in a condition',
    withDiagnostic("when: is('idata', 'Kerr'), arrays: () => ({})"),
    {},
    /waits for idata to be "Kerr", which it never is\. Did you mean "kerr"/,
  ],
  [
    'a parameter that exists',
    declaring("bh1MASS: real({ default: 0, help: 'A.' })"),
    {},
    /^mine\.ts: there is already a parameter bh1MASS/,
  ],
  [
    'a family that exists',
    "export default exactData({ name: 'kerr', data: () => ({}) });",
    {},
    /^mine\.ts: idata = kerr exists already/,
  ],
  [
    'a default out of range',
    declaring("mine_a: real({ default: 0, above: 0, help: 'A.' })"),
    {},
    /^mine\.ts:2: The default must be greater than 0/,
  ],
  ['a bare number as a parameter', declaring('mine_a: 1'), {}, /The parameter mine_a is not declared/],
  [
    'a value that its check refuses',
    withMatter('', "check: (_, problems) => problems.error('dr0', 'too coarse.'),"),
    mine,
    /^test\.par:2: too coarse\.$/,
  ],
  [
    'a misspelt array',
    withDiagnostic("measure: (_, here) => ({ mine_a: maximum(here.array('alpah')) })"),
    {},
    /^mine\.ts:2: unknown array "alpah"\. Did you mean "alpha"/,
  ],
  [
    'a point beyond the grid',
    withDiagnostic('measure: () => ({ mine_a: valueAt(r, 7, 0) })'),
    {},
    /mine_a is taken at r = 7, z = 0, and the grid ends/,
  ],
  [
    'a result that the program writes',
    withDiagnostic('measure: () => ({ mass_ADM: integral(1) })', 'mass'),
    {},
    /writes a result called mass_ADM itself/,
  ],
  [
    'a result that would leave the directory',
    withDiagnostic("measure: () => ({ 'mine_/../a': integral(1) })"),
    {},
    /is not a measurement/,
  ],
  [
    'an interval of no steps',
    withDiagnostic('measure: () => ({ mine_a: integral(1) }), every: () => ({ steps: 0 })'),
    {},
    /every must give/,
  ],
  [
    'a slicing whose waves have no speed',
    "export default bonaMassoSlicing({ name: 'odd', f: () => -1 });",
    { slicing: 'odd' },
    /f\(1\) is -1/,
  ],
  [
    'an array that the program has',
    withDiagnostic('arrays: () => ({ mom_r: 1 })', 'mom'),
    {},
    /^mine\.ts: there is already an array mom_r/,
  ],
  [
    'a charge that the program writes',
    withMatter('charges: { mine_sch_r: 1 }').replaceAll('mine', 'mass'),
    { mattertype: 'mass' },
    /writes a result called mass_sch_r itself/,
  ],
  ...['r ^ 2', 'z < 1 ? 1 : 0', 'f.tensor ** 2', 'f * 2', 'r + 1'].map((code): [string, string, Settings, RegExp] => [
    `the JavaScript ${code}`,
    withMatter(`density: ${code}`),
    mine,
    /^mine\.ts:3: JavaScript's operators/,
  ]),
  [
    'no default export',
    'export const a = 1;',
    {},
    /^mine\.ts: while loading: its default export is not a list of modules/,
  ],
  [
    'an import that does not exist',
    "import { matterModle } from 'ollinaxis/model';\nmatterModle({});",
    {},
    /^mine\.ts:3: ollinaxis\/model has no "matterModle"\. Did you mean "matterModel"/,
  ],
  ['an error of its own', "\nthrow new Error('no \\u001b[2J table');", {}, /^mine\.ts:3: no \\u\{1b\}\[2J table/],
  ['bad syntax', 'const = 1;', {}, /mine\.ts:2:7: Expected identifier/],
])('%s', async ([, code, settings, message]) => {
  const error = await setUpWithPlugin(code, settings).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Failure);
  expect(error.kind).toBe('input');
  expect(error.message).toMatch(message);
  expect(error.message).not.toMatch(/\n\s+at /);
});

test('the plug-ins that those mistakes were made in are sound', async () => {
  const { warnings } = await setUpWithPlugin(withData('data: () => ({ matter: [[f, 1]] })'), { ...lump, dtfac: 0.25 });
  expect(warnings).toEqual([]);
});

describe('a file that cannot be a plug-in', () => {
  test.for([
    ['missing.ts', /missing\.ts: there is no such file/],
    ['.', /this is a folder/],
    ['run.par', /a plug-in is a \.ts or \.js file/],
  ] as const)('%s', async ([name, message]) => {
    await expect(bundlePlugins([new Folder().write('run.par', '').path(name)])).rejects.toThrow(message);
  });
});
