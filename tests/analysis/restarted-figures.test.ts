import { expect, test } from 'vitest';
import { Folder } from '../support/command.js';
import { puncture, square } from '../support/scenarios.js';
import { simulate } from '../support/simulate.js';

const fromCheckpoint = (time: string) => ({
  idata: 'checkpoint',
  checkpointfile: `out/checkpoint_t=${time}`,
  directory: 'next',
});

test.each([0.6, 0.9])('the ADM mass of a hole of charge %f counts the field beyond the grid', async (BH1charge) => {
  const hole = { idata: 'ReissnerNordstrom', mattertype: 'electric', BH1charge, mass_ADM_Vol: true };
  const { results } = await simulate({ ...square(12, 48), ...hole, Nl0: 2 }, ['alpha']);
  expect(results.mass_ADM_Vol).toBeCloseTo(1, 3);
});

test('a restart has the ADM mass of a boosted hole, and the warning about its damping', async () => {
  const folder = new Folder();
  const common = { ...square(32, 24), ...puncture, eqsym: false, Nztotal: 46, Nl0: 3, Nt: 0, mass_ADM_Vol: true };
  await folder.run({ ...common, idata: 'BowenYork', BH1momentum: 0.5, directory: 'out' });
  const { stderr } = await folder.run({ ...common, ...fromCheckpoint('0.0000'), Nt: 1, formulation: 'ccz4' });
  expect(folder.record('next').results.mass_ADM_Vol).toBeCloseTo(folder.record().results.mass_ADM_Vol, 10);
  expect(stderr).toMatch(/ccz4 lets the mass of a black hole drift/);
});

test('a sphere that a restart adds is left out of the energies', async () => {
  const folder = new Folder();
  const wave = {
    ...square(10, 30),
    wave_extract: true,
    wavextract_method: 'weyl',
    wavextract_every: 1,
    rad1: 3,
    rad2: 4,
  };
  await folder.run({ ...wave, idata: 'testgw', teukolsky_a0: 1e-4, Nt: 48, checkpoint: true, directory: 'out' });
  await folder.run({ ...wave, ...fromCheckpoint('8.0000'), Nt: 12, rad3: 5 });
  for (const name of ['energy_psi4', 'energy_psi4_infinity'])
    expect(folder.record('next').results[name] / folder.record().results[name], name).toBeCloseTo(1, 1);
});

test('a restart in the middle of a wave says that its energy and its mass were not followed from the start', async () => {
  const folder = new Folder();
  const wave = { ...square(10, 30), idata: 'BrillWave', brill_a0: 1, dtfac: 0.25, Nt: 36 };
  await folder.run({ ...wave, checkpoint: true, directory: 'out' });
  const added = { wave_extract: true, wavextract_method: 'weyl', rad1: 3, mass_ADM_Vol: true };
  const { stderr } = await folder.run({ ...wave, ...fromCheckpoint('3.0000'), ...added });
  expect(stderr).toMatch(/^warning: the radiated energy counts from the restart at t = 3\./m);
  expect(stderr).toMatch(/^note: the checkpoint holds no first value of mass_ADM_Vol/m);
  expect(stderr).not.toMatch(/Hamiltonian constraint|edge further out/);
});

test('boson_L stays idle in a restart of a field that does not wind', async () => {
  const folder = new Folder();
  const field = {
    ...square(6, 12),
    mattertype: 'complex',
    complexmethod: 'first',
    boson_L: 1,
    Nt: 0,
    outvars0D: 'complex_phiR',
  };
  await folder.run({ ...field, idata: 'complexpulse', complexR_a0: 0.01, directory: 'out' });
  const { stderr } = await folder.run({ ...field, ...fromCheckpoint('0.0000') });
  expect(stderr).toMatch(/note: boson_L has no effect, since .* holds no rotating star/);
  expect(folder.series('next/complex_phiR_b0l0_max.tl')).toEqual(folder.series('out/complex_phiR_b0l0_max.tl'));
});
