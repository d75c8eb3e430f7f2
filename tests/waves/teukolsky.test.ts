import { expect, test } from 'vitest';
import { square } from '../support/scenarios.js';
import { exactWave, extract, methods, strainBy, teukolsky } from './support.js';

test('Psi4 and the Moncrief function converge to the exact waveform at fourth order', async () => {
  const errors = [];
  for (const points of [45, 90]) {
    const found = await extract({ ...square(9, points), ...teukolsky }, 4, 7);
    errors.push(
      methods.map((method) => {
        const samples = found[method];
        const exact = samples.map(({ time }) => exactWave[method](time, 4));
        return Math.hypot(...samples.map(({ modes }, n) => modes[0][0] - exact[n])) / Math.hypot(...exact);
      }),
    );
  }
  for (const n of [0, 1]) {
    expect(Math.log2(errors[0][n] / errors[1][n])).toBeGreaterThan(3.6);
    expect(errors[1][n]).toBeLessThan(0.01);
  }
});

test('the two energies agree with each other and with the exact one, and so do the strains', async () => {
  const found = await extract({ ...square(14, 112), order: 'six', dtfac: 0.4, ...teukolsky }, 10, 13.5);
  const [psi4, moncrief] = methods.map((method) => found[method].at(-1)!.energy / exactWave.energy);
  for (const ratio of [psi4, moncrief, psi4 / moncrief]) expect(Math.abs(ratio - 1)).toBeLessThan(0.001);
  for (const method of methods) {
    const exact = found[method].map((each) => exactWave.strain(each.time, 10));
    const error = Math.hypot(...found[method].map((each, n) => strainBy(method, each)[0][0] - exact[n]));
    // The near field, which is 3 / ωR of the wave on the sphere, has been taken out.
    expect(error / Math.hypot(...exact), method).toBeLessThan(0.01);
  }
});
