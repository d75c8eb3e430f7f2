import { expect, test } from 'vitest';
import type { SavedWaves } from '../../src/diagnostics/waves/recorder.js';
import { Folder, tiny } from '../support/command.js';
import { square } from '../support/scenarios.js';
import { simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const field = { mattertype: 'scalar', spacetime: 'background', wave_extract: true, wavextract_every: 1 };

async function started(settings: Settings) {
  const run = await simulate({ ...field, ...settings }, ['alpha']);
  const outflow = (radius: number) => (run.simulation.analysisState().waves as SavedWaves)[`matter at ${radius}`]!;
  return { ...run, outflow };
}

test('matter carries the energy of an exact flat-space wave through each sphere', async () => {
  const { simulation, perturb, outflow, reporter } = await started({ ...square(8, 56), rad1: 1.5, rad2: 4 });
  perturb((name, r, z) => (name === 'scalar_phi' ? Math.exp(-r * r - z * z) : 0));
  for (; simulation.clock.time < 7.5; simulation.advance()) simulation.record();
  // All that lay inside a sphere leaves it: the integral of |∇φ|² / 2.
  const inside = (R: number, dR = 1e-3) =>
    Array.from({ length: R / dR }, (_, n) => (n + 0.5) * dR).reduce(
      (sum, x) => sum + 8 * Math.PI * x ** 4 * Math.exp(-2 * x * x) * dR,
      0,
    );
  for (const radius of [1.5, 4]) expect(outflow(radius).energy / inside(radius)).toBeCloseTo(1, 2);
  expect(reporter.results.energy_matter).toBe(outflow(4).energy);
});

test('the flux counts the lapse, the shift and the area', async () => {
  const hole = { idata: 'KerrSchild', ilapse: 'KerrSchild', ishift: 'KerrSchild', shift: 'static' };
  const { simulation, perturb, outflow } = await started({ ...square(6, 48), ...hole, rad1: 4 });
  const [R, slope, Pi] = [4, 0.3, 0.7];
  perturb((name, r, z) => (name === 'scalar_phi' ? slope * Math.hypot(r, z) : name === 'scalar_pi' ? Pi : 0));
  simulation.record();
  // In these coordinates √(-g) = 1, g^tR = 2M / R and g^RR = 1 - 2M / R, and T^R_t = ∂^R φ ∂t φ.
  const dtPhi = Pi / Math.sqrt(1 + 2 / R) + (slope * 2) / (R + 2);
  const exact = -4 * Math.PI * R * R * dtPhi * ((2 / R) * dtPhi + (1 - 2 / R) * slope);
  expect(outflow(R).samples[0].power / exact).toBeCloseTo(1, 5);
});

test('a resumed run carries the energies on, and run.json has them', async () => {
  const folder = new Folder();
  const settings = {
    ...{ ...tiny, Nrtotal: 16, Nt: 10, checkpoint: true, mattertype: 'scalar', idata: 'scalarpulse', scalar_a0: 0.05 },
    ...{ wave_extract: true, wavextract_method: 'weyl', wavextract_every: 1, rad1: 2, rad2: 1.6 },
  };
  await folder.run({ ...settings, directory: 'whole' });
  await folder.run({ ...settings, Nt: 7 });
  await folder.run(settings, ['--resume', '--workers', '2']);
  expect(folder.data()).toEqual(folder.data('whole'));
  const [matter, waves] = ['matter', 'psi4'].map((source) => folder.series(`out/energy_${source}.tl`));
  const { energy_matter, energy_psi4 } = folder.record().results!;
  expect(energy_matter / matter[10][1]).toBeCloseTo(1, 7);
  expect(energy_psi4 / waves[10][1]).toBeCloseTo(1, 7);
});
