/** Tells the user, at the end of a run, which radiated energies are not to be believed, and which are. */
import { brief } from '../../params/wording.js';
import { differenceBetween } from './estimate.js';
import type { ErrorParts, Estimate } from './estimate.js';
import type { WaveSource } from './wave-fields.js';

export interface Energies {
  readonly waves: readonly { readonly source: WaveSource; readonly estimate: Estimate }[];
  /** What matter has carried through each sphere, the smallest first. */
  readonly matter: readonly { readonly radius: number; readonly energy: number }[];
  /** Whether the electromagnetic field is the only matter, so that two methods measure its energy. */
  readonly isOnlyElectromagnetic: boolean;
  readonly admMass?: number;
  /** The mass of the outermost horizon, if there is one. */
  readonly horizonMass?: number;
  /** Where a restart began the count: its time. */
  readonly countedFrom?: number;
}

export type Wave = Energies['waves'][number];

/** Two values disagree if they differ by more than this share. */
export const agreement = 0.05;
/** A value is in doubt if its estimated error is more than this share of it. */
export const mostError = 0.2;
/**
 * How far the energy may exceed the ADM mass, as a share. A wave that disperses radiates all of it, plus the grid's
 * error.
 */
export const mostOvershoot = 0.02;
/** A lone hole on a coarse grid sends out up to about this share of its mass as noise in the waves. */
const waveNoise = 1e-6;
/** The outskirts of a star or a cloud move about this share of its mass to and fro. */
const matterNoise = 1e-4;

/** Where the ADM mass is not known, an energy below this share of the sphere's radius is taken for none. */
const leastEnergy = 1e-13;

const remedies: Readonly<Record<keyof ErrorParts | 'imbalance', string>> = {
  radius: 'Use larger spheres',
  grid: 'Use a finer grid at the spheres',
  dissipation: 'Use less dissipation, or a finer grid',
  degrees: 'Much of it is above l = 10: compare with a finer grid',
  unfinished: 'Run for longer',
  imbalance: "It does not add up to the ADM mass with the horizon's: use a finer grid at the source, or run for longer",
};

const figure = (energy: number): string => energy.toExponential(2);
const nameOf = ({ source }: Wave): string => `energy_${source}_infinity`;
export const withError = (wave: Wave): string =>
  `${nameOf(wave)} = ${figure(wave.estimate.energy)} ± ${wave.estimate.error.energy.toExponential(1)}`;
const isInDoubt = ({ estimate }: Wave): boolean => estimate.error.energy > mostError * estimate.energy;
const disagree = (difference: number, trusted: number): boolean => Math.abs(difference) > agreement * Math.abs(trusted);

export function remedyFor({ estimate }: Wave): string {
  const parts = { ...estimate.spheres[0].parts, imbalance: estimate.imbalance };
  const causes = Object.keys(remedies) as (keyof typeof remedies)[];
  return remedies[causes.reduce((worst, cause) => (parts[cause] > parts[worst] ? cause : worst))];
}

const adviceFor = (wave: Wave): string =>
  isInDoubt(wave)
    ? `The best figure, ${withError(wave)}, is rough too. ${remedyFor(wave)}.`
    : `Trust ${withError(wave)}, from R = ${wave.estimate.spheres[0].radius}.`;

/** The first thing that is wrong with one method's figures. `trusted` is the better method for the same waves. */
function faultOf(wave: Wave, trusted: Wave): string | undefined {
  const { energy, spheres } = wave.estimate;
  const [best, ...others] = spheres;
  if (disagree(energy - trusted.estimate.energy, trusted.estimate.energy))
    return `the methods disagree, with ${withError(wave)}. ${adviceFor(trusted)}`;
  const stray = others.find(({ radiation }) => disagree(differenceBetween(radiation, best.radiation).energy, energy));
  if (stray) {
    const figures = [stray, best].map(({ radius, radiation }) => `${figure(radiation.energy)} at R = ${radius}`);
    return `the spheres disagree: energy_${wave.source}.tl has ${figures.join(' and ')}. ${adviceFor(trusted)}`;
  }
  if (isInDoubt(wave))
    return `${withError(wave)} is only rough. ${wave === trusted ? `${remedyFor(wave)}.` : adviceFor(trusted)}`;
  const largest = spheres.reduce((a, b) => (b.radius > a.radius ? b : a));
  if (disagree(largest.parts.unfinished - best.parts.unfinished, energy))
    return `waves have yet to cross R = ${largest.radius}, so energy_${wave.source} is too low. ${adviceFor(trusted)}`;
  return undefined;
}

const bestOf = (waves: readonly Wave[]): Wave | undefined =>
  waves.toSorted((a, b) => a.estimate.error.energy - b.estimate.error.energy)[0];

const isNoise = (wave: Wave, admMass = 0): boolean =>
  wave.estimate.energy === 0 || (isInDoubt(wave) && wave.estimate.energy < waveNoise * admMass);

const areNoise = (waves: readonly Wave[], trusted: Wave, admMass?: number): boolean =>
  waves.some((wave) => isNoise(wave, admMass)) && isInDoubt(trusted);

