import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/kernel/compile.js';
import { discretisation } from '../../src/kernel/discretise.js';
import { positionOf } from '../../src/mesh/grid.js';
import { Strip } from '../../src/mesh/strip.js';
import { formulaOf } from '../../src/params/formulas/parse.js';
import { soloTeam } from '../../src/parallel/team.js';
import { dr, dz, evaluation } from '../../src/symbolic/calculus.js';
import { field } from '../../src/symbolic/expr.js';
import type { Expr } from '../../src/symbolic/node.js';
import { parityOf } from '../../src/symbolic/parity.js';
import { backends } from '../support/native.js';
import { setUpWith } from '../support/simulate.js';

type Plain = (r: number, z: number) => number;

const numbers: Record<string, number> = { Three: 3, four: 4, half: 0.5, nought: 0 };
const parse = (f: string): Expr => formulaOf({ ...numbers, f }, 'f') as Expr;
const valueAt = (expr: Expr, r: number, z: number): number =>
  evaluation((leaf) =>
    leaf.kind === 'coordinate' ? { r, z }[leaf.axis] : leaf.kind === 'runtimeConstant' ? numbers[leaf.name] : NaN,
  )(expr);
const error = (value: number, wanted: number): number => Math.abs(value - wanted) / (1 + Math.abs(wanted));

const cases: [string, Plain][] = [
  ['5*r^2/(1+rr^5)', (r, z) => (5 * r * r) / (1 + Math.hypot(r, z) ** 5)],
  ['−r**2 + 1.d−1*Z − 2^-r^2 + .5Q1', (r, z) => -(r ** 2) + 0.1 * z - 2 ** -(r ** 2) + 5],
  [
    '2r^2 - 3(z+1)/pi + 2 EXP(-r) + e^z/2/r',
    (r, z) => 2 * r * r - (3 * (z + 1)) / Math.PI + 2 * Math.exp(-r) + Math.exp(z) / 2 / r,
  ],
  ['(r-1)^3 + (r-3)^-3 + (-2)^3', (r) => (r - 1) ** 3 + (r - 3) ** -3 - 8],
  ['(r-1)^THREE + (r-1)^four + (r-3)^-three + (r-1)^nought', (r) => (r - 1) ** 3 + (r - 1) ** 4 + (r - 3) ** -3 + 1],
  ['r^1.5 + r^half + r^(r*z)', (r, z) => r ** 1.5 + r ** 0.5 + r ** (r * z)],
  ['(1 + 1e-5*r^2)^100', (r) => (1 + 1e-5 * r * r) ** 100],
  ['sqrt(r+z) + abs(r-1) + log(r*z)', (r, z) => Math.sqrt(r + z) + Math.abs(r - 1) + Math.log(r * z)],
  [
    'sin(r*z) + cos(2r) + tan(r/2) + atan(r-z)',
    (r, z) => Math.sin(r * z) + Math.cos(2 * r) + Math.tan(r / 2) + Math.atan(r - z),
  ],
  [
    'sinh(r) + cosh(r*z) + tanh(r-z) + sech(2r)',
    (r, z) => Math.sinh(r) + Math.cosh(r * z) + Math.tanh(r - z) + 1 / Math.cosh(2 * r),
  ],
  ['min(r^2, 1, 2z) + 3*max(r^3, z)', (r, z) => Math.min(r * r, 1, 2 * z) + 3 * Math.max(r ** 3, z)],
  ['tanh(1e4*(r-1)) + sech(1e4*(r-1))', (r) => Math.sign(r - 1)],
];

