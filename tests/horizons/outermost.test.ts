import { describe, expect, test } from 'vitest';
import type { Params } from '../support/table.js';
import { nested, searching, smallHoleAt } from '../support/horizons.js';
import { exactFields, finderOn } from './exact-fields.js';
import { commonArea, ownArea } from './exact-horizons.js';
import type { Hole } from './exact-horizons.js';

/** A hole of mass 1 at `z`, and one `ratio` times lighter at a signed distance from it. */
const pair = (ratio: number, distance: number, z = 0): [Hole, Hole] => [
  { mass: 1, z },
  { mass: 1 / ratio, z: z + distance },
];

/** By both methods. */
function areasOf(holes: readonly Hole[], settings: Partial<Params> = {}, index = 0): number[] {
  const { searches } = finderOn(exactFields(holes), settings).finder.search();
  return searches
    .filter((search) => search.index === index)
    .map(({ finding }) => (typeof finding === 'string' ? 0 : finding.area));
}

function expectBoth(areas: number[], exact: number, tolerance = 1e-6) {
  expect(exact).toBeGreaterThan(0);
  expect(areas).toHaveLength(2);
  for (const area of areas) expect(Math.abs(area / exact - 1)).toBeLessThan(tolerance);
}

test('the independent integration gives the published areas', () => {
  // Thornburg, Class. Quantum Grav. 21, 743 (2004), Table 2: the last one is at 2 × 0.76619745.
  expect(commonArea(pair(1, 2 * 0.766197))).toBeCloseTo(196.407951, 4);
  expect(commonArea(pair(1, 2 * 0.766198))).toBe(0);
  expect(commonArea([{ mass: 2, z: 1 }])).toBeCloseTo(64 * Math.PI, 4);
});

// The last separations with a common horizon come from bisection with `commonArea`.
describe.each([
  { ratio: 1, last: 1.532394 },
  { ratio: 2, last: 1.119948 },
  { ratio: 5, last: 0.816962 },
  { ratio: 20, last: 0.612278 },
  { ratio: 35, last: 0.572923 },
  { ratio: 100, last: 0.531785 },
])('at a mass ratio of $ratio', ({ ratio, last }) => {
  test.each([0.7, 0.99, 0.9999])('the common horizon is found at %d of the last separation', (share) => {
    const exact = commonArea(pair(ratio, share * last));
    expectBoth(areasOf(pair(ratio, share * last)), exact);
    expectBoth(areasOf(pair(ratio, -share * last, 2.3)), exact);
  });

  test('each hole has its own just beyond that, and there is no common one', () => {
    const [large, small] = pair(ratio, -1.0001 * last, 0.8);
    expect(commonArea([large, small])).toBe(0);
    const { searches } = finderOn(exactFields([large, small]), {
      N_ah: 3,
      z_ah1: large.z,
      z_ah2: small.z,
    }).finder.search();
    const areas = searches.map(({ finding }) => (typeof finding === 'string' ? 0 : finding.area));
    expect(areas.slice(0, 2)).toEqual([0, 0]);
    expectBoth(areas.slice(2, 4), ownArea(large, small));
    expectBoth(areas.slice(4), ownArea(small, large));
  });
});

test('under eqsym, a large hole between two small ones gives way to the horizon about all three', () => {
  const holes = [...pair(100, 0.5315), { mass: 0.01, z: -0.5315 }];
  expectBoth(areasOf(holes, { eqsym: true }), commonArea(holes));
});

test('with no horizon about all four holes, that about the inner two is the outermost', () => {
  const inner = [0.3, -0.3].map((z) => ({ mass: 0.5, z }));
  const holes = [...inner, ...[5, -5].map((z) => ({ mass: 0.001, z }))];
  // The light holes add 2e-4 to ψ, which is a change of scale.
  expectBoth(areasOf(holes, { eqsym: true }), commonArea(inner), 1e-3);
});

test('a hole whose own horizon is being tracked gives way to a common one', () => {
  const before = finderOn(exactFields(pair(20, 0.62)), {});
  before.finder.search();
  expect(before.finder.tracks[0].modes).toBeDefined();
  const { searches } = finderOn(exactFields(pair(20, 0.61)), {}, before.finder.tracks).finder.search();
  for (const { finding } of searches) expect(finding).toMatchObject({ area: expect.closeTo(55.344209, 4) });
});

describe('on grids', () => {
  test.each([
    [
      'fixed levels',
      0.61,
      { ...smallHoleAt(0.61, 0.05, 0), ...nested(4, 0.008, false), Nb: 0, Nrtotal: 100, Nztotal: 200 },
    ],
    ['a box about the small hole', 0.608, smallHoleAt(0.608, 0.05, 7)],
  ])('masses 1 and 0.05 have their common horizon on %s', async (_, distance, settings) => {
    const { found, warnings } = await searching(settings);
    expectBoth(found('area'), commonArea(pair(20, distance)));
    expect(warnings).toEqual([]);
  });

  test('so have masses 1 and 0.01, with the small hole below', async () => {
    const { found, warnings } = await searching(smallHoleAt(-0.531, 0.01, 9));
    expectBoth(found('area'), commonArea(pair(100, 0.531)));
    expect(warnings).toEqual([]);
  });
});
