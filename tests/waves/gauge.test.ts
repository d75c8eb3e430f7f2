import { expect, test } from 'vitest';
import { backgroundOf } from '../../src/diagnostics/waves/background.js';
import { moncriefModes } from '../../src/diagnostics/waves/modes.js';
import { Sphere } from '../../src/diagnostics/waves/sphere.js';
import type { Sampler } from '../../src/sampling/sampler.js';
import { field } from '../../src/symbolic/expr.js';
import { bump, square } from '../support/scenarios.js';
import { extract } from './support.js';

test('a pure gauge pulse leaves the Moncrief function at the level of truncation error', async () => {
  const peaks = [];
  for (const points of [30, 60]) {
    const { moncrief } = await extract({ ...square(6, points), ...bump, lapse_a0: 1e-6 }, 2.5, 3);
    peaks.push(Math.max(...moncrief.map((each) => Math.abs(each.modes[0][0]))) / 1e-6);
  }
  expect(peaks[1]).toBeLessThan(Math.min(1e-3, peaks[0] / 12));
});

test('Schwarzschild in distorted coordinates has no Moncrief function', () => {
  const size = 1e-5;
  // Isotropic coordinates as functions of the distorted ones, with every degree from 2 to 4.
  const trueR = (R: number, theta: number) => R + size * Math.sin(R) * (Math.cos(theta) ** 3 + Math.cos(theta) ** 4);
  const trueTheta = (R: number, theta: number) =>
    theta + size * Math.cos(R) * (Math.sin(2 * theta) + Math.sin(3 * theta));
  function metric(R: number, theta: number) {
    const step = (f: (x: number) => number, x: number) => (f(x + 1e-3) - f(x - 1e-3)) / 2e-3;
    const [x, angle] = [trueR(R, theta), trueTheta(R, theta)];
    const u = [step((s) => trueR(s, theta), R), x * step((s) => trueTheta(s, theta), R)];
    const v = [step((s) => trueR(R, s), theta) / R, (x * step((s) => trueTheta(R, s), theta)) / R];
    const dot = (p: number[], q: number[]) => p[0] * q[0] + p[1] * q[1];
    const axial = ((x * Math.sin(angle)) / (R * Math.sin(theta))) ** 2;
    return [dot(u, u), dot(u, v), dot(v, v), axial, 0, 0, 1].map((each) => each * (1 + 0.5 / x) ** 4);
  }
  const sampler = {
    sample(r: number, z: number) {
      const [R, theta] = [Math.hypot(r, z), Math.atan2(r, z)];
      const [inner, values, outer] = [R - 1e-3, R, R + 1e-3].map((at) => metric(at, theta));
      const along = (share: number) => values.map((_, n) => (share * (outer[n] - inner[n])) / 2e-3);
      Object.assign(this, { values, dr: along(r / R), dz: along(z / R) });
    },
  };
  const sphere = new Sphere(
    2,
    0.1,
    ['radial', 'mixed', 'polar', 'axial', 'twist', 'curvatureTrace', 'lightSpeed'].map((name) => field(name)),
  );
  sphere.read(sampler as Sampler);
  expect(Math.abs(sphere.project('radial', 'scalar', 2).value)).toBeGreaterThan(size);
  for (const [even] of moncriefModes(sphere, backgroundOf(sphere))) expect(Math.abs(even)).toBeLessThan(1e-3 * size);
});
