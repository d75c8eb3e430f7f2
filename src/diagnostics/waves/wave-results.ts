/** The radiated energy and momentum, and the recoil, under their names in run.json. */
import type { Energies } from './energy-warnings.js';

/** In km/s. */
const speedOfLight = 299792.458;

/** With less than this share of the ADM mass left, what is left may be only the error of the energy. */
const leastRemnant = 0.1;

/** The equatorial mirror allows no momentum. */
export function waveResults({ waves, matter, admMass }: Energies, isMirrored: boolean): Record<string, number> {
  const results: Record<string, number> = {};
  const ofMatter = matter.at(-1)?.energy;
  for (const { source, estimate } of waves) {
    const largest = estimate.spheres.reduce((a, b) => (b.radius > a.radius ? b : a));
    for (const quantity of isMirrored ? (['energy'] as const) : (['energy', 'momentum'] as const)) {
      results[`${quantity}_${source}`] = largest.radiation[quantity];
      results[`${quantity}_${source}_infinity`] = estimate[quantity];
      results[`${quantity}_${source}_infinity_error`] = estimate.error[quantity];
    }
    if (isMirrored || source === 'phi2' || admMass === undefined) continue;
    const remnant = admMass - estimate.energy - (ofMatter ?? 0);
    // A figure that is left out would keep its value from an earlier step, so no remnant gives 0.
    results[`recoil_${source}_kms`] =
      remnant > leastRemnant * admMass ? (-speedOfLight * estimate.momentum) / remnant : 0;
  }
  if (ofMatter !== undefined) results.energy_matter = ofMatter;
  return results;
}
