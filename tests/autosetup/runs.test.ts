import { expect, it } from 'vitest';
import { Folder } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { scalable } from './support.js';

const draft = { autosetup: 'draft', directory: 'out' };

async function ran(folder: Folder, settings: Settings, flags: string[] = []) {
  const ending = await folder
    .write('run.par', { ...draft, ...settings })
    .command(['run.par', '--workers', '1', ...flags]);
  expect(ending.code, ending.stderr).toBe(0);
  return ending;
}

it('says what it chose, and writes a file that gives the same bytes', async () => {
  const folder = new Folder();
  const settings = { idata: 'scalarpulse', scalar_a0: 0.05, 'array twice': '2*scalar_phi', outvars1D: 'twice' };
  const { stdout } = await ran(folder, settings, ['--set', 'scalar_sz0=1.2', '--set', 'directory=first # one']);
  expect(stdout).toMatch(/^autosetup = draft has chosen:\n.*scalar field.\n +mattertype = scalar\n[^]*\nDuration /);
  const { results, health } = folder.record('first # one');
  expect(health?.verdict).toBe('sound');
  expect(results.energy_matter / results.mass_ADM_Vol).toBeCloseTo(1, 1);

  const text = folder.read('first # one/autosetup.par');
  expect(text).not.toMatch(/^autosetup/m);
  const again = await folder.write('plain.par', text).command(['plain.par', '--set', 'directory=second']);
  expect(again.stdout).not.toContain('has chosen');
  expect(Object.keys(folder.data('second'))).toContain('twice_b0l0.rl');
  expect(folder.data('second')).toEqual(folder.data('first # one'));
});

it('keeps its choices when it is resumed, whatever the file would now get', async () => {
  const folder = new Folder();
  const hole = { idata: 'schwarzschild', tfinal: 4 };
  await ran(folder, hole);
  const [{ parameters }, written] = [folder.record(), folder.read('out/autosetup.par')];
  const { stderr } = await ran(folder, { ...hole, autosetup: 'fine', tfinal: 30 }, ['--resume']);
  expect(stderr).toMatch(/autosetup = fine has no effect/);
  expect(stderr).toMatch(/the edge stays at 2\d.* before tfinal = 30/);
  expect(folder.record().parameters).toEqual({ ...parameters, tfinal: 30 });
  expect(folder.read('out/autosetup.par')).toBe(written);

  await folder.write('plain.par', written).command(['plain.par', '--set', 'tfinal=30', '--set', 'directory=whole']);
  expect(folder.data()).toEqual(folder.data('whole'));

  const checkpointfile = `out/${folder.list('out').findLast((name) => name.startsWith('checkpoint_t=3'))}`;
  await ran(folder, { idata: 'checkpoint', checkpointfile, directory: 'next', Nt: 2 });
  expect(folder.record('next').results.ah_mass_SP).toBeCloseTo(1, 3);
});

// The known values are the published ADM masses.
it.each([
  ['a charged hole', 'ah_mass_SP', 1],
  ['a Brill wave', 'energy_psi4_infinity', 0.03393],
  ['a star', 'mass_TK', 0.61032],
])('gives the same results for %s in any units', async (name, result, known) => {
  const folder = new Folder();
  const figures = [];
  for (const L of [1, 1000, 0.001]) {
    await ran(folder, { ...scalable(L)[name], ...(name === 'a charged hole' && { tfinal: 10 * L }) });
    const { results, health, steps } = folder.record();
    figures.push({ value: results[result] / L, steps, verdict: health?.verdict });
  }
  expect(Math.abs(figures[0].value / known - 1)).toBeLessThan(0.02);
  for (const each of figures)
    expect(each).toEqual({ value: expect.closeTo(figures[0].value, 6), steps: figures[0].steps, verdict: 'sound' });
});

it('follows a collapse without refining the puncture, and drops levels afterwards', async () => {
  const folder = new Folder();
  await ran(folder, { idata: 'scalarpulse', scalar_a0: 0.45 });
  const { results, parameters, health } = folder.record();
  expect(health?.verdict).toBe('sound');
  expect(results.ah_mass_SP).toBeGreaterThan(results.mass_ADM_Vol / 2);
  expect((results.ah_mass_SP + results.energy_matter) / results.mass_ADM_Vol).toBeCloseTo(1, 2);
  expect(results.most_levels).toBeLessThan(parameters.Nl0max);
  expect(folder.series('out/levels.tl').at(-1)![1]).toBeLessThan(results.most_levels);
});

it('takes a strong Brill wave to its published horizon', async () => {
  const folder = new Folder();
  await ran(folder, { idata: 'BrillWave', brill_a0: 8 });
  // Hilditch, Weyhausen and Brügmann (2016).
  expect(Math.abs(folder.record().results.ah_mass_SP / 1.7 - 1)).toBeLessThan(0.02);
  // The constraints are still watched outside the new horizon, against the terms that are left there.
  const checks = folder.record().health!.checks.map(({ check }) => check);
  expect([checks.includes('constraints'), checks.includes('late_constraints')]).toEqual([true, false]);
});

it('is doubtful if a setting of the file damps the pulse away', async () => {
  const folder = new Folder();
  await ran(folder, { idata: 'scalarpulse', scalar_a0: 0.01, scalardiss: 0.3, Nl0: 2, dr0: 1.2, Nrtotal: 20 });
  const { results, health } = folder.record();
  const { figure } = health!.reasons.find(({ check }) => check === 'energy_loss')!;
  // A weak pulse has the energy 3/2 (π/2)^(3/2) a².
  expect(figure).toBeCloseTo(1 - results.energy_matter / (1.5 * (Math.PI / 2) ** 1.5 * 1e-4), 1);
});

it('measures waves through steps that end early', async () => {
  const folder = new Folder();
  await ran(folder, { idata: 'BrillWave', brill_a0: -1.15, savetimestep: true });
  const steps = folder.series('out/dt0.tl').map(([, dt]) => dt);
  expect(Math.min(...steps)).toBeLessThan(0.8 * Math.max(...steps));
  const { results } = folder.record();
  expect(results.energy_psi4_infinity / results.mass_ADM_Vol).toBeCloseTo(1, 2);
});

it('is doubtful if it ends while matter is crossing the spheres', async () => {
  const folder = new Folder();
  await ran(folder, { idata: 'scalarpulse', scalar_a0: 0.01, tfinal: 8, wave_extract: true });
  expect(folder.record().health!.reasons.map(({ check }) => check)).toEqual(['matter_spheres']);
});
