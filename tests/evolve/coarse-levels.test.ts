/** The two things that let a base grid be very coarse: damping that falls off, and steps that end early. */
import { describe, expect, it } from 'vitest';
import { Folder } from '../support/command.js';
import { setUpWith, simulate } from '../support/simulate.js';

const scheme = { eqsym: true, integrator: 'rk4', order: 'four' };

describe('dampingradius', () => {
  // With no coupling, ∂t β = -η β at each point.
  const shift = { shift: 'Gammadriver1', drivercsi: 0, ishift: 'torus', shiftpert: 'gauss', shift_a0: 1e-6 };
  const grid = { ...scheme, dr0: 1, dz0: 1, Nrtotal: 16, Nztotal: 16, shift_sr0: 8, shift_sz0: 8 };

  it('divides a rate by √(1 + R² / R0²)', async () => {
    const run = await simulate({ ...grid, ...shift, dtfac: 0.05, drivereta: 2, dampingradius: 3 }, ['beta_r']);
    const before = run.read('beta_r');
    run.evolveTo(1);
    for (const [n, { r, z, value }] of run.read('beta_r').entries())
      expect(value / before[n].value).toBeCloseTo(Math.exp(-2 / Math.hypot(1, r / 3, z / 3)), 5);
  });

  it('makes any rate stable', async () => {
    const settings = { ...grid, ...shift, dtfac: 0.4, drivereta: 100 };
    expect(setUpWith(settings).warnings.join()).toMatch(/drivereta = 100 damps faster .* or set dampingradius/);
    expect(setUpWith({ ...settings, dampingradius: 50 }).warnings).toEqual([]);
    const run = await simulate({ ...settings, dampingradius: 50 }, ['beta_r']);
    run.evolveTo(8);
    expect(Math.max(...run.read('beta_r').map(({ value }) => Math.abs(value)))).toBeLessThan(1e-10);
  });
});

describe('adjustwithin', () => {
  // A shell in the lapse falls on the origin, where the lapse, and so the speed of every signal, rises by half.
  const shell = { ilapse: 'shell', lapsepert: 'gauss', lapse_a0: -0.12, lapse_r0: 3, lapse_z0: 3, slicing: 'harmonic' };
  const grids = { ...scheme, dr0: 3.2, dz0: 3.2, Nrtotal: 32, Nztotal: 32, Nl0: 5, tfinal: 5, directory: 'out' };
  const settings = { ...shell, ...grids, dtfac: 0.45, watchevery: 1, savetimestep: true, outvars2D: '""' };
  const adjusted = { ...settings, adjuststep: true, adjustwithin: true };

  it('ends steps early, with no loss of accuracy', async () => {
    const folder = new Folder();
    await folder.run({ ...settings, dtfac: 0.1, directory: 'fixed' });
    expect((await folder.run(adjusted)).code).toBe(0);
    const steps = folder.series('out/dt0.tl');
    expect(Math.min(...steps.map(([, dt]) => dt))).toBeLessThan(0.3 * steps[0][1]);
    steps.slice(1).forEach(([time], n) => expect(time).toBeCloseTo(steps[n][0] + steps[n][1], 6));

    const reference = folder.series('fixed/alpha_central.tl');
    const errors = folder.series('out/alpha_central.tl').flatMap(([tau, alpha]) => {
      const n = reference.findIndex(([each]) => each > tau);
      if (n < 1) return [];
      const [[t0, a0], [t1, a1]] = reference.slice(n - 1, n + 1);
      return [Math.abs(alpha - a0 - ((a1 - a0) * (tau - t0)) / (t1 - t0))];
    });
    expect(errors.length).toBeGreaterThan(100);
    expect(Math.max(...errors)).toBeLessThan(1e-3);
  });

  it('does not let two readings of a wave at nearly one time spoil its energy', async () => {
    const wave = { idata: 'testgw', teukolsky_a0: 1e-5, wave_extract: true, wavextract_method: 'weyl', rad1: 4 };
    const grid = { ...scheme, dr0: 0.25, dz0: 0.25, Nrtotal: 32, Nztotal: 32, dtfac: 0.4, Nt: 70 };
    async function energy(isReadTwice: boolean) {
      const { simulation, results } = await simulate({ ...wave, ...grid }, ['alpha']);
      for (simulation.record(); !simulation.outcome; simulation.record()) {
        const { clock } = simulation;
        simulation.clock = { ...clock, time: clock.time * (1 + 4 * Number.EPSILON) };
        if (isReadTwice) simulation.record();
        simulation.clock = clock;
        simulation.advance();
      }
      return results.energy_psi4_infinity;
    }
    expect((await energy(true)) / (await energy(false))).toBeCloseTo(1, 9);
  });

  it('gives the same bytes on two workers, and across a resume', async () => {
    const folder = new Folder();
    await folder.run({ ...adjusted, directory: 'whole' }, ['--workers', '1']);
    await folder.run({ ...adjusted, tfinal: 3, checkpoint: true }, ['--workers', '2']);
    await folder.run({ ...adjusted, checkpoint: true }, ['--workers', '2', '--resume']);
    expect(folder.data()).toEqual(folder.data('whole'));
  });
});
