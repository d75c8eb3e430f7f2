import { describe, expect, test } from 'vitest';
import { equationsFor } from '../../src/spacetime/equation.js';
import {
  assign,
  covectorVariable,
  fluxVariable,
  scalarVariable,
  vectorVariable,
} from '../../src/spacetime/variable.js';
import { covectorFrom, curl, partial, secondPartial, symmetricFrom } from '../../src/symbolic/axisymmetry.js';
import { vectorFrom, vectorPart } from '../../src/symbolic/axisymmetry.js';
import { dr } from '../../src/symbolic/calculus.js';
import { add, constant, exp, mul, neg, pow, r, z, zero } from '../../src/symbolic/expr.js';
import { NotationError } from '../../src/symbolic/notation-error.js';
import { scalar, symmetric, tensor } from '../../src/symbolic/notation.js';
import { adjugate, flatInverse, flatMetric, requireIndices, sumOfTensors } from '../../src/symbolic/tensor.js';
import { symmetrised, Tensor, Y, zeroTensor } from '../../src/symbolic/tensor.js';

const M = new Tensor('^i_j', (i, j) => 1 + 3 * i + j);
const v = new Tensor('^i', (i) => [1, -1, 2][i]);
const w = new Tensor('_i', (i) => [3, 0, 1][i]);
const phi = scalarVariable('phi');

function refusal(attempt: () => unknown): string {
  try {
    attempt();
  } catch (error) {
    expect(error).toBeInstanceOf(NotationError);
    expect(error).toMatchObject({ kind: 'input' });
    return (error as Error).message;
  }
  throw new Error('It was accepted.');
}

describe('a valid expression', () => {
  test('sums repeated indices, and orders the free ones as asked', () => {
    expect(scalar`${M}^i_i`).toBe(constant(15));
    expect(tensor('ji')`${M}^i_k ${M}^k_j`.at(1, 0)).toBe(constant(36));
    expect(tensor('i')`- 1/2 (${M}^i_j ${v}^j - 3 ${v}^i)`.at(0)).toBe(constant(-1));
  });

  test('is the same graph with the flat metric written as without it', () => {
    const u = vectorFrom({ r: exp(r), z: add(1, z), p: mul(2, z) });
    const plain = add(...[0, 1, 2].map((i) => mul(u.at(i), u.at(i))));
    expect(scalar`${flatMetric}_ij ${u}^i ${u}^j`).toBe(plain);
  });

  test.each([
    ['tensor', () => tensor('ji')`${v}^i ${w}_j`, '_^'],
    ['symmetric', () => symmetric('kij')`${v}^k ${flatMetric}_ij`, '^__'],
    ['partial', () => partial(v), '_^'],
    ['secondPartial', () => secondPartial(v), '__^'],
    ['map', () => M.map(neg), '^_'],
    ['curl', () => curl(w), '^'],
    ['adjugate', () => adjugate(flatMetric), '^^'],
    ['symmetricFrom', () => symmetricFrom({ A: 1, B: 1, H: 1, C: 0, C1: 0, C2: 0 }), '__'],
    ['vectorVariable', () => vectorVariable('v', true).tensor, '^'],
    ['covectorVariable', () => covectorVariable('w', true).tensor, '_'],
    ['fluxVariable', () => fluxVariable('E').tensor, '^'],
    ['a zero tensor, once written', () => tensor('ij')`${zeroTensor(2)}^i_j`, '^_'],
  ])('%s knows its positions', (_, make, positions) => expect(make().positions.join('')).toBe(positions));

  test('may have a zero tensor in any position, unless that was given indices', () => {
    expect(scalar`${zeroTensor(1)}^i ${zeroTensor(1)}_i`).toBe(zero);
    expect(refusal(() => tensor('i')`${zeroTensor('^i')}_i`)).toContain('has the indices ^i');
  });

  test('the part p is v^φ of a vector, and w_φ / r² of a covector', () => {
    const alongPhi = vectorFrom({ r: 0, z: 0, p: 1 });
    const form = covectorFrom({ r: 0, z: 0, p: 1 });
    expect(alongPhi.at(Y)).toBe(r);
    expect(scalar`${form}_i ${alongPhi}^i`).toBe(mul(r, r));
    const stored = assign(covectorVariable('w', true), form).map(([{ name }, value]) => [name, value]);
    expect(Object.fromEntries(stored)).toEqual({ w_r: zero, w_z: zero, w_p: constant(1) });
  });
});

