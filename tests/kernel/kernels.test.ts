import { describe, expect, test } from 'vitest';
import { compile } from '../../src/kernel/compile.js';
import { discretisation, selectRarely } from '../../src/kernel/discretise.js';
import { stencilsOf, weights } from '../../src/kernel/stencil.js';
import { positionOf } from '../../src/mesh/grid.js';
import { Strip } from '../../src/mesh/strip.js';
import { soloTeam } from '../../src/parallel/team.js';
import { dr, dz, evaluation } from '../../src/symbolic/calculus.js';
import * as e from '../../src/symbolic/expr.js';
import type { Expr } from '../../src/symbolic/node.js';
import { backends } from '../support/native.js';
import { setUpWith } from '../support/simulate.js';

test('stencils have their textbook weights', () => {
  expect(stencilsOf(4)).toEqual({
    first: [expect.closeTo(0), 2 / 3, -1 / 12],
    firstError: [-6 / 30, 4 / 30, -1 / 30].map((weight) => expect.closeTo(weight, 14)),
    second: [-5 / 2, 4 / 3, -1 / 12],
    damping: [-1, 15 / 20, -6 / 20, 1 / 20],
    upwindDamping: 10 / 12,
  });
  expect(stencilsOf(8).second).toEqual([-205 / 72, 8 / 5, -1 / 5, 8 / 315, -1 / 560]);
  expect(weights([-1, 0, 1, 2], 0.5)).toEqual([-1 / 16, 9 / 16, 9 / 16, -1 / 16]);
});

const [u, out] = [e.field('u'), e.field('out')];
const exactly = (expr: Expr, r: number, z: number) =>
  evaluation((leaf) => (leaf.kind === 'coordinate' ? { r, z }[leaf.axis] : 0.25))(expr);

describe.each(backends)('%s', (backend) => {
  /** Fills `u` with `given`, halo included, and computes `expr`. The width is no multiple of any vector or tile. */
  async function compute(expr: Expr, given: Expr, { order = 4, spacing = 0.01, speed = 1 } = {}) {
    const {
      grids: [grid],
    } = setUpWith({ Nrtotal: 261, Nztotal: 7, dr0: spacing, dz0: spacing / 2, eqsym: true });
    const discretise = discretisation({ order, velocity: { r: e.constant(speed), z: e.constant(speed) } });
    const value = discretise(expr);
    const reductions = [
      { combine: 'sum', value },
      { combine: 'max', value },
    ] as const;
    const fill = { name: 'fill', arrays: [[u]], stores: [{ field: u, value: discretise(given) }] };
    const { kernels } = await compile(
      { fill, use: { name: 'use', arrays: [[u], [out]], stores: [{ field: out, value }], reductions } },
      backend,
    );
    const strip = new Strip(grid, soloTeam, 5, { k: 0.25 });
    const [input, output] = [strip.array(1), strip.array(1)];
    strip.launch(kernels.fill, { firstColumn: -8, endColumn: 266, firstRow: -5, endRow: 12 }).run(input);
    const launch = strip.launch(kernels.use);
    launch.run(input, output);
    const positions = [...strip.row(output, 0, 3).keys()].map((column) => [
      positionOf(grid.r, column),
      positionOf(grid.z, 3),
    ]);
    return { values: strip.row(output, 0, 3), positions, sum: launch.results[6], max: launch.results[7] };
  }

  test('a rare branch gives its value at just the points where it holds', async () => {
    const isRare = e.sub(0.012, e.abs(e.sub(e.r, 1)));
    const shared = e.exp(e.r);
    const expr = e.add(selectRarely(isRare, e.mul(shared, e.z), e.mul(3, e.r)), shared);
    const { values, positions } = await compute(expr, e.zero);
    positions.forEach(([r, z], column) =>
      expect(values[column]).toBeCloseTo((column === 99 || column === 100 ? Math.exp(r) * z : 3 * r) + Math.exp(r), 11),
    );
  });

  test('every operation and reduction gives what plain arithmetic gives', async () => {
    const x = e.sub(e.r, 1);
    const expr = e.sub(
      e.select(x, e.mul(e.exp(e.neg(x)), e.runtimeConstant('k')), e.div(e.sqrt(e.abs(x)), e.z)),
      e.add(40, e.max(e.logAbs(x), e.z)),
    );
    const { values, positions, sum, max } = await compute(expr, e.zero);
    positions.forEach(([r, z], column) => expect(values[column]).toBeCloseTo(exactly(expr, r, z), 11));
    expect(sum).toBeCloseTo(
      values.reduce((a, b) => a + b),
      9,
    );
    expect(max).toBe(Math.max(...values));
  });

  test.each([2, 4, 6, 8])('differences converge at order %i', async (order) => {
    const wave = e.exp(e.add(e.mul(-1.3, e.r), e.mul(0.9, e.z)));
    const numerical = (['r', 'z', 'rr', 'rz', 'zz', 'advect'] as const).map((operator, n) =>
      e.mul(n + 1, e.operate(operator, u)),
    );
    const exact = [dr(wave), dz(wave), dr(dr(wave)), dr(dz(wave)), dz(dz(wave)), e.add(dr(wave), dz(wave))].map(
      (term, n) => e.mul(n + 1, term),
    );
    const error = async (spacing: number) =>
      (await compute(e.div(e.sub(e.add(...numerical), e.add(...exact)), wave), wave, { order, spacing })).values[2];
    expect(Math.log2((await error(0.16)) / (await error(0.08)))).toBeCloseTo(order, 0);
  });

  test.each([1, -1])('advection at speed %i damps a spike', async (speed) => {
    const spike = e.select(e.sub(0.004, e.abs(e.sub(e.r, 1.005))), 1, 0);
    const { values } = await compute(e.operate('advect', u), spike, { speed });
    expect(values[100]).toBeCloseTo(-10 / 12 / 0.01, 9);
  });
});
