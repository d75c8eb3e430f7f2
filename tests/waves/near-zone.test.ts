import { expect, test } from 'vitest';
import type { Background } from '../../src/diagnostics/waves/background.js';
import { firstRadiation, radiationAfter, strainOf } from '../../src/diagnostics/waves/radiation.js';
import { sourceKinds } from '../../src/diagnostics/waves/sources.js';
import type { WaveSource } from '../../src/diagnostics/waves/wave-fields.js';
import { hermite } from './support.js';

const radius = 3;
const flat: Background = {
  arealRadius: radius,
  arealSlope: 1,
  radialMetric: 1,
  outwardGrowth: 1,
  futureGrowth: 0,
  mass: 0,
  redshift: 1,
  pace: 1,
};

/** Feeds one multipole to a sphere in flat space. */
function received(source: WaveSource, l: number, valueAt: (time: number) => number, end: number, step: number) {
  const kind = sourceKinds[source];
  const reading = (time: number) => {
    const signal = kind.degrees.map((degree) => [degree === l ? valueAt(time) : 0, 0] as const);
    return { time, signal, modes: signal, background: flat, spacing: step };
  };
  let radiation = firstRadiation(reading(0), kind);
  for (let n = 1; n * step <= end; n++) radiation = radiationAfter(radiation, reading(n * step), kind, 1);
  return radiation;
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const gaussian = (n: number, u: number) => (-1) ** n * hermite(n, u) * Math.exp(-u * u);

test.each([
  ['psi4', 2, 3],
  ['psi4', 2, 6],
  ['moncrief', 0, 2],
  ['moncrief', 0, 12],
  ['phi2', 1, 1],
  ['phi2', 1, 4],
] as const)('%s of spin %i and degree %i has its exact energy deep in the near zone', (source, s, l) => {
  const n = l + s;
  const coefficient = (k: number) =>
    (factorial(n) * factorial(l - s + k)) / (factorial(n - k) * factorial(l - s) * factorial(k) * (2 * radius) ** k);
  const field = (time: number) =>
    Array.from({ length: n + 1 }, (_, k) => coefficient(k) * gaussian(n - k, time - 7)).reduce((a, b) => a + b);
  // The square of the m-th derivative of exp(-u²) has the integral (2m - 1)!! √(π / 2).
  const m = source === 'psi4' ? n - 1 : n;
  const exact = ((factorial(2 * m) / (2 ** m * factorial(m))) * Math.sqrt(Math.PI / 2)) / (16 * Math.PI);
  expect(received(source, l, field, 14, 0.05).energy / exact).toBeCloseTo(1, 4);
});

test('a tidal field radiates nothing, and one that is switched on leaves no drift', () => {
  expect(received('psi4', 2, () => 1, 100, 0.5).energy).toBeLessThan(1e-20);
  const [early, late] = [100, 200].map((end) => received('psi4', 2, Math.tanh, end, 0.5));
  expect(late.energy / early.energy).toBeCloseTo(1, 8);
  expect(strainOf(late, sourceKinds.psi4)[0][0]).toBeCloseTo(0, 8);
});