/** The results of the methods for gravitational waves, and those for electromagnetic ones. */
const byKind = (waves: readonly Wave[]): Wave[][] => [
  waves.filter(({ source }) => source !== 'phi2'),
  waves.filter(({ source }) => source === 'phi2'),
];

/** Of each kind of wave that has come above the noise, the result of the best method. */
export const trustedWaves = ({ waves, admMass }: Energies): Wave[] =>
  byKind(waves).flatMap((methods) => {
    const trusted = bestOf(methods);
    return trusted && trusted.estimate.energy > 0 && !areNoise(methods, trusted, admMass) ? trusted : [];
  });

/** `waves` are the results of different methods for the same waves. */
function waveWarnings(waves: readonly Wave[], admMass?: number): string[] {
  const trusted = bestOf(waves);
  if (!trusted || trusted.estimate.energy === 0) return [];
  if (areNoise(waves, trusted, admMass))
    return [`note: no wave above the noise has crossed the spheres: ${withError(trusted)}.`];
  const [{ radius, parts }] = trusted.estimate.spheres;
  if (disagree(parts.unfinished, trusted.estimate.energy)) {
    const soFar = `${nameOf(trusted)} = ${figure(trusted.estimate.energy)} is only what has come so far`;
    return [`warning: waves are still crossing R = ${radius}, so ${soFar}. ${remedies.unfinished}.`];
  }
  return waves.flatMap((wave) => faultOf(wave, trusted) ?? []).map((fault) => `warning: ${fault}`);
}

function matterFault({ matter, waves, isOnlyElectromagnetic, admMass = 0 }: Energies): string | undefined {
  const largest = matter.at(-1);
  if (!largest) return undefined;
  const noise = Math.max(leastEnergy * largest.radius, matterNoise * admMass);
  const stated = `energy_matter = ${figure(largest.energy)}`;
  const light = waves.find(({ source }) => source === 'phi2');
  if (light && isOnlyElectromagnetic && !isNoise(light, admMass)) {
    const seen = light.estimate.spheres.find(({ radius }) => radius === largest.radius)?.radiation.energy;
    if (seen !== undefined && disagree(largest.energy - seen, light.estimate.energy))
      return `${stated} disagrees with energy_phi2 = ${figure(seen)}. It also counts what falls in, and the field of charges that move. ${adviceFor(light)}`;
  }
  if (largest.energy < -noise)
    return `${stated} is negative: more has come in through R = ${largest.radius} than has left. For the radiated energy, use a sphere that holds all the matter at the start.`;
  const stray = matter.find(({ energy }) => {
    const difference = Math.abs(energy - largest.energy);
    return difference > noise && disagree(difference, largest.energy);
  });
  return (
    stray &&
    `the spheres disagree: ${stated} has crossed R = ${largest.radius}, and ${figure(stray.energy)} has crossed R = ${stray.radius}. ` +
      'Matter lies between them, or began there. Trust the larger sphere only for what has left so far.'
  );
}

/** Gravitational waves and matter together cannot carry off more than the ADM mass. */
function massFaults({ waves, matter, admMass }: Energies): string[] {
  if (admMass === undefined) return [];
  const exceeds = (energy: number): boolean => energy > (1 + mostOvershoot) * admMass;
  const excess = `more than the ADM mass, ${figure(admMass)}`;
  const noneIsPlausible = 'Trust no figure above that mass, and use a finer grid or larger spheres.';
  const ofMatter = matter.at(-1)?.energy ?? 0;
  if (exceeds(ofMatter)) return [`energy_matter = ${figure(ofMatter)} is ${excess}. ${noneIsPlausible}`];

  const addedTo = ({ source }: Wave): number => (source === 'phi2' ? 0 : Math.max(0, ofMatter));
  const tooLarge = waves.filter((wave) => exceeds(wave.estimate.energy + addedTo(wave)));
  return tooLarge.map((wave) => {
    const plausible = waves.find((other) => !tooLarge.includes(other) && ![wave.source, other.source].includes('phi2'));
    const subject = addedTo(wave) > 0 ? `${withError(wave)}, with energy_matter,` : withError(wave);
    return `${subject} is ${excess}. ${plausible ? adviceFor(plausible) : noneIsPlausible}`;
  });
}

/** Whole lines, each a warning or a note. */
export function energyWarnings(energies: Energies): string[] {
  const { waves, admMass, countedFrom } = energies;
  const warnings = [
    ...byKind(waves).flatMap((methods) => waveWarnings(methods, admMass)),
    ...[matterFault(energies) ?? [], massFaults(energies)].flat().map((fault) => `warning: ${fault}`),
  ];
  if (countedFrom === undefined) return warnings;
  const label = warnings.some((warning) => warning.startsWith('warning')) ? 'warning' : 'note';
  const late =
    `${label}: the radiated energy counts from the restart at t = ${brief(countedFrom)}. It holds only if no wave had ` +
    'reached the spheres by then. If one had, extract from the start: nothing else will mend it.';
  return [late, ...warnings];
}