describe.each(backends)('%s', (backend) => {
  async function compute(exprs: Expr[]): Promise<{ r: number; z: number; values: number[] }[]> {
    const [grid] = setUpWith({ Nrtotal: 9, Nztotal: 7, dr0: 0.25, dz0: 0.2, eqsym: true }).grids;
    const discretise = discretisation({ order: 4 });
    const stores = exprs.map((expr, n) => ({ field: field(`out${n}`), value: discretise(expr) }));
    const definition = { name: 'formula', arrays: [stores.map((store) => store.field)], stores };
    const { kernels } = await compile({ definition }, backend);
    const strip = new Strip(grid, soloTeam, 5, numbers);
    const output = strip.array(exprs.length);
    strip.launch(kernels.definition).run(output);
    return [...strip.row(output, 0, 3).keys()].map((column) => ({
      r: positionOf(grid.r, column),
      z: positionOf(grid.z, 3),
      values: exprs.map((_, n) => strip.row(output, n, 3)[column]),
    }));
  }

  test.each(cases)('%s and its derivatives agree with plain arithmetic', async (text, plain) => {
    const [f, h] = [parse(text), 1e-4];
    for (const { r, z, values } of await compute([f, dr(f), dz(f), dr(dr(f))])) {
      const [left, here, right] = [r - h, r, r + h].map((at) => plain(at, z));
      expect(error(values[0], here)).toBeLessThan(1e-13);
      expect(error(valueAt(f, r, z), here)).toBeLessThan(1e-13);
      expect(error(values[1], (right - left) / (2 * h))).toBeLessThan(1e-5);
      expect(error(values[2], (plain(r, z + h) - plain(r, z - h)) / (2 * h))).toBeLessThan(1e-5);
      expect(error(values[3], (left - 2 * here + right) / h ** 2)).toBeLessThan(1e-5);
    }
  });

  test('what has no real value is NaN', async () => {
    const texts = [
      'log(r-1)',
      'sqrt(r-1)',
      '(r-1)^0.25',
      '(r-1)^half',
      'max(0, log(r-1))',
      'min(log(r-1), 0)',
      'z^log(r-1)',
    ];
    for (const { r, values } of await compute(texts.map(parse))) {
      expect(values.map(Number.isNaN)).toEqual(texts.map(() => r < 1));
    }
  });

  test('powers of zero, and their slopes, are finite', async () => {
    const exprs = ['max(0, r-9)^2.5', 'max(0, r-9)^three', 'max(0, r-9)^nought'].map(parse);
    const [{ values }] = await compute([...exprs, dr(exprs[0]), dr(exprs[1])]);
    expect(values).toEqual([0, 0, 1, 0, 0]);
  });

  test('the largest formulas compile with their second derivatives', async () => {
    const chain = parse(`r${'/(r+1)*rr'.repeat(66)}`);
    const nest = parse(`${'tanh(z+r^half*'.repeat(32)}r${')'.repeat(32)}`);
    const exprs = [dr(dr(chain)), dr(dr(nest))];
    for (const { r, z, values } of await compute(exprs)) {
      exprs.forEach((expr, n) => expect(values[n] / valueAt(expr, r, z)).toBeCloseTo(1, 8));
    }
  });
});

test('an empty parameter has no formula, and the values of parameters do not enter the graph', () => {
  expect(formulaOf({ f: '' }, 'f')).toBeUndefined();
  const [first, second] = [0, 2].map((a) => ({ f: 'a*r', a }));
  expect(formulaOf(first, 'f')).toBe(formulaOf(second, 'f'));
});

test.each([
  [-1, ['sin(z)', 'tan(z)', 'atan(z)', 'sinh(z)', 'tanh(z)', '(2z)^3']],
  [1, ['cos(z)', 'cosh(z)', 'sech(z)', 'log(z^2)', 'rr^half']],
  [undefined, ['log(z)', 'z^half', 'sin(z+1)', 'cos(z+1)']],
])('parity %s', (parity, texts) => {
  expect(texts.map((text) => parityOf(parse(text), 'z'))).toEqual(texts.map(() => parity));
});

test('random chains of operators bind as they do in arithmetic', () => {
  const factor = fc.record({
    sign: fc.constantFrom('', '-'),
    base: fc.constantFrom('r', 'z', '2'),
    n: fc.integer({ min: -3, max: 3 }),
  });
  const term = fc.array(fc.tuple(fc.constantFrom('*', '/'), factor), { maxLength: 4 });
  const bases = { r: 1.3, z: -0.7, 2: 2 };
  const property = fc.property(fc.array(fc.tuple(fc.constantFrom('+', '-'), term), { maxLength: 5 }), (terms) => {
    let [text, total, scale] = ['0', 0, 1];
    for (const [plus, factors] of terms) {
      let product = 1;
      text += `${plus}1`;
      for (const [times, { sign, base, n }] of factors) {
        const value = (sign ? -1 : 1) * bases[base] ** n;
        product = times === '*' ? product * value : product / value;
        text += `${times}${sign}${base}^${n}`;
      }
      total += plus === '+' ? product : -product;
      scale += Math.abs(product);
    }
    expect(Math.abs(valueAt(parse(text), bases.r, bases.z) - total) / scale).toBeLessThan(1e-13);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
