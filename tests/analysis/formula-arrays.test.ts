import { expect, test } from 'vitest';
import { arrayNamed, catalogueOf } from '../../src/diagnostics/fields/catalogue.js';
import { DefinedArrays } from '../../src/diagnostics/fields/formulas/defined-arrays.js';
import { named } from '../../src/model/named-array.js';
import { one, r, runtimeConstant } from '../../src/symbolic/expr.js';
import { sourceFromText } from '../../src/params/source.js';
import { setUp } from '../../src/run/setup.js';
import { lines } from '../params/helpers.js';
import { setUpWithPlugin } from '../plugins/support.js';
import { square } from '../support/scenarios.js';
import { between, largest, simulate } from '../support/simulate.js';

const setUpFile = (text: string, ...overrides: string[]) =>
  setUp({ source: sourceFromText('a.par', lines(text)), overrides, workers: 1 });

/** Each array but the first is made from the one before it. */
const chain = (length: number, next: (previous: string) => string) =>
  Object.fromEntries(Array.from({ length }, (_, n) => [`array x${n}`, n === 0 ? 'alpha + r' : next(`x${n - 1}`)]));
const asFile = (settings: object) =>
  Object.entries(settings)
    .map((setting) => setting.join(' = '))
    .join('\n');

test('the areal radius of a Schwarzschild hole is R (1 + M/2R)², and its slope gives the mass', async () => {
  const run = await simulate(
    {
      ...square(4, 40),
      idata: 'schwarzschild',
      order: 'four',
      BH1mass: 1.5,
      'array ratio': 'hawking/BH1mass',
      'array hawking': 'areal/2*(1 - (Dr(areal)^2 + Dz(areal)^2)/psi^4)',
      'array areal': 'rr*psi^2*sqrt(H)',
    },
    ['areal', 'ratio'],
  );
  for (const { r, z, value } of run.read('areal')) {
    const R = Math.hypot(r, z);
    expect(value / (R * (1 + 0.75 / R) ** 2)).toBeCloseTo(1, 12);
  }
  const errors = run.read('ratio').map((point) => ({ ...point, value: point.value - 1 }));
  expect(largest(errors.filter(between(1.5, 3)))).toBeLessThan(1e-4);
});

test('the deepest nesting that is allowed compiles, and gives the right values', async () => {
  const run = await simulate({ ...square(4, 12), ...chain(100, (x) => `sin(cos(sin(cos(${x})))) + 1`) }, ['x98']);
  const { sin, cos } = Math;
  for (const { r, value } of run.read('x98')) {
    let expected = 1 + r;
    for (let n = 0; n < 98; n++) expected = sin(cos(sin(cos(expected)))) + 1;
    expect(value).toBeCloseTo(expected, 12);
  }
});

test.each([
  ['array x = 2*alhpa', /^a.par:1: array x, column 13: unknown name "alhpa". Did you mean "alpha"\?$/],
  ['array areal = rr; array x = "arael"', /^a.par:2: array x, column 12: .*Did you mean "areal"/],
  ['array x = BH1mas', /Did you mean "BH1mass"/],
  ['array x = sqr(r)', /column 11: unknown function "sqr".*Did you mean "sqrt"/],
  ['array x = complex_l + alhpa', /column 23: unknown name/],
  ['array x = Dr', /Dr is a function/],
  ['array x = order', /the parameter order is not a number/],
  ['array x = t', /cannot use the time/],
  ['array x =', /the formula is blank/],
  ['array x = r;exit(1)', /column 12: ";" is not allowed/],
  ['array x = 1 + C1', /column 15: "C1" exists only with rotation. Set angmom/],
  ['array x = beta_r', /exists only with a shift/],
  ['array x = scalar_phi', /only with mattertype = scalar/],
  ['array x = 1 + Dr(ham)', /column 15: this needs a third derivative/],
  ['array x = x', /column 11: .* x -> x\./],
  ['array x = y; array y = 1 + w; array w = 2*Y', /^a.par:3: array w, column 13: .* y -> w -> y\.[^\n]*$/],
  ['array PSI = psi', /^a.par:1: array PSI, column 7: there is already an array psi[^\n]*$/],
  ['array eta = r', /already a parameter eta/],
  ['array e = r', /is a constant/],
  ['array exp = r', /is a function/],
  ['array alpha_b0l0 = r', /files could be confused/],
  ['array AH_radius = r', /files could be confused/],
  [asFile(chain(101, (x) => x)), /^a.par:101: .*can define 100 arrays/],
  [asFile(chain(30, (x) => `${'sin('.repeat(30)}${x}${')'.repeat(30)}`)), /^a.par:18: .*over 500 operations deep/],
  [`array x = ${'Dr(Dz('.repeat(14)}exp(sin(rr))/rr${'))'.repeat(14)}`, /over 20000 operations/],
])('a mistake is told with its place: case %#', (text, message) => {
  expect(() => setUpFile(text)).toThrow(message);
});

test('all mistakes are told together, and none that only follows from another', () => {
  const file = 'array x = alhpa + C1 + alhpa; array y = (r; array w = x + y; outvars1D = w, x, y; Nt = many';
  expect(() => setUpFile(file, 'array v=1+pis')).toThrow(
    /^a.par:1: .*alhpa.*\na.par:1: .*C1.*\na.par:2: .*never closed.*\na.par:5: Nt.*\n--set array v: .*column 11.*$/,
  );
});

test('an unused array and a name that may be misread get notes', () => {
  const notesOn = (text: string) => setUpFile(text).warnings.filter((line) => / array /.test(line));
  expect(notesOn('array x = phi*e*pi; array y = x; outvars0D = Y')).toEqual([]);
  expect(notesOn('array x = r')).toEqual([expect.stringMatching(/^a.par:1: note: array x is in no output list/)]);
  expect(notesOn('mattertype = scalar; array x = R*E*eta*phi*Pi*scalar_V; outvars0D = x')).toEqual(
    [/R is read as r/, /E is read as e/, /drivereta/, /scalar_phi/, /scalar_pi/].map((note) =>
      expect.stringMatching(note),
    ),
  );
});

test('letter case decides between an array and a parameter of one name', () => {
  const { params, registry } = setUpFile('Nt = 1');
  const all = ['DTFAC', 'dtfac', 'Dtfac'].map((formula, n) => ({ name: `x${n}`, formula }));
  const defined = new DefinedArrays(all, [named('DTFAC', () => r)], params, registry);
  expect(all.map((each) => defined.expressionOf(each)).slice(0, 2)).toEqual([r, runtimeConstant('dtfac')]);
  expect(defined.mistakes.map(({ error }) => error.message)).toEqual([
    expect.stringMatching(/"Dtfac" may be the array DTFAC or the parameter dtfac/),
  ]);
});

test("a formula can use a plug-in's arrays, and cannot take their names", async () => {
  const code = "export default diagnostic({ name: 'mine', arrays: (_, here) => ({ mine_a: here.array('rr') }) });";
  const { system, registry } = await setUpWithPlugin(code, { 'array x': 'mine_a/rr' });
  expect(arrayNamed(catalogueOf(system, registry), 'x')?.expr()).toBe(one);
  await expect(setUpWithPlugin(code, { 'array mine_A': 'r' })).rejects.toThrow('there is already an array mine_a');
});
