/** The size of a boson star before it is solved for, and what it needs of a run. For `autosetup`. */
import type { Advice, Choice, StarOutline } from '../../model/advice.js';
import { guessedStar } from './star-search.js';
import type { StarParams } from './star.js';
import { centralAmplitude, weakStarWithAmplitude } from './weak-star.js';

function fieldChoices({ complex_mass, complex_lambda }: StarParams): Choice[] {
  const complexpotential = complex_lambda === 0 ? 'phi2' : 'phi4';
  const reason = 'Only a massive field is bound by its gravity.';
  return [{ reason, values: { complexpotential, ...(complex_mass === 0 && { complex_mass: 1 }) } }];
}

/** A strong repulsion makes the star a polytrope of index 1, whose radius is √(πλ / 8) / m². */
function swollen(star: StarOutline, params: StarParams): StarOutline {
  const lambda = params.complexpotential === 'phi2' ? 0 : Math.max(0, params.complex_lambda);
  const swelling = Math.sqrt((Math.PI * lambda) / 8) / params.complex_mass ** 2;
  return { ...star, width: Math.hypot(star.width, swelling / 4), radius: star.radius + swelling };
}

/** Stars are stable up to the heaviest, whose central field is 0.0765 without self-interaction, and less with it. */
function isUnstable(params: StarParams): boolean {
  const coupling = Math.abs(params.complex_lambda) / (4 * Math.PI * params.complex_mass ** 2);
  return centralAmplitude(params) > 0.07 / Math.sqrt(1 + coupling / 20);
}

export function sphericalStarAdvice(params: StarParams): Advice {
  const { omega, width, depth, core } = guessedStar(centralAmplitude(params), Math.abs(params.complex_mass));
  const decayLength = (params.complex_mass ** 2 - omega ** 2) ** -0.5;
  const radius = width + 4 * decayLength;
  // Past the heaviest star, the core shrinks faster than the guess has it.
  const shrinking = Math.min(1, 0.07 / centralAmplitude(params));
  return {
    choices: fieldChoices(params),
    star: swollen({ mass: depth * core, width: shrinking * width, radius, period: (2 * Math.PI) / omega }, params),
    hasPulse: params.bosongauss,
    mayCollapse: isUnstable(params) || params.bosongauss,
    mainArray: 'complex_phi_norm',
  };
}

export function rotatingStarAdvice(params: StarParams): Advice {
  const l = Math.max(1, params.boson_L);
  const m = Math.abs(params.complex_mass);
  const { width, mass, binding } = weakStarWithAmplitude(centralAmplitude({ ...params, boson_L: l }), l, m);
  // Newton's theory overstates the binding of a strong star. This form is a rough correction.
  const omega = m * (1 - binding / (1 + 1.5 * binding));
  const radius = width * Math.sqrt(l) + (5 + l) / Math.sqrt(m ** 2 - omega ** 2);
  return {
    choices: [
      ...fieldChoices(params),
      {
        reason: 'The star rotates, and a fixed shift keeps its own dragging of frames.',
        values: { angmom: true, boson_L: 1, shift: 'static' },
      },
    ],
    star: swollen({ mass, width, radius, period: (2 * Math.PI) / omega }, params),
    hasPulse: false,
    mayCollapse: false,
    mainArray: 'complex_phi_norm',
  };
}
