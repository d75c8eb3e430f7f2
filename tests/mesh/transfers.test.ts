import { describe, expect, test } from 'vitest';
import { compile } from '../../src/kernel/compile.js';
import { positionOf } from '../../src/mesh/grid.js';
import { InterGridOperators, interGridKernels } from '../../src/mesh/inter-grid.js';
import { interpolationWidth } from '../../src/mesh/overlap.js';
import { Strip } from '../../src/mesh/strip.js';
import { soloTeam } from '../../src/parallel/team.js';
import { field } from '../../src/symbolic/expr.js';
import { backends } from '../support/native.js';
import { setUpWith } from '../support/simulate.js';

/** Of degree five, which six points interpolate exactly. */
const polynomial = (component: number, r: number, z: number) => (1 + component + r - z / 2) ** 5 + r ** 4 * z;

describe.each(backends)('%s', (backend) => {
  // Widths about a whole number of vectors, and a box whose ghost zones start on odd and on even columns.
  test.each([13, 16, 17, 30, 31])('a box %i points wide is prolonged to and restricted from exactly', async (width) => {
    const { params, grids } = setUpWith({
      ...{ Nrtotal: 40, Nztotal: 30, dr0: 0.1, dz0: 0.1, order: 'four' },
      ...{ Nb: 1, Nl1: 1, rbox1: 2, zbox1: 0.2, Nrbox1: width, Nzbox1: 18 },
    });
    const fields = [field('a'), field('b')];
    const { kernels } = await compile(interGridKernels(params, grids, fields), backend);
    const strips = grids.map((grid) => new Strip(grid, soloTeam, 3, {}));
    const operators = new InterGridOperators(strips, kernels, fields.length, interpolationWidth(params));
    const arrays = new Map(strips.map((strip) => [strip, strip.array(fields.length)]));
    const arrayOf = (strip: Strip) => arrays.get(strip)!;
    function eachPoint(strip: Strip, visit: (at: number, exact: number, column: number, row: number) => void) {
      const { origin, pitch, rowStride } = arrayOf(strip);
      const { r, z } = strip.grid;
      for (const component of [0, 1])
        for (let row = -3; row < z.count + 3; row++)
          for (let column = -3; column < r.count + 3; column++) {
            const exact = polynomial(component, positionOf(r, column), positionOf(z, row));
            visit(origin + row * rowStride + component * pitch + column, exact, column, row);
          }
    }
    const fill = (strip: Strip, value?: number) =>
      eachPoint(strip, (at, exact) => (strip.arena.doubles[at] = value ?? exact));
    /** The points of the regions are exact, and no other has changed. */
    function check(strip: Strip, transfers: typeof prolongations) {
      expect(transfers).not.toHaveLength(0);
      eachPoint(strip, (at, exact, column, row) => {
        const isFilled = transfers.some(
          ({ region }) =>
            column >= region.firstColumn && column < region.endColumn && row >= region.firstRow && row < region.endRow,
        );
        expect(strip.arena.doubles[at]).toBeCloseTo(isFilled ? exact : -7, 9);
      });
    }

    const [coarse, fine] = strips;
    const { prolongations, restrictions } = operators.levels[1];
    fill(coarse);
    fill(fine, -7);
    operators.prolong(1, arrayOf);
    check(fine, prolongations);
    fill(coarse, -7);
    fill(fine);
    operators.restrict(1, arrayOf);
    check(coarse, restrictions);
  });
});
