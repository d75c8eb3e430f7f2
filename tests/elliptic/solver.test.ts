import { describe, expect, test } from 'vitest';
import { ellipticKernels } from '../../src/elliptic/elliptic-kernels.js';
import { EllipticSolver } from '../../src/elliptic/solver.js';
import { everything } from '../../src/elliptic/vector-space.js';
import { compileWasm } from '../../src/kernel/compile.js';
import { discretisation } from '../../src/kernel/discretise.js';
import { positionOf } from '../../src/mesh/grid.js';
import { Strip } from '../../src/mesh/strip.js';
import { soloTeam } from '../../src/parallel/team.js';
import { differencingOrder } from '../../src/params/scheme.js';
import { partial, secondPartial, symmetricFrom } from '../../src/symbolic/axisymmetry.js';
import { evaluation } from '../../src/symbolic/calculus.js';
import * as e from '../../src/symbolic/expr.js';
import type { Expr } from '../../src/symbolic/node.js';
import { scalar } from '../../src/symbolic/notation.js';
import { flatInverse } from '../../src/symbolic/tensor.js';
import { square } from '../support/scenarios.js';
import { setUpWith } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const { r, z } = e;
const gaussian = e.exp(scalar`-1/2 (${r} ${r} + 1.5 ${z} ${z})`);
const exact = [gaussian, scalar`${gaussian} (${z} ${z} - 0.5)`];
const curved = symmetricFrom({
  A: scalar`1 + ${r} ${r} ${gaussian}`,
  B: scalar`1 + 2 ${gaussian}`,
  H: e.one,
  C: scalar`0.3 ${z} ${gaussian}`,
  C1: e.zero,
  C2: e.zero,
});

/** Curved, nonlinear and coupled. */
const operator = ([u, v]: Expr[]) => [
  scalar`${flatInverse}^ik ${flatInverse}^jl ${curved}_kl ${secondPartial(u)}_ij
    + ${flatInverse}^ij ${partial(u)}_i ${partial(v)}_j - ${u} ${u} ${u}`,
  scalar`${flatInverse}^ij ${secondPartial(v)}_ij + 2 ${u} ${gaussian} - ${v} ${gaussian}`,
];

async function solve(settings: Settings) {
  const { params, grids } = setUpWith({ dtfac: 0.1, ...settings });
  const [order, unknowns] = [differencingOrder(params), [e.field('u'), e.field('v')]];
  const residuals = operator(unknowns.map(e.valueOf)).map((side, n) => e.sub(side, operator(exact)[n]));
  const kernels = await compileWasm(
    ellipticKernels({ unknowns, residuals }, grids, order, order + 2, discretisation({ order })),
  );
  const strips = grids.map((grid) => new Strip(grid, soloTeam, order / 2 + 1, {}));
  const solver = new EllipticSolver(strips, kernels, { components: 2, stencilWidth: order + 2 });
  const outcome = solver.solve({ tolerance: 1e-11, mostCycles: 500 });
  expect(outcome.hasConverged).toBe(true);
  const errors = strips.flatMap((strip) =>
    [0, 1].flatMap((component) => {
      const row = strip.grid.z.low === 'mirror' ? 2 : strip.grid.z.count >> 1;
      return [...strip.row(solver.unknowns.on(strip), component, row)].map((value, column) => {
        const at = { r: positionOf(strip.grid.r, column), z: positionOf(strip.grid.z, row) };
        return Math.abs(value - evaluation((leaf) => at[leaf.axis])(exact[component]));
      });
    }),
  );
  return { error: Math.max(...errors), cycles: outcome.cycles };
}

describe('a manufactured solution', () => {
  test.each([
    ['two', 2],
    ['four', 4],
    ['six', 6],
    ['eight', 8],
  ] as const)('is found at order %s, on a prime count of points too', async (order, expected) => {
    const [coarse, fine] = [await solve({ ...square(8, 67), order }), await solve({ ...square(8, 101), order })];
    expect(Math.log(coarse.error / fine.error) / Math.log(101 / 67)).toBeGreaterThan(expected - 0.5);
  });

  test('is found at fourth order across levels and boxes', async () => {
    const boxes = (n: number) => ({
      ...square(10, 40 * n),
      eqsym: false,
      Nztotal: 78 * n,
      Nl0: 2,
      Nb: 1,
      Nl1: 1,
      rbox1: 4.5,
      zbox1: 1,
      Nrbox1: 24 * n,
      Nzbox1: 25 * n,
    });
    expect(Math.log2((await solve(boxes(1))).error / (await solve(boxes(2))).error)).toBeGreaterThan(3.5);
  });

  test('takes no more cycles for more points, and few more for odd counts, many levels or long cells', async () => {
    const { cycles } = await solve(square(8, 32));
    expect((await solve(square(8, 256))).cycles).toBeLessThanOrEqual(cycles + 3);
    // An odd count halves to a grid with another edge.
    expect((await solve(square(8, 211))).cycles).toBeLessThanOrEqual(1.5 * cycles);
    expect((await solve({ ...square(256, 32), Nl0: 7 })).cycles).toBeLessThanOrEqual(2 * cycles);
    expect((await solve({ ...square(8, 32), dz0: 1 / 16, Nztotal: 128 })).cycles).toBeLessThanOrEqual(3 * cycles);
  });
});

describe('a linear problem', () => {
  const unknown = e.field('u');
  const u = e.valueOf(unknown);
  const linear = scalar`${flatInverse}^ij ${secondPartial(u)}_ij + ${gaussian} (1 - ${u})`;
  const { grids } = setUpWith({ dtfac: 0.1, ...square(8, 32), Nl0: 1 });
  const kernelsOf = (residual: Expr) =>
    ellipticKernels({ unknowns: [unknown], residuals: [residual] }, grids, 4, 6, discretisation({ order: 4 }));

  test('is told from a nonlinear one', () => {
    const residuals = [linear, e.add(linear, e.square(u)), e.add(linear, e.square(e.operate('z', unknown)))];
    expect(residuals.map((residual) => kernelsOf(residual).isLinear)).toEqual([true, false, false]);
  });

  test('has the same solution and ghost zones, to the bit, if it is linearised anew at every step', async () => {
    const kernels = await compileWasm(kernelsOf(linear));
    const [once, always] = [true, false].map((isLinear) => {
      const strips = grids.map((grid) => new Strip(grid, soloTeam, 3, {}));
      const solver = new EllipticSolver(strips, { ...kernels, isLinear }, { components: 1, stencilWidth: 6 });
      const outcome = solver.solve({ tolerance: 1e-11, mostCycles: 100 });
      return { outcome, values: strips.map((strip) => everything(strip, solver.unknowns.on(strip))) };
    });
    expect(once.outcome.hasConverged).toBe(true);
    expect(once).toEqual(always);
  });
});
