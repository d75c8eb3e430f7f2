/** The figures of the radiated waves that the verdict on a run rests on. */
import { sum } from '../../arithmetic.js';
import { percent } from '../../model/health.js';
import type { Finding } from '../../model/health.js';
import { brief } from '../../params/wording.js';
import { agreement, mostError, mostOvershoot, remedyFor, trustedWaves, withError } from './energy-warnings.js';
import type { Energies, Wave } from './energy-warnings.js';

/**
 * With these points to a wavelength, differencing gets the energy wrong by 10%: by (ωh)² / 3 at order two, and by
 * (ωh)⁴ / 15 at order four. Higher orders gain little on such short waves.
 */
const leastPoints = (order: number): number => (order === 2 ? 12 : 6);

/** The wavelength is the mean over the radiated energy, with the weight ω⁴ that the error of differencing has. */
function resolution({ source, estimate }: Wave, order: number): Finding {
  const [{ radius, radiation }] = estimate.spheres;
  const figure = 2 * Math.PI * (radiation.energy / radiation.moments.grid) ** 0.25;
  const limit = leastPoints(order);
  const explain: Finding['explain'] = () => ({
    message: `the waves of ${source} have only ${brief(figure, 2)} points to a wavelength at R = ${radius}, and need ${limit}.`,
    remedy: 'Let a finer level reach out to the spheres, or use smaller spheres.',
  });
  return { check: 'wave_points', figure, limit, isLowerLimit: true, explain };
}

/** The estimate of the error is ample: the true one is about half of it, or less. */
function accuracy(wave: Wave): Finding {
  const figure = wave.estimate.error.energy / wave.estimate.energy;
  const explain: Finding['explain'] = () => ({
    message: `${withError(wave)} is uncertain by ${percent(figure)}.`,
    remedy: `${remedyFor(wave)}.`,
  });
  return { check: 'wave_energy', figure, limit: mostError, explain, isTold: true };
}

function completeness({ source, estimate }: Wave): Finding {
  const [{ radius, parts }] = estimate.spheres;
  const figure = parts.unfinished / estimate.energy;
  const explain: Finding['explain'] = () => ({
    message: `the waves of ${source} are still crossing R = ${radius}, with up to ${percent(figure)} more energy to come.`,
    remedy: 'Run for longer.',
  });
  return { check: 'wave_end', figure, limit: agreement, explain, isTold: true };
}

/** What has left and what is in the hole cannot add up to more than the ADM mass. Less may just be on its way. */
function budget({ waves, matter, horizonMass = 0 }: Energies, admMass: number): Finding {
  const gravitational = waves.filter(({ source }) => source !== 'phi2').map(({ estimate }) => estimate.energy);
  const radiated = gravitational.length > 0 ? Math.min(...gravitational) : 0;
  // The flux of matter includes electromagnetic waves.
  const total = sum([radiated, Math.max(0, matter.at(-1)?.energy ?? 0), horizonMass]);
  const figure = Math.max(0, total / admMass - 1);
  const parts = horizonMass > 0 ? "the radiated energy and the hole's mass come" : 'the radiated energy comes';
  const explain: Finding['explain'] = () => ({
    message: `${parts} to ${brief(total, 4)}, which is ${percent(figure)} more than the ADM mass, ${brief(admMass, 4)}.`,
    remedy: 'Use a finer grid at the source, or larger spheres.',
  });
  return { check: 'energy_budget', figure, limit: mostOvershoot, explain };
}

/** Matter has no estimate of its error. But once it has all left, every sphere has counted the same energy. */
function matterAgreement({ matter, admMass = 0 }: Energies): Finding[] {
  const energies = matter.map(({ energy }) => energy);
  const size = Math.max(0, ...energies.map(Math.abs));
  // Less than this may be only the outskirts of a star, or the field of a charge, moving to and fro.
  if (matter.length < 2 || admMass === 0 || size <= 1e-3 * admMass) return [];
  const figure = (Math.max(...energies) - Math.min(...energies)) / size;
  const explain: Finding['explain'] = () => ({
    message: `the spheres differ by ${percent(figure)} in the energy that matter has carried through them.`,
    remedy: 'Run until it has crossed them all. They must start outside it, on a grid that resolves it.',
  });
  return [{ check: 'matter_spheres', figure, limit: 2 * agreement, explain, isTold: true }];
}

export function waveFindings(energies: Energies, order: number): Finding[] {
  const { admMass } = energies;
  return [
    ...trustedWaves(energies).flatMap((wave) => [resolution(wave, order), accuracy(wave), completeness(wave)]),
    ...matterAgreement(energies),
    ...(admMass === undefined ? [] : [budget(energies, admMass)]),
  ];
}
