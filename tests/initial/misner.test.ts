import { describe, expect, it } from 'vitest';
import { misnerPsi } from '../../src/initial/families/misner.js';
import { evaluation } from '../../src/symbolic/calculus.js';
import { square } from '../support/scenarios.js';
import { between, rms, simulate } from '../support/simulate.js';

describe('Misner data', () => {
  it.each([0.1, 1.365071172, 2.2])('have the ADM mass of the series at mu = %d', async (misner_mu) => {
    let mass = 0;
    for (let n = 1000; n > 0; n--) mass += 4 / Math.sinh(n * misner_mu);
    const grid = { ...square(128 * mass, 96), Nl0: 7 };
    const { results } = await simulate({ ...grid, idata: 'Misner', misner_mu, mass_ADM_Vol: true }, ['psi']);
    expect(Math.abs(results.mass_ADM_Vol / mass - 1)).toBeLessThan(1e-5);
  });

  it.each([0.1, 1, 4])('are their own image in a throat, to round-off, at mu = %d', (mu) => {
    const psi = misnerPsi(mu);
    const [centre, radius] = [1 / Math.tanh(mu), 1 / Math.sinh(mu)];
    const psiAt = (radii: number) => {
      const point = { r: 0.6 * radii * radius, z: centre - 0.8 * radii * radius };
      return evaluation((leaf) => (leaf.kind === 'coordinate' ? point[leaf.axis] : NaN))(psi);
    };
    expect(Math.abs(psiAt(1 / 1.5) / (1.5 * psiAt(1.5)) - 1)).toBeLessThan(1e-13);
  });

  it('meet the constraint at fourth order', async () => {
    const runs = await Promise.all([48, 96].map((n) => simulate({ ...square(4, n), idata: 'Misner' }, ['ham'])));
    const [coarse, fine] = runs.map((run) => rms(run.read('ham').filter(between(2, 3))));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(3.7);
  });
});