describe('a mistake', () => {
  test('is quoted, with its term underlined and a remedy', () => {
    expect(refusal(() => scalar`1 + 2 ${v}^i ${v}^i - ${r}`).split('\n')).toEqual([
      'The summed index i is up both times. Lower one with the metric, or with flatMetric if flat space is meant.',
      '    1 + 2 ${…}^i ${…}^i - ${…}',
      '        ~~~~~~~~~~~~~~~',
    ]);
  });

  test('is found on its own line of a long expression', () => {
    const message = refusal(
      () => tensor('i')`
        ${v}^i
        + ${r} (${v}^i - ${w}_i)`,
    );
    expect(message.split('\n')).toEqual([
      'The free index i is down in this term, but up in the first term. Raise it with the inverse metric.',
      '    ${…}^i',
      '    + ${…} (${…}^i - ${…}_i)',
      '                     ~~~~~~',
    ]);
  });

  test.each<[string, () => unknown]>([
    ['i is down both times. Raise one', () => scalar`${secondPartial(r)}_ii`],
    ['i is up both times', () => scalar`(${v}^i + ${v}^i) ${v}^i`],
    ['up in this term, but down in the first term. Lower it', () => tensor('i')`${w}_i + ${v}^i`],
    ['has the indices ^i, but is written with _i', () => tensor('i')`${v}^i + ${v}_i`],
    ['has the indices _ab, but is written with ^ab', () => tensor('ab')`${flatMetric}^ab`],
    ['this term are ^j, but those of the first term are ^i', () => tensor('i')`${v}^i + ${v}^j`],
    ['this term are none', () => tensor('i')`${v}^i + 1`],
    ["a scalar was asked for. Correct the indices, or begin with tensor('i')", () => scalar`${v}^i`],
    ["are ^i, but 'j' was asked for", () => tensor('j')`${v}^i`],
    ['three times', () => tensor('i')`${M}^i_i ${v}^i`],
    ['rank 2, but is written with 1 index. Write it as ${…}^i_j', () => tensor('i')`${M}^i`],
    ['both up or both down, but this has ^i _j', () => symmetric('ij')`${M}^i_j`],
    ['ends in two indices', () => symmetric('i')`${v}^i`],
    ['distinct small letters', () => tensor('^i')],
    ['distinct small letters', () => symmetric('ii')],
    ['between backticks', () => scalar('r' as never)],
    ['not closed', () => tensor('i')`(${v}^i`],
    ['closes nothing', () => scalar`${r})`],
    ['ends too soon', () => scalar`${r} +`],
    ['is empty', () => scalar``],
    ['side by side', () => scalar`${r} * ${z}`],
    ['div(a, b)', () => scalar`${r} / 2`],
    ['pow(a, 2)', () => scalar`${r}^2`],
    ['"pi" is not a factor', () => scalar`4 pi`],
    ['"1/0" is not a factor', () => scalar`1/0`],
    ['straight after a tensor', () => tensor('i')`(${r})^i`],
    ['The argument of curl must be a tensor T_i, but is a tensor T^i', () => curl(v)],
    ['must be a tensor T^ij', () => symmetrised(M)],
    ['vectorFrom lacks the part p', () => vectorFrom({ r, z } as never)],
    ['no part "phi"', () => vectorPart(v, 'phi' as never)],
    ['rank 1 has no component at()', () => v.at()],
    ['no component at(3)', () => v.at(3)],
    ['"1" is not a list of indices', () => new Tensor(1 as never, () => zero)],
    ['differentiated at most twice', () => partial(secondPartial(phi.tensor)).at(0, 0, 0)],
    ['exponent of pow', () => pow(r, z as never)],
  ])('is refused with: %s', (message, attempt) => expect(refusal(attempt)).toContain(message));

  test.each([
    ['undefined', undefined],
    ['null', null],
    ['NaN', NaN],
    ['the string "2"', '2'],
    ['a Variable. Use its .tensor', phi],
    ['a function', exp],
    ['an array', [r]],
    ['a boolean', true],
  ])('of giving %s is refused by templates, functions and derivatives', (description, given) => {
    const value = given as never;
    expect(refusal(() => scalar`2 ${value}`)).toContain(`This value is ${description}`);
    for (const use of [() => add(r, value), () => mul(0, value), () => exp(value), () => partial(value)])
      expect(refusal(use)).toContain(`is ${description}`);
  });

  test('of giving a tensor to a function is refused', () =>
    expect(refusal(() => exp(phi.tensor as never))).toContain('a Tensor. Take one component with .at()'));

  test('is not seen in a NaN that arose inside an expression, which the checks of formulas report', () =>
    expect(dr(mul(constant(NaN), r))).toBe(constant(NaN)));
});

describe('a value must have the indices of its place', () => {
  const V = vectorVariable('V', false);

  test('in an equation', () => {
    expect(equationsFor(V, v).map(({ rhs }) => rhs)).toEqual([constant(1), constant(2)]);
    expect(refusal(() => equationsFor(V, w))).toContain(
      'right-hand side of V_r, V_z must be a tensor T^i, but is a tensor T_i',
    );
    expect(refusal(() => equationsFor(V, v, { outgoingRhs: w }))).toContain('outgoingRhs of V_r, V_z');
    expect(refusal(() => equationsFor(phi, v))).toContain('of phi must be a scalar');
    expect(refusal(() => equationsFor(V.tensor as never, v))).toContain('not a Variable');
  });

  test('in an assignment', () => {
    expect(refusal(() => assign(V, zero))).toContain('but is a scalar. Check its free indices, or write zeroTensor(1)');
    expect(refusal(() => assign(covectorVariable('W', false), v))).toContain('Lower an index with the metric');
  });

  test('in a sum of tensors', () => {
    expect(sumOfTensors([v, zeroTensor(1), v], '^i', 'J').at(2)).toBe(constant(4));
    expect(refusal(() => sumOfTensors([v, w], '^i', 'J'))).toContain('J must be a tensor T^i');
  });

  test('wherever requireIndices is asked', () => {
    expect(requireIndices(2, '', 'The lapse').at()).toBe(constant(2));
    expect(refusal(() => requireIndices(flatInverse, '_ij', 'The metric'))).toContain(
      'The metric must be a tensor T_ij',
    );
    expect(refusal(() => requireIndices(undefined as never, '^i', 'The shift'))).toContain('The shift is undefined');
  });
});
