/** The energy at infinity, against values that are known otherwise. */
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import type { Background } from '../../src/diagnostics/waves/background.js';
import { energyWarnings } from '../../src/diagnostics/waves/energy-warnings.js';
import { estimateFrom } from '../../src/diagnostics/waves/estimate.js';
import { firstRadiation, radiationAfter } from '../../src/diagnostics/waves/radiation.js';
import type { Reading } from '../../src/diagnostics/waves/radiation.js';
import { sourceKinds } from '../../src/diagnostics/waves/sources.js';
import { rowsIn } from '../../src/io/data-file.js';
import { advectedPuncture, square } from '../support/scenarios.js';
import { brill, exactWave, finish, methods, teukolsky } from './support.js';

function expectEnergy(results: Record<string, number>, source: string, exact: number, share: number) {
  const miss = Math.abs(results[`energy_${source}_infinity`] - exact);
  const stated = results[`energy_${source}_infinity_error`];
  expect(miss / exact, source).toBeLessThan(share);
  expect(stated, source).toBeGreaterThan(miss);
  expect(stated / exact, source).toBeLessThan(0.2);
}

/** A step of the base grid is half a period of the waves, and the default `wavextract_every` five times that. */
const nested = { ...square(48, 32), dtfac: 0.4, Nl0: 3, tfinal: 9 };

test('waves shorter than the steps of the base grid have their energy, on one sphere', async () => {
  const { results, warnings } = await finish(
    { ...nested, ...teukolsky, wavextract_method: 'both', rad1: 4.5 },
    'mixed',
  );
  for (const method of methods) expectEnergy(results, method, exactWave.energy, 0.02);
  expect(warnings).toEqual([]);
});

test('so have electromagnetic waves, by both measures', async () => {
  const dipole = { spacetime: 'background', mattertype: 'electric', idata: 'electricpulse', electric_a0: 1e-6 };
  const { results, warnings } = await finish({ ...nested, ...dipole, rad1: 3.5, rad2: 4.5 });
  const exact = Math.sqrt(2 * Math.PI) * 1e-12;
  expectEnergy(results, 'phi2', exact, 0.005);
  expect(results.energy_matter / exact).toBeCloseTo(1, 2);
  expect(warnings).toEqual([]);
});

test('a Brill wave radiates its ADM mass of 0.03393, by both methods', async () => {
  const { results, warnings } = await finish({ ...brill, ...square(24, 48), Nl0: 2 }, 'mixed');
  for (const method of methods) expectEnergy(results, method, 0.03393, 0.02);
  expect(warnings).toEqual([]);
});

const collision = {
  ...advectedPuncture,
  dtfac: 0.4,
  duplicate_bhs: true,
  wavextract_method: 'both',
  rad1: 20,
  rad2: 25,
};

test('holes that fall together from rest', async () => {
  const holes = { idata: 'BrillLindquist', BH1mass: 0.5, BH1Z: 1, Nl0: 6, tfinal: 70 };
  const { results, warnings } = await finish({ ...square(64, 32), ...collision, ...holes }, 'mixed');
  // The ADM mass less the horizon's, between t = 38 and 77, at 1.5 times this resolution.
  for (const method of methods) expectEnergy(results, method, 5.48e-4, 0.05);
  expect(warnings).toEqual([]);
});

test('boosted holes, read at a sphere on which their own field is still strong', () => {
  const kind = sourceKinds.psi4;
  const rows = rowsIn(fileURLToPath(new URL('boosted-holes.txt', import.meta.url)));
  const [first, ...later] = rows.map(([time, arealRadius, pace, ...even]): Reading => {
    const signal = kind.degrees.map((l) => [even[l / 2 - 1] ?? 0, 0] as const);
    const background = { arealRadius, pace, mass: 0.919 } as Background;
    return { time, signal, modes: signal, background, spacing: 0.5 };
  });
  const radiation = later.reduce((before, next) => radiationAfter(before, next, kind, 20), firstRadiation(first, kind));
  const estimateWith = (remnantMass?: number) =>
    estimateFrom([{ radius: 20, radiation }], { order: 4, admMass: 0.91955, remnantMass });
  // The ADM mass less the final horizon's, in the same run.
  const exact = 0.91955 - 0.9048;
  const { energy, error } = estimateWith();
  expectEnergy({ energy_psi4_infinity: energy, energy_psi4_infinity_error: error.energy }, 'psi4', exact, 0.01);

  const warningsWith = (remnantMass: number) => {
    const waves = [{ source: 'psi4', estimate: estimateWith(remnantMass) }] as const;
    return energyWarnings({ waves, matter: [], isOnlyElectromagnetic: false, admMass: 0.91955 });
  };
  expect(warningsWith(0.9048)).toEqual([]);
  expect(warningsWith(0.89)).toEqual([expect.stringMatching(/only rough. It does not add up to the ADM mass/)]);
});
