import { describe, expect, test } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { catalogueOf } from '../../src/diagnostics/fields/catalogue.js';
import { inverseCubeRoot } from '../../src/spacetime/projection.js';
import { constant } from '../../src/symbolic/expr.js';
import { onInitialData } from '../support/exact.js';
import { seededRandom, setUpWith } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

function exact(settings: Settings) {
  const { system } = setUpWith(settings);
  const [valuesAt, catalogue] = [onInitialData(system), catalogueOf(system, builtIn)];
  const array = (name: string, r: number, z: number) =>
    valuesAt(r, z)(catalogue.find((entry) => entry.name === name)!.expr());
  return { system, valuesAt, array };
}

function randomPoints(inner: number, outer: number) {
  const random = seededRandom(7);
  return Array.from({ length: 12 }, () => {
    const [radius, angle] = [inner + (outer - inner) * random(), 0.1 + 2.9 * random()];
    return [radius * Math.sin(angle), radius * Math.cos(angle)] as const;
  });
}

const kerr = { idata: 'kerr', angmom: true, BH1mass: 1.2, BH1spin: 0.9 };
const throat = Math.sqrt(1.2 ** 2 - 0.9 ** 2) / 2;
const stationary = { ...kerr, ilapse: 'quiso_kerr', slicing: '1+log', shift: 'static', ishift: 'quiso_kerr' };

describe('stationary Kerr', () => {
  test.each<Settings>([
    {},
    { factorhdet: false },
    { bssnflavor: 'eulerian', factorhdet: false },
    { formulation: 'z4c', kappa1: 0.3, kappa2: 0.2 },
    { chimethod: false, nolambda: false, evolveKTH: true },
    { chipower: 3, eta: 1.3, evolveH: false, factorhdet: false },
    { nolambda: false, evolveH: false, shiftadvect: false },
    { noDelta_r: true, noDelta_p: true },
    { shift: 'Gammadriver0', slicing: 'harmonic2' },
  ])('has no time derivatives with %o', (switches) => {
    const { system, valuesAt } = exact({ ...stationary, ...switches });
    expect(system.equations.length).toBeGreaterThan(12);
    for (const [r, z] of randomPoints(1.05 * throat, 4)) {
      const value = valuesAt(r, z);
      for (const { field, rhs } of system.equations) expect(Math.abs(value(rhs)), field.name).toBeLessThan(1e-9);
    }
  });

  test('is not stationary without its shift', () => {
    expect(Math.abs(exact({ ...stationary, ishift: 'zero' }).array('sC1', 1, 0.5))).toBeGreaterThan(0.01);
  });

  test.each([true, false])('meets the constraints on both sides of the throat, factorhdet = %s', (factorhdet) => {
    const { array } = exact({ ...kerr, factorhdet });
    for (const [r, z] of [...randomPoints(0.2 * throat, throat), ...randomPoints(throat, 4)]) {
      for (const name of ['ham', 'mom_r', 'mom_z', 'mom_p'])
        expect(Math.abs(array(name, r, z)), name).toBeLessThan(1e-9);
    }
  });

  test('has angular momentum aM, and a throat whose equator is 4πM around', () => {
    const { array } = exact(kerr);
    // On the equator, far away, K_rφ = 3 J / R².
    expect(array('KC1', 1e5, 0) * 1e25).toBeCloseTo(3 * 0.9 * 1.2, 3);
    expect(throat * Math.sqrt(array('H_PHYS', throat, 0))).toBeCloseTo(2 * 1.2, 12);
  });
});

test('Schwarzschild is static in its isotropic lapse, with its mass and curvature', () => {
  const { system, valuesAt, array } = exact({ idata: 'schwarzschild', BH1mass: 2, ilapse: 'isotropic' });
  for (const [r, z] of randomPoints(0.3, 4)) {
    for (const { rhs } of system.equations) expect(valuesAt(r, z)(rhs)).toBeCloseTo(0, 11);
    expect(array('mass_sch', r, z)).toBeCloseTo(2, 11);
  }
  // At R = 1 the areal radius is 4, and the radial Ricci eigenvalue is -2M / 4³.
  expect(array('RIC_A', 1, 0) / array('A_PHYS', 1, 0)).toBeCloseTo(-4 / 64, 13);
});

test('Brill-Lindquist data meet the constraint, and count mirror images in their mass', () => {
  const { array } = exact({
    idata: 'BrillLindquist',
    N_BH: 2,
    BH1mass: 0.5,
    BH1Z: 1,
    BH2mass: 0.2,
    BH2Z: 2,
    eqsym: true,
    duplicate_bhs: true,
  });
  for (const [r, z] of randomPoints(0.3, 4)) expect(array('ham', r, z)).toBeCloseTo(0, 11);
  expect(array('mass_sch', 1e3, 1e3)).toBeCloseTo(1.4, 5);
});

test("Teukolsky's wave violates the constraint at second order in its amplitude", () => {
  const ham = (teukolsky_a0: number) => exact({ idata: 'testgw', teukolsky_a0 }).array('ham', 0.7, 0.4);
  expect(ham(2e-6) / ham(1e-6)).toBeCloseTo(4, 2);
});

test('the inverse cube root is exact near 1, and close far from it', () => {
  const error = (x: number) => Math.abs((inverseCubeRoot(constant(x)) as { value: number }).value * Math.cbrt(x) - 1);
  for (const x of [0.9, 0.99, 1, 1.1]) expect(error(x)).toBeLessThan(1e-15);
  for (const x of [0.5, 2]) expect(error(x)).toBeLessThan(1e-7);
});
