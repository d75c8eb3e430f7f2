import { expect, test } from 'vitest';
import { puncture, square } from '../support/scenarios.js';
import { setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const hole = { ...square(8, 16), Nl0: 2, dtfac: 0.4, ...puncture, drivereta: 2, idata: 'schwarzschild', tfinal: 24 };

const warnedOf = (settings: Settings) => setUpWith({ ...hole, ...settings }).risks.map(({ parameter }) => parameter);

test.each<[Settings, string]>([
  [{ bssnflavor: 'eulerian' }, 'bssnflavor'],
  [{ slicing: '1+log2' }, 'slicing'],
  [{ slicing: 'harmonic', gauge_f: 0.5 }, 'slicing'],
  [{ slicing: 'harmonic', gauge_f: 1, Nl0: 1 }, 'slicing'],
  [{ slicing: 'harmonic', gauge_f: 1, idata: 'kerr', angmom: true, BH1spin: 0.6 }, 'slicing'],
  [{ ilapse: 'isotropic' }, 'ilapse'],
  [{ shiftadvect: false }, 'shiftadvect'],
  [{ shiftafter: 40 }, 'shiftafter'],
  [{ drivercsi: 0.02 }, 'drivercsi'],
  [{ slicing: 'static', ilapse: 'one' }, 'slicing'],
  [{ shift: 'Gammadrivershock2', driveradv: true }, 'shift'],
  [{ shift: 'Gammadrivershock1', drivereta: 0 }, 'shift'],
])('%o is warned about, and a puncture does break down in it', async (gauge, parameter) => {
  expect(warnedOf(gauge)).toEqual([parameter]);
  expect(warnedOf({ ...gauge, idata: 'minkowski' })).toEqual([]);
  const run = await simulate({ ...hole, ...gauge }, ['alpha']);
  expect(() => run.evolveTo(24)).toThrow(`Likely cause: ${parameter} = `);
});

test.each<Settings>([
  { slicing: 'shockavoid2' },
  { slicing: 'harmonic', gauge_f: 1 },
  { slicing: 'harmonic2', gauge_f: 1 },
  { slicing: 'shockavoid', ilapse: 'isotropic' },
  { shiftafter: 5 },
  { slicing: 'harmonic', shift: 'Gammadriver1' },
  { shift: 'Gammadrivershock1', driveradv: true },
])('%o is not warned about, and a puncture lives in it', async (gauge) => {
  expect(warnedOf(gauge)).toEqual([]);
  const run = await simulate({ ...hole, ...gauge }, ['alpha']);
  expect(() => run.evolveTo(24)).not.toThrow();
});

test('a gauge that fails slowly is warned about only in a run that is long for the mass of the hole', () => {
  expect(warnedOf({ shift: 'none' })).toEqual([]);
  expect(warnedOf({ shift: 'none', tfinal: 100 })).toEqual(['shift']);
  expect(warnedOf({ shift: 'none', BH1mass: 0.2 })).toEqual(['shift']);
});

test('driverD0 is warned about where it would hold on to the place that a hole has left', () => {
  const moving = { idata: 'KerrSchild', eqsym: false, Nztotal: 32, BH1velocity: 0.5, driverD0: true, driveradv: true };
  expect(warnedOf(moving)).toEqual([]);
  expect(warnedOf({ ...moving, shift: 'Gammadriver1' })).toEqual(['driverD0']);
  expect(warnedOf({ ...moving, shift: 'Gammadriver1', BH1velocity: 0 })).toEqual([]);
});
