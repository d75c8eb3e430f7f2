import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { Folder } from '../support/command.js';

/** What release 0.1.0 wrote from the settings below by step 37, when the pulse is halfway through the spheres. */
const archive = fileURLToPath(new URL('../fixtures/waves-0.1.0.tar.gz', import.meta.url));

const settings = {
  eqsym: true,
  dr0: 0.3,
  dz0: 0.3,
  Nrtotal: 24,
  Nztotal: 24,
  dtfac: 0.4,
  integrator: 'rk4',
  order: 'four',
  mattertype: 'electric',
  idata: 'electricpulse',
  electric_a0: 0.05,
  wave_extract: true,
  wavextract_method: 'both',
  wavextract_every: 2,
  rad1: 4,
  rad2: 5,
  outvars0D: '""',
  outvars1D: '""',
  outvars2D: '""',
  Nt: 80,
  directory: 'out',
};

test('the waves in a checkpoint of release 0.1.0 are carried on', async () => {
  const folder = new Folder();
  execFileSync('tar', ['xzf', archive], { cwd: folder.root });
  const { code, stderr } = await folder.run(settings, ['--resume']);
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/note: the radiated energies go on from those of release 0.1.0/);
  await folder.run({ ...settings, directory: 'whole' });
  const ratio = (key: string) => folder.record().results[key] / folder.record('whole').results[key];
  // That release dissipated E^φ by another stencil, which on this coarse grid is worth 1% of the energy.
  expect(Math.abs(ratio('energy_matter') - 1)).toBeLessThan(0.02);
  expect(Math.abs(ratio('energy_phi2_infinity') - 1)).toBeLessThan(0.02);
  // This grid barely resolves the gravitational waves, which are of second order.
  expect(Math.abs(ratio('energy_psi4') - 1)).toBeLessThan(0.15);
});
