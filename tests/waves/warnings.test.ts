import { expect, test } from 'vitest';
import { estimateFrom } from '../../src/diagnostics/waves/estimate.js';
import { puncture, square } from '../support/scenarios.js';
import { brill, exactWave, finish, teukolsky } from './support.js';

const linear = { ...teukolsky, wavextract_method: 'weyl', dtfac: 0.4 };

test('an energy above the ADM mass is called so without mass_ADM_Vol, and the better method is named', async () => {
  const { warnings } = await finish({ ...brill, ...square(12, 48), rad1: 6, rad2: 0, tfinal: 11 }, 'mixed');
  expect(warnings.join('\n')).toMatch(/^warning: the methods disagree, with energy_moncrief.*energy_psi4_infinity = /m);
  expect(warnings.join('\n')).toMatch(/^warning: energy_moncrief_infinity = .* more than the ADM mass, 3\.[345]\de-2/m);
});

test('a run that ends in the middle of the wave says so, and its error covers the rest', async () => {
  const { results, warnings } = await finish({ ...brill, ...square(8, 40), tfinal: 3.5 });
  expect(warnings).toEqual([
    expect.stringMatching(/^warning: waves are still crossing R = 4, .* Run for longer\.$/),
    expect.stringMatching(/momentum constraint is broken/),
  ]);
  expect(results.energy_psi4_infinity).toBeLessThan(0.01);
  expect(results.energy_psi4_infinity + results.energy_psi4_infinity_error).toBeGreaterThan(0.0335);
});

test('one that ends before the wave reaches the largest sphere takes the figure from the smaller', async () => {
  const { results, warnings } = await finish({ ...square(10, 56), ...linear, rad1: 4, rad2: 8, tfinal: 7.5 }, 'mixed');
  expect(warnings).toEqual([expect.stringMatching(/yet to cross R = 8, .* Trust energy_psi4_infinity .* R = 4\.$/)]);
  expect(results.energy_psi4_infinity / exactWave.energy).toBeCloseTo(1, 1);
});

test('a sphere on so coarse a grid that the wave never gets there is passed over, with a warning', async () => {
  const { results, warnings } = await finish(
    { ...square(48, 32), Nl0: 3, ...linear, rad1: 4, rad2: 25, tfinal: 36 },
    'mixed',
  );
  expect(results.energy_psi4 / exactWave.energy).toBeLessThan(0.1);
  expect(warnings).toEqual([expect.stringMatching(/the spheres disagree: .* at R = 25 .* from R = 4\.$/)]);
  // The coarse levels send a tenth of the wave back, to cross the small sphere again.
  expect(Math.abs(results.energy_psi4_infinity / exactWave.energy - 1)).toBeLessThan(0.12);
});

test('matter that falls in is not passed off as radiated', async () => {
  const shell = { mattertype: 'scalar', idata: 'scalarpulse', scalar_a0: 1e-3, scalar_r0: 5, scalar_z0: 5 };
  const { warnings } = await finish({ ...square(10, 32), ...shell, rad1: 3, tfinal: 4 });
  expect(warnings).toEqual([
    // The shell is only three cells wide.
    expect.stringMatching(/momentum constraint is broken/),
    expect.stringMatching(/^warning: energy_matter = -.* is negative/),
  ]);
});

test('the noise about a lone hole gets no warning', async () => {
  const hole = { ...puncture, idata: 'BrillLindquist', Nl0: 4, dtfac: 0.4, tfinal: 30 };
  const { warnings } = await finish(
    { ...square(48, 24), ...hole, wavextract_method: 'both', rad1: 10, rad2: 15 },
    'mixed',
  );
  expect(warnings).toEqual([expect.stringMatching(/^note: no wave above the noise/)]);
});

test('matter on a fixed background that has yet to reach a sphere gets no warning', async () => {
  const pulse = { mattertype: 'scalar', idata: 'scalarpulse', scalar_a0: 1e-2, spacetime: 'background' };
  const { warnings } = await finish({
    ...square(12, 48),
    ...pulse,
    wavextract_method: 'none',
    rad1: 8,
    rad2: 10,
    tfinal: 1,
  });
  expect(warnings).toEqual([]);
});

test('the kinetic energy of a moving hole is not counted as an error of the waves', async () => {
  const hole = { ...puncture, idata: 'BowenYork', BH1momentum: 0.2, ahfind: true, ahmethod: 'spectral' };
  const grid = { ...square(64, 32), eqsym: false, Nztotal: 62, Nl0: 5 };
  const { simulation } = await finish({ ...grid, ...hole, wavextract_method: 'weyl', rad1: 20, rad2: 0, Nt: 0 });
  const { admMomentum } = simulation.analysisState().waves as { admMomentum: number };
  expect(admMomentum).toBeCloseTo(0.2, 4);

  const sphere = { radius: 20, radiation: simulation.analysisState().waves['psi4 at 20'] };
  const known = { order: 4, admMass: Math.hypot(1, 0.2), remnantMass: 1 };
  expect(estimateFrom([sphere], { ...known, admMomentum }).imbalance).toBe(0);
  expect(estimateFrom([sphere], known).imbalance).toBeGreaterThan(0.018);
});

test.each([0.1, 0.3])('the error covers what a dissipation of %d takes from a wave', async (geodiss) => {
  const { results } = await finish(
    { ...square(12, 72), ...linear, dtfac: 0.2, geodiss, rad1: 8, rad2: 0, tfinal: 12 },
    'mixed',
  );
  const loss = exactWave.energy - results.energy_psi4_infinity;
  expect(loss / exactWave.energy).toBeGreaterThan(geodiss / 3);
  expect(results.energy_psi4_infinity_error).toBeGreaterThan(loss);
  expect(results.energy_psi4_infinity_error).toBeLessThan(4 * loss);
});
