import { describe, expect, it } from 'vitest';
import { square } from '../support/scenarios.js';
import { between, rms, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const [amplitude, centre] = [0.03, 4];
const shell = (prefix: string, a0: number) => ({
  [`${prefix}_a0`]: a0,
  [`${prefix}_r0`]: centre,
  [`${prefix}_z0`]: centre,
});
const real = { idata: 'BHscalarpulse', mattertype: 'scalar', ...shell('scalar', amplitude) };
const complex = {
  idata: 'BHcomplexpulse',
  mattertype: 'complex',
  ...shell('complexR', 0.6 * amplitude),
  ...shell('complexI', 0.8 * amplitude),
};

/** Shoots (Rψ)'' = -π Rψ (φ'² + m² φ² ψ⁴) outward from Rψ = M / 2, for the slope that ends as R + M_ADM / 2. */
function sphericalMass(bareMass: number, fieldMass: number): number {
  const [step, steps] = [1e-4, 120_000];
  function shoot(slope: number): { slope: number; mass: number } {
    let w = bareMass / 2;
    for (let n = 1; n <= steps; n++) {
      const R = n * step;
      const phi = amplitude * Math.exp(-((R - centre) ** 2));
      w += step * slope;
      // The tail of the Gaussian adds nothing here, but ψ⁴ would magnify it without bound.
      const potential = R < 0.1 ? 0 : (fieldMass * phi) ** 2 * (w / R) ** 4;
      slope -= step * Math.PI * w * ((2 * (R - centre) * phi) ** 2 + potential);
    }
    return { slope, mass: 2 * (w - slope * steps * step) };
  }
  let slope = 1;
  for (let n = 0; n < 30; n++) slope += 1 - shoot(slope).slope;
  return shoot(slope).mass;
}

describe('a black hole with a pulse', () => {
  it.each<[string, Settings, number]>([
    ['real', real, 0],
    ['massive', { ...real, scalarpotential: 'phi2', scalar_mass: 0.5 }, 0.5],
    ['complex', complex, 0],
  ])('has the mass of a one-dimensional solution for a %s shell', async (_, pulse, fieldMass) => {
    const grid = { ...square(128, 96), Nl0: 5 };
    const { results } = await simulate({ ...grid, ...pulse, BH1mass: 0.8, mass_ADM_Vol: true }, ['psi']);
    expect(Math.abs(results.mass_ADM_Vol / sphericalMass(0.8, fieldMass) - 1)).toBeLessThan(1e-4);
  });

  it.each<Settings>([
    { scalarpulse_type: 'torus', scalar_r0: 3, scalar_z0: 1 },
    { scalar_profile: '"0.1*exp(-r^2-z^2/4)"' },
  ])('meets the constraint at fourth order with %o', async (shape) => {
    const runs = await Promise.all([64, 128].map((n) => simulate({ ...square(8, n), ...real, ...shape }, ['ham'])));
    const [coarse, fine] = runs.map((run) => rms(run.read('ham').filter(between(1.5, 6))));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(3.7);
  });

  it('is refused where the potential does not vanish at the puncture', async () => {
    const centred = { ...real, scalar_r0: 0, scalar_z0: 0, scalarpotential: 'phi2', scalar_mass: 1 };
    await expect(simulate({ ...square(8, 32), ...centred }, ['psi'])).rejects.toThrow(
      /potential is 0.000450 at the puncture.*Move the pulse/,
    );
  });
});
