/** Horizon 0 of two holes of which neither is at the origin, and what is said of it. */
import { describe, expect, test } from 'vitest';
import { doubtsAbout } from '../../src/diagnostics/horizons/doubts.js';
import type { Params } from '../support/table.js';
import { nested, searching } from '../support/horizons.js';
import { exactFields, finderOn } from './exact-fields.js';
import { commonArea, ownArea } from './exact-horizons.js';
import type { Hole } from './exact-horizons.js';

function outcomeOf(holes: readonly Hole[], settings: Partial<Params> = {}) {
  const { finder, params } = finderOn(exactFields(holes), settings);
  const outcome = finder.search();
  return {
    areas: outcome.searches.map(({ finding }) => (typeof finding === 'string' ? 0 : finding.area)),
    said: doubtsAbout(params, outcome, { present: [], firstSpins: {}, mostCells: {} }).flatMap(({ label, message }) =>
      message ? `${label}: ${message}` : [],
    ),
  };
}

const only = (pattern: RegExp): unknown[] => [expect.stringMatching(pattern)];

describe.each([0.75, -1.5])('with the larger hole at z = %d', (z) => {
  const pair = (mass: number, distance: number): [Hole, Hole] => [
    { mass: 1, z },
    { mass, z: z - distance },
  ];
  /** One grid, of spacing 1/16. */
  const onGrid = ([large, small]: readonly Hole[]) =>
    searching({
      ...nested(1, 1 / 16, false),
      ...{ idata: 'BrillLindquist', N_BH: 2, BH1mass: large.mass, BH1Z: large.z, BH2mass: small.mass, BH2Z: small.z },
    });

  test('resolved separate holes give zero and a note', () => {
    expect(commonArea(pair(0.5, 1.5))).toBe(0);
    expect(outcomeOf(pair(0.5, 1.5))).toEqual({ areas: [0, 0], said: only(/^note: the holes have no common horizon/) });
  });

  test('so do holes of which one is 2.5 cells in radius', async () => {
    const { found, warnings } = await onGrid(pair(0.44, 1.25));
    expect([found('area'), warnings]).toEqual([[0, 0], only(/^note: .*the holes have no common horizon/)]);
  });

  test('a hole that the grid hardly shows is left out, with a warning', async () => {
    const holes = pair(0.005, 1);
    const { found, warnings } = await onGrid(holes);
    for (const area of found('area')) expect(area / ownArea(...holes)).toBeCloseTo(1, 4);
    expect(warnings.pop()).toMatch(/Hamiltonian constraint is broken/);
    expect(warnings).toEqual(only(/^warning: .*lies outside.*does not resolve.*may have been missed/));
  });

  test('a hole of 1.4 cells in radius gives zero and a warning', async () => {
    const { found, warnings } = await onGrid(pair(0.25, 1.25));
    expect(found('area')).toEqual([0, 0]);
    expect(warnings).toEqual(only(/^warning: .*no common horizon is found.*does not resolve.*Do not trust/));
  });

  test('a failed search about holes inside a trapped sphere gives a warning, and no note', () => {
    expect(outcomeOf(pair(0.5, 0.2), { ahmethod: 'spectral', ahmaxiter: 1 })).toEqual({
      areas: [0],
      said: only(/^warning: .*not found, although a trapped sphere surrounds the holes/),
    });
  });
});
