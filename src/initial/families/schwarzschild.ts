/** Schwarzschild in isotropic coordinates: ψ = 1 + M / 2R, with the static lapse α = (1 - M / 2R) / ψ. */
import { div, sub } from '../../symbolic/expr.js';
import { BH1mass, onePuncture, onlyHoles, puncturePotential, puncturePsi, title } from '../black-holes.js';
import { exactData } from '../family.js';

export const schwarzschild = exactData({
  name: 'schwarzschild',
  title,
  summary: 'A black hole at rest, in isotropic coordinates.',
  parameters: { BH1mass },
  ownLapse: 'isotropic',
  holes: onePuncture,
  advice: onlyHoles,
  data: () => ({ psi: puncturePsi, lapse: div(sub(1, puncturePotential), puncturePsi) }),
});
