/** The radiated energy and momentum, and the recoil, under their names in run.json. */
import type { Energies } from './energy-warnings.js';

/** In km/s. */
const speedOfLight = 299792.458;

/** No recoil is given if less than this share of the ADM mass is left, since that may be just the energy's error. */
const leastRemnant = 0.1;

/** The recoil is -P / (M_ADM - E), for the radiated momentum P and energy E. Under `eqsym` there is no momentum. */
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
    // With no remnant, write 0. If the key were left out, it would keep its value from an earlier step.
    results[`recoil_${source}_kms`] =
      remnant > leastRemnant * admMass ? (-speedOfLight * estimate.momentum) / remnant : 0;
  }
  if (ofMatter !== undefined) results.energy_matter = ofMatter;
  return results;
}
