import { expect, test } from 'vitest';
import { Expansion } from '../../src/diagnostics/horizons/expansion.js';
import { wellsOnAxis } from '../../src/diagnostics/horizons/wells.js';
import { searching } from '../support/horizons.js';
import { advectedPuncture } from '../support/scenarios.js';
import { exactFields, finderOn } from './exact-fields.js';
import { commonArea, ownArea } from './exact-horizons.js';

/** Of a profile of ψ⁻² along the axis. */
function wellsOf(profile: (z: number) => number) {
  const values = new Float64Array(1);
  const source = {
    values,
    dr: values,
    dz: values,
    spacing: 0.01,
    sample: (_: number, z: number) => void (values[0] = profile(z)),
  };
  return wellsOnAxis(new Expansion(source), { r: 10, bottom: -10, top: 10 }, false, []);
}

const dip = (z: number, at: number, depth: number, width: number) => 1 - depth * Math.exp(-(((z - at) / width) ** 2));
const trumpet = (z: number, at: number) => Math.abs(z - at) / (Math.abs(z - at) + 0.5);

test('a ripple between two punctures neither joins nor moves them', () => {
  const wells = wellsOf((z) => trumpet(z, 3.6) * trumpet(z, -3.6) * dip(z, 0, 0.1, 0.5));
  expect(wells).toMatchObject([-3.6, 3.6].map((z) => ({ z: expect.closeTo(z, 3), isPuncture: true })));
});

test('the two minima of a filled hole are one well, which a ripple does not move', () => {
  const wells = wellsOf((z) => dip(z, 1, 0.3, 0.4) * dip(z, 2, 0.3, 0.4) * dip(z, -5, 0.05, 0.5));
  expect(wells).toMatchObject([{ z: expect.closeTo(1.5, 3), isPuncture: false }]);
});

test('two holes keep their numbers when both have moved past one old centre', () => {
  const holes = [
    { mass: 0.2, z: 4 },
    { mass: 1, z: 1.5 },
  ];
  const { finder } = finderOn(exactFields(holes), { N_ah: 3, z_ah1: 1, z_ah2: -1, ahmove: true, ahmethod: 'spectral' });
  const [, first, second] = finder.search().searches;
  expect(first.finding).toMatchObject({ area: expect.closeTo(ownArea(holes[0], holes[1]), 4) });
  expect(second.finding).toMatchObject({ area: expect.closeTo(ownArea(holes[1], holes[0]), 4) });
});

test('a common horizon is found although the centres have stayed behind', () => {
  const holes = [
    { mass: 1, z: 1.2 },
    { mass: 0.25, z: 0.4 },
  ];
  const [common] = finderOn(exactFields(holes), { N_ah: 3, z_ah1: 3, z_ah2: -3, ahmethod: 'spectral' }).finder.search()
    .searches;
  expect(common.finding).toMatchObject({ area: expect.closeTo(commonArea(holes), 4) });
});

test('a centre that has stayed behind does not report the common horizon as its own', () => {
  const holes = [
    { mass: 1, z: 0 },
    { mass: 0.25, z: 0.7 },
  ];
  const { finder } = finderOn(exactFields(holes), { N_ah: 3, z_ah1: 0, z_ah2: 4 });
  for (const { finding } of finder.search().searches.filter(({ index }) => index === 1))
    expect(finding).toMatchObject({ area: expect.closeTo(ownArea(holes[0], holes[1]), 4) });
});

test('boosted holes are never lost, and their common horizon is found when it forms', async () => {
  const run = await searching(
    {
      eqsym: true,
      dr0: 4,
      dz0: 4,
      Nrtotal: 32,
      Nztotal: 32,
      Nl0: 4,
      Nb: 1,
      Nl1: 7,
      Nrbox1: 40,
      Nzbox1: 64,
      movebox1: true,
      zbox1: 6,
      integrator: 'rk4',
      order: 'four',
      dtfac: 0.4,
      ...advectedPuncture,
      idata: 'BowenYork',
      duplicate_bhs: true,
      BH1mass: 0.35,
      BH1Z: 6,
      BH1momentum: -0.3,
      N_ah: 2,
      z_ah1: 6,
      ahmove: true,
    },
    'mixed',
  );
  const [first] = run.found('area', 1);
  while (run.simulation.clock.time < 14) {
    expect(run.found('area', 0)).toEqual([0, 0]);
    run.simulation.advance();
    run.simulation.record();
    for (const area of run.found('area', 1)) expect(Math.abs(area / first - 1)).toBeLessThan(0.005);
  }
  // The area theorem bounds it from below, and the mass of the whole from above: 2 √(m² + P²) with m = 0.38.
  for (const area of run.found('area', 0)) {
    expect(area).toBeGreaterThan(2 * first);
    expect(area).toBeLessThan(16 * Math.PI * 0.97 ** 2);
  }
  expect(run.warnings).toEqual([]);
});
