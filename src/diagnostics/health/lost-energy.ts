/** The other side of the energy budget: matter that has neither left, nor stayed, nor fallen into a hole. */
import type { Results } from '../../model/callback.js';
import { percent } from '../../model/health.js';
import type { Finding } from '../../model/health.js';
import { brief } from '../../params/wording.js';

const mostLoss = 0.1;

/** The error that a sound run may have in the mass of its hole, as a share. A smaller loss cannot be told from that. */
const holeError = 1e-3;

/**
 * `inside` is the energy of the matter within the largest sphere. It leaves out that matter's binding and its
 * gravitational waves, so the budget is judged only once most has left.
 */
export function lostEnergy(admMass: number, holeMass: number, inside: number, results: Results): Finding | undefined {
  const escaped = results.energy_matter;
  if (!(escaped > 4 * inside)) return undefined;
  const waves = results.energy_psi4_infinity ?? results.energy_moncrief_infinity;
  const lost = admMass - (1 + holeError) * holeMass - inside - escaped - (waves ?? 0);
  const figure = lost > 0 ? lost / (lost + escaped) : 0;
  const unmeasured = waves === undefined ? ' If gravitational waves may hold it, set wavextract_method = weyl.' : '';
  const explain: Finding['explain'] = () => ({
    message: `energy_matter = ${brief(escaped, 3)} is ${percent(figure)} short of what the ADM mass says has left.`,
    remedy: `Use a finer grid out to the spheres, or less dissipation.${unmeasured}`,
  });
  return { check: 'energy_loss', figure, limit: mostLoss, explain };
}
