import { describe, expect, test } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { catalogueOf } from '../../src/diagnostics/fields/catalogue.js';
import { onInitialData } from '../support/exact.js';
import { square } from '../support/scenarios.js';
import { between, largest, rms, setUpWith, simulate } from '../support/simulate.js';
import type { Point, Settings } from '../support/simulate.js';

const a = 0.7;
const kerr = { idata: 'kerr', angmom: true, BH1spin: a };

/** Ψ2 = -M / (r - i a cos θ)³ in the principal frame, as a size and a phase, for M = 1. */
function coulomb(r: number, z: number) {
  const R = Math.hypot(r, z);
  const [x, y] = [R + 1 + (1 - a * a) / (4 * R), (a * z) / R];
  return { size: Math.hypot(x, y) ** -3, phase: 3 * Math.atan2(y, x) };
}

function kerrKretschmann(r: number, z: number) {
  const { size, phase } = coulomb(r, z);
  return 48 * size ** 2 * Math.cos(2 * phase);
}

function exactly(settings: Settings, r: number, z: number) {
  const { system } = setUpWith({ ...square(4, 20), ...settings });
  const [catalogue, value] = [catalogueOf(system, builtIn), onInitialData(system)(r, z)];
  return (name: string) => value(catalogue.find((array) => array.name === name)!.expr());
}

describe('on Kerr', () => {
  test.each<Settings>([{}, { factorhdet: false, chimethod: false }])('the invariants are exact: %o', (settings) => {
    const value = exactly({ ...kerr, ...settings }, 0.9, 0.6);
    const { size, phase } = coulomb(0.9, 0.6);
    const expected = {
      curvI: 3 * size ** 2 * Math.cos(2 * phase),
      curvI_im: 3 * size ** 2 * Math.sin(2 * phase),
      curvJ: size ** 3 * Math.cos(3 * phase),
      curvJ_im: size ** 3 * Math.sin(3 * phase),
      curvS: 1,
      kretschmann: kerrKretschmann(0.9, 0.6),
    };
    for (const [name, figure] of Object.entries(expected)) expect(value(name) / figure, name).toBeCloseTo(1, 9);
    expect(value('curvS_im')).toBeCloseTo(0, 9);
  });

  test('the five scalars give I = 3 Ψ2² - 4 Ψ1 Ψ3 + Ψ0 Ψ4', () => {
    const value = exactly(kerr, 0.9, 0.6);
    const psi = [0, 1, 2, 3, 4].map((n) => [value(`WEYL_psi${n}`), value(`WEYL_psi${n}_im`)]);
    const times = ([x, y]: number[], [u, v]: number[]) => [x * u - y * v, x * v + y * u];
    ['curvI', 'curvI_im'].forEach((name, part) => {
      const sum = 3 * times(psi[2], psi[2])[part] - 4 * times(psi[1], psi[3])[part] + times(psi[0], psi[4])[part];
      expect(sum / value(name), name).toBeCloseTo(1, 10);
    });
  });

  test('S and the Kretschmann scalar converge at fourth order', async () => {
    const errors = [];
    for (const points of [40, 80]) {
      const { read } = await simulate({ ...square(4, points), ...kerr }, ['curvS', 'kretschmann']);
      const error = (name: string, exact: (point: Point) => number) =>
        rms(
          read(name)
            .filter(between(1, 3))
            .map((point) => ({ ...point, value: point.value - exact(point) })),
        );
      errors.push([error('curvS', () => 1), error('kretschmann', ({ r, z }) => kerrKretschmann(r, z))]);
    }
    for (const n of [0, 1]) {
      expect(Math.log2(errors[0][n] / errors[1][n])).toBeGreaterThan(3.7);
      expect(errors[1][n]).toBeLessThan(1e-5);
    }
  });
});

test('Schwarzschild has only Ψ2 = -M / r³', () => {
  const value = exactly({ idata: 'schwarzschild' }, 1.2, 1.6);
  for (const n of [0, 1, 2, 3, 4]) expect(value(`WEYL_psi${n}`)).toBeCloseTo(n === 2 ? -(3.125 ** -3) : 0, 12);
});

test('the Kretschmann scalar at the centre of the Holz wave with a = 2.5 is that of a spectral solution', async () => {
  const { read } = await simulate({ ...square(32, 48), Nl0: 6, idata: 'BrillWave', brill_a0: 2.5 }, ['kretschmann']);
  const [first, second, third] = read('kretschmann', 'b0l6').filter(({ r, z }) => Math.abs(r - z) < 1e-9);
  const centre = (150 * first.value - 25 * second.value + 3 * third.value) / 128;
  expect(Math.abs(centre - 2297.8)).toBeLessThan(0.2);
});

describe('with matter', () => {
  test('a uniform field gives the curvature of a Friedmann universe, and no Weyl tensor', async () => {
    const [phi, Pi] = [0.3, 0.2];
    const [rho, pressure] = [(Pi ** 2 + phi ** 2) / 2, (Pi ** 2 - phi ** 2) / 2];
    const [H2, acceleration] = [(8 * Math.PI * rho) / 3, (-4 * Math.PI * (rho + 3 * pressure)) / 3];
    const settings = { ...square(2, 12), mattertype: 'scalar', scalarpotential: 'phi2', scalar_mass: 1 };
    const run = await simulate(settings, ['kretschmann', 'WEYL_E_A']);
    run.perturb((name) => ({ scalar_phi: phi, scalar_pi: Pi, trK: -3 * Math.sqrt(H2) })[name] ?? 0);
    expect(run.read('kretschmann')[30].value).toBeCloseTo(12 * (H2 ** 2 + acceleration ** 2), 9);
    expect(largest(run.read('WEYL_E_A'))).toBeLessThan(1e-10);
  });

  test('a spherical pulse in motion has the curvature that its Misner-Sharp mass gives', async () => {
    const pulse = { idata: 'scalarpulse', mattertype: 'scalar', scalar_a0: 0.2, slicing: '1+log' };
    const names = ['WEYL_psi2', 'kretschmann', 'mass_sch', 'gtt', 'psi4', 'rho', 'KH', 'H_PHYS', 'scalar_pi'];
    const run = await simulate({ ...square(12, 72), Nl0: 2, ...pulse }, names);
    run.evolveTo(0.5);
    const arrays = names.map((name) => run.read(name, 'b0l2').filter(between(0.5, 1.5)));
    let worst = 0;
    arrays[0].forEach((_, n) => {
      const [psi2, kretschmann, restMass, gtt, psi4, rho, KH, H, Pi] = arrays.map((array) => array[n].value);
      const areal = Math.sqrt(psi4 * gtt);
      const mass = restMass + (areal ** 3 * (KH / H) ** 2) / 2;
      // For a massless field, R_ab = 8π ∂_a φ ∂_b φ.
      const gradient2 = 2 * (rho - Pi ** 2);
      const expected = -mass / areal ** 3 - ((2 * Math.PI) / 3) * gradient2;
      const riemann = 48 * expected ** 2 + (5 / 3) * (8 * Math.PI * gradient2) ** 2;
      worst = Math.max(worst, Math.abs(psi2 - expected), Math.abs(kretschmann - riemann));
    });
    expect(largest(arrays[0])).toBeGreaterThan(0.01);
    expect(worst).toBeLessThan(1e-4);
  });
});
