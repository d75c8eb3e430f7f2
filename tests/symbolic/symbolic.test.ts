import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { partial, secondPartial, symmetricFrom, vectorFrom } from '../../src/symbolic/axisymmetry.js';
import { dr, evaluation, solveFor } from '../../src/symbolic/calculus.js';
import * as e from '../../src/symbolic/expr.js';
import type { Expr } from '../../src/symbolic/node.js';
import { scalar, tensor } from '../../src/symbolic/notation.js';
import { parityOf } from '../../src/symbolic/parity.js';
import { adjugate, determinant, flatInverse, flatMetric } from '../../src/symbolic/tensor.js';

const { r, z } = e;
const at = (expr: Expr, x: number, y: number) =>
  evaluation((leaf) => (leaf.kind === 'coordinate' && leaf.axis === 'r' ? x : y))(expr);

/** The same random formula as a graph and as plain arithmetic. */
type Both = { expr: Expr; plain: (x: number, y: number) => number };
const { formula } = fc.letrec<{ formula: Both }>((tie) => {
  const two = (build: (a: Expr, b: Expr) => Expr, plain: (a: number, b: number) => number) =>
    fc
      .tuple(tie('formula'), tie('formula'))
      .map(([a, b]): Both => ({ expr: build(a.expr, b.expr), plain: (x, y) => plain(a.plain(x, y), b.plain(x, y)) }));
  return {
    formula: fc.oneof(
      { maxDepth: 5, depthSize: 'large' },
      fc.oneof(
        fc.constantFrom<Both>(
          { expr: r, plain: (x) => x },
          { expr: z, plain: (_, y) => y },
          { expr: e.reciprocal(r), plain: (x) => 1 / x },
        ),
        fc.integer({ min: -3, max: 3 }).map((n): Both => ({ expr: e.constant(n), plain: () => n })),
      ),
      two(e.add, (a, b) => a + b),
      two(e.sub, (a, b) => a - b),
      two(e.mul, (a, b) => a * b),
      two(
        (a, b) => e.div(a, e.add(2, e.square(b))),
        (a, b) => a / (2 + b * b),
      ),
      two(
        (a, b) => e.mul(a, e.pow(e.add(1, e.square(b)), -0.75)),
        (a, b) => a * (1 + b * b) ** -0.75,
      ),
      two(
        (a, b) => e.mul(a, e.pow(e.add(1, e.square(b)), 1 / 3)),
        (a, b) => a * (1 + b * b) ** (1 / 3),
      ),
    ),
  };
});

describe('expressions', () => {
  test('simplifying keeps the value, and the derivative matches a difference quotient', () => {
    const check = fc.property(formula, ({ expr, plain }) => {
      const [x, y, h] = [0.83, -0.41, 1e-6];
      const scale = 1 + Math.abs(plain(x, y));
      expect(Math.abs(at(expr, x, y) - plain(x, y))).toBeLessThan(1e-12 * scale);
      expect(Math.abs(at(dr(expr), x, y) - (plain(x + h, y) - plain(x - h, y)) / (2 * h))).toBeLessThan(1e-6 * scale);
    });
    fc.assert(check, { seed: 1, numRuns: 500 });
  });

  test('what repeats is one node, and what cancels is gone', () => {
    expect(e.mul(-0.5, e.sub(e.mul(2, z), e.mul(2, r)))).toBe(e.sub(r, z));
    expect(e.add(e.mul(r, z), e.mul(-1, z, r))).toBe(e.zero);
    expect(e.div(e.mul(r, z), r)).toBe(z);
  });

  test('solveFor finds the root of a linear and of a quadratic expression', () => {
    const x = e.runtimeConstant('x');
    expect(at(solveFor(x, scalar`${r} ${x} - ${z}`), 4, 2)).toBe(0.5);
    expect(at(solveFor(x, scalar`${x} ${x} + ${r} ${x} - ${z}`), 1, 6)).toBe(2);
  });

  test('parity follows from the form', () => {
    const odd = e.operate('r', e.field('f'));
    const parities = [odd, e.mul(r, odd), e.abs(odd), e.add(1, odd), e.exp(odd)].map((expr) => parityOf(expr, 'r'));
    expect(parities).toEqual([-1, 1, 1, undefined, undefined]);
  });
});

describe('matrices', () => {
  test('the adjugate over the determinant is the inverse', () => {
    const g = symmetricFrom({
      A: e.constant(2),
      B: e.constant(3),
      H: z,
      C: e.constant(0.3),
      C1: e.constant(0.2),
      C2: z,
    });
    const product = tensor(
      'ij',
    )`${e.reciprocal(determinant(g))} ${adjugate(g)}^ik ${g}_kj - ${flatInverse}^ik ${flatMetric}_kj`;
    for (let n = 0; n < 9; n++) expect(at(product.at(n % 3, Math.floor(n / 3)), 0.7, 1.1)).toBeCloseTo(0, 14);
  });
});

test('derivatives across the plane are those of the vector field rotated into three dimensions', () => {
  const parts = { r: scalar`${r} (1 + ${z} ${r} ${r})`, z: scalar`${z} ${r} ${r}`, p: e.exp(scalar`${z} - ${r} ${r}`) };
  const v = vectorFrom(parts);
  function inSpace([x, y, height]: number[], i: number) {
    const radius = Math.hypot(x, y);
    const [out, up, around] = [parts.r, parts.z, parts.p].map((part) => at(part, radius, height));
    return [(out * x) / radius - around * y, (out * y) / radius + around * x, up][i];
  }
  const h = 1e-4;
  const slope = (f: (point: number[]) => number, k: number) => (point: number[]) =>
    (f(point.with(k, point[k] + h)) - f(point.with(k, point[k] - h))) / (2 * h);
  for (let n = 0; n < 27; n++) {
    const [k, l, i] = [n % 3, Math.floor(n / 3) % 3, Math.floor(n / 9)];
    const first = slope((point) => inSpace(point, i), l);
    expect(at(partial(v).at(l, i), 0.8, 0.3)).toBeCloseTo(first([0.8, 0, 0.3]), 6);
    expect(at(secondPartial(v).at(k, l, i), 0.8, 0.3)).toBeCloseTo(slope(first, k)([0.8, 0, 0.3]), 6);
  }
});
