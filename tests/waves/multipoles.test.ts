import { expect, test } from 'vitest';
import { estimateFrom } from '../../src/diagnostics/waves/estimate.js';
import { waveResults } from '../../src/diagnostics/waves/wave-results.js';
import { square } from '../support/scenarios.js';
import { amplitude, extract, methods, strainBy, teukolsky, volumeIntegral } from './support.js';

const wholePlane = { ...square(11, 66), eqsym: false, Nztotal: 130, order: 'six', dtfac: 0.4 };
const slope = (f: (x: number) => number, x: number) => (f(x + 1e-4) - f(x - 1e-4)) / 2e-4;

test('a wave that moves up the axis has odd l, and carries off the momentum that it started with', async () => {
  // Cartesian components of Teukolsky's wave. Giving it ∂t h = -∂z h keeps it transverse and traceless.
  const h = (r: number, z: number) =>
    [1 - r * r * z * z, 4 * r * r - 2 - r ** 4, 1 + (z * z - 4) * r * r + r ** 4, r * z * (r * r - 2)].map(
      (each) => 24 * amplitude * Math.exp(-r * r - z * z) * each,
    );
  const dzh = (n: number, r: number, z: number) => slope((s) => h(r, s)[n], z);
  const momentum =
    volumeIntegral((r, z) => [1, 1, 1, 2].reduce((sum, count, n) => sum + count * dzh(n, r, z) ** 2, 0)) /
    (32 * Math.PI);
  const found = await extract({ ...wholePlane, ...teukolsky, evolveKTH: true }, 7.5, 11, (name, r, z) => {
    const n = ['KTA', 'KTB', 'KTH', 'KTC'].indexOf(name);
    return n < 0 ? 0 : dzh(n, r, z) / (n === 3 ? 2 * r : 2);
  });
  for (const method of methods) {
    expect(Math.abs(found[method].at(-1)!.momentum / momentum - 1), method).toBeLessThan(0.005);
  }

  // Had it left a mass of 2 behind, that would move down the axis.
  const estimate = estimateFrom([{ radius: 7.5, radiation: found.psi4.at(-1)! }], { order: 6 });
  const energies = { waves: [{ source: 'psi4', estimate }], matter: [], isOnlyElectromagnetic: false } as const;
  const results = waveResults({ ...energies, admMass: 2 }, false);
  expect(Math.abs(results.momentum_psi4_infinity - momentum)).toBeLessThan(results.momentum_psi4_infinity_error);
  expect(results.recoil_psi4_kms / ((-299792 * momentum) / 2)).toBeCloseTo(1, 2);
});

test('a wave of odd parity carries off the energy that it started with, in the same strain by both methods', async () => {
  // K_rφ = r³ C1 and K_zφ = r² C2 solve the momentum constraint, for any F.
  const F = (r: number, z: number) => amplitude * z * Math.exp(-r * r - z * z);
  const C1 = (r: number, z: number) => -slope((s) => F(r, s), z);
  const C2 = (r: number, z: number) => 4 * F(r, z) + r * slope((s) => F(s, z), r);
  const energy = volumeIntegral((r, z) => (r * r * C1(r, z)) ** 2 + (r * C2(r, z)) ** 2) / (8 * Math.PI);
  const settings = { ...wholePlane, eqsym: true, Nztotal: 66, angmom: true };
  const found = await extract(settings, 7.5, 11, (name, r, z) => ({ KTC1: C1, KTC2: C2 })[name]?.(r, z) ?? 0);
  for (const method of methods) {
    expect(Math.abs(found[method].at(-1)!.energy / energy - 1), method).toBeLessThan(0.005);
  }
  const [first, second] = methods.map((method) => found[method].map((each) => strainBy(method, each)[1][1]));
  expect(Math.hypot(...first.map((value, n) => value - second[n])) / Math.hypot(...second)).toBeLessThan(0.01);
});
