import { describe, expect, it } from 'vitest';
import { nested, searching, twoHoles } from '../support/horizons.js';
import { square } from '../support/scenarios.js';
import { between, rms, setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const hole = { idata: 'BowenYork', mass_ADM_Vol: true };
const wide = (eqsym: boolean) => ({ ...nested(7, 1 / 16, eqsym), Nrtotal: 32, Nztotal: eqsym ? 32 : 64 });
const pair = { ...twoHoles(0.75), ...hole, angmom: true, BH1mass: 0.5, BH2mass: 0.5 };
const massOf = async (settings: Settings) => (await simulate(settings, ['psi'])).results.mass_ADM_Vol;

describe('Bowen-York punctures', () => {
  // To second order, M = m + (1 / 16π) ∫ Ā_ij Ā^ij / ψ⁷ dV with the ψ of Schwarzschild.
  it.each<[string, Settings, number]>([
    ['5 P² / 8m', { ...wide(false), BH1momentum: 0.04 }, (5 * 0.04 ** 2) / 8 / 2],
    ['2 J² / 5m³', { ...wide(true), angmom: true, BH1spin: 0.08 }, (2 * 0.08 ** 2) / 5 / 8],
  ])('gain the mass %s', async (_, motion, gain) => {
    const atRest = await massOf({ ...hole, ...motion, BH1mass: 2, BH1momentum: 0, BH1spin: 0 });
    expect(atRest).toBeCloseTo(2, 3);
    expect(((await massOf({ ...hole, ...motion, BH1mass: 2 })) - atRest) / gain).toBeCloseTo(1, 2);
  });

  it('have the same mass with a near edge, beyond which 2% of it lies', async () => {
    const moving = { ...wide(false), ...hole, BH1momentum: 0.7 };
    const [near, far] = [await massOf({ ...moving, dr0: 1, dz0: 1, Nl0: 4 }), await massOf(moving)];
    expect(Math.abs(near / far - 1)).toBeLessThan(5e-4);
  });

  it('meet the constraints at fourth order, with unequal spins and momenta', async () => {
    const arrays = ['ham', 'mom_r', 'mom_z', 'mom_p'];
    const motion = { BH2mass: 0.3, BH1spin: 0.1, BH2spin: -0.05, BH1momentum: -0.2, BH2momentum: 0.1 };
    const runs = await Promise.all(
      [32, 64].map((n) => simulate({ ...square(5, n), eqsym: false, Nztotal: 2 * n, ...pair, ...motion }, arrays)),
    );
    for (const name of arrays) {
      const [coarse, fine] = runs.map((run) => rms(run.read(name).filter(between(2, 4))));
      expect(Math.log2(coarse / fine), name).toBeGreaterThan(3.6);
    }
  });

  it('give the horizon the spin J, and K_zz the sign of a momentum along +z', async () => {
    const grid = { ...nested(3, 1 / 16, false), Nrtotal: 32, Nztotal: 64 };
    const settings = { ...grid, ...hole, angmom: true, BH1mass: 1.5, BH1spin: -0.6, BH1momentum: 0.3 };
    for (const J of (await searching(settings)).found('J')) expect(J).toBeCloseTo(-0.6, 4);
    const { read } = await simulate(settings, ['KB', 'psi']);
    const above = read('KB').findIndex(({ z }) => z > 6);
    const { z, value } = read('KB')[above];
    expect((value * read('psi')[above].value ** 2 * z * z) / (3 * 0.3)).toBeCloseTo(1, 2);
  });

  it('have a mirror image with the same spin and the opposite momentum', async () => {
    const first = { ...square(4, 32), ...pair, BH1spin: 0.1, BH1momentum: -0.2 };
    const both = await massOf({ ...first, BH2spin: 0.1, BH2momentum: 0.2 });
    expect(await massOf({ ...first, N_BH: 1, duplicate_bhs: true })).toBeCloseTo(both, 10);
  });

  it.each<[Settings, RegExp]>([
    [{ ...hole, BH1spin: 0.1 }, /spinning hole needs.*angmom = .true./],
    [{ ...pair, angmom: false, eqsym: false, BH2spin: 0.1 }, /spinning hole needs/],
    [{ ...hole, BH1momentum: 0.1 }, /a single hole must have BH1momentum = 0/],
    [{ ...hole, BH1Z: 1 }, /no equal partner/],
    [{ ...pair, BH1momentum: 0.1, BH2momentum: 0.1 }, /momenta must be opposite/],
    [{ ...pair, BH1spin: 0.1, BH2spin: -0.1 }, /must spin the same way/],
  ])('are refused with %o', (settings, reason) => {
    expect(() => setUpWith({ ...square(4, 32), ...settings })).toThrow(reason);
  });
});

describe('a hole in a Brill wave', () => {
  const distorted = { idata: 'BHBrillWave', mass_ADM_Vol: true, brill_eta0: 1 };
  const deep = { ...nested(11, 1 / 256), Nrtotal: 32, Nztotal: 32 };

  it('is Schwarzschild without the wave, and a weak one changes its mass at first order', async () => {
    // δM = (1 / 8π) ∫ ψ (∂r² + ∂z²) q dV, which by parts is -M a ∫ sin²θ sinθ dθ ∫ g dη / 8, for the Gaussians g.
    const slope = (-(4 / 3) * 2 * Math.sqrt(Math.PI)) / 8;
    const masses = [];
    for (const brill_a0 of [-0.01, 0, 0.01]) masses.push(await massOf({ ...deep, ...distorted, brill_a0 }));
    expect(masses[1]).toBeCloseTo(1, 3);
    expect((masses[2] - masses[0]) / 0.02 / slope).toBeCloseTo(1, 2);
  });

  it('has the masses of a spectral solution, where ψ - M / 2R is negative', async () => {
    const { results, found } = await searching({ ...deep, ...distorted, brill_a0: 1 });
    expect(results.mass_ADM_Vol).toBeCloseTo(0.970781, 3);
    for (const mass of found('mass')) expect(mass).toBeCloseTo(0.681961, 3);
  });

  it('meets the constraint at fourth order', async () => {
    const settings = { ...distorted, brill_a0: 0.3, brill_n: 4, BH1mass: 2 };
    const runs = await Promise.all([48, 96].map((n) => simulate({ ...square(8, n), ...settings }, ['ham'])));
    const [coarse, fine] = runs.map((run) => rms(run.read('ham').filter(between(2, 6))));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(3.6);
  });

  it('is refused when too strong or not smooth, and warns of an unresolved image', async () => {
    const settings = { ...square(8, 64), ...distorted, brill_eta0: 0, brill_a0: -3 };
    await expect(simulate(settings, ['psi'])).rejects.toThrow(/no positive solution/);
    expect(() => setUpWith({ ...settings, brill_n: 3 })).toThrow(/brill_n = 3 must be even/);
    expect(setUpWith(settings).warnings).toEqual([expect.stringMatching(/image inside the throat.*Nl0 = 1 or more/)]);
    expect(setUpWith({ ...settings, Nl0: 1 }).warnings).toEqual([]);
  });
});
