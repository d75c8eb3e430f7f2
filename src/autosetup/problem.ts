/** The physics of a run in a few numbers, from which all the choices follow. */
import { sum } from '../arithmetic.js';
import type { Advice, HoleOutline, StarOutline } from '../model/advice.js';
import type { Hole } from '../model/initial-data.js';
import type { Registry } from '../model/registry.js';
import type { AllParams } from '../modules.js';
import { stopsAtCollapse } from '../params/run-length.js';
import { fieldMassOf } from './field-mass.js';
import { measurePulse } from './pulse.js';
import type { PulseOutline } from './pulse.js';

export interface Problem {
  /** All of them, mirror images too. */
  readonly holes: readonly HoleOutline[];
  readonly star?: StarOutline;
  readonly pulse?: PulseOutline;
  /** Whether that pulse was found in the data, and does not just stand in for flat space. */
  readonly hasPulse: boolean;
  /** Of everything, roughly. */
  readonly mass: number;
  /** Everything starts within this distance of the origin. */
  readonly radius: number;
  /** The largest mass of a field, which is the frequency at which it swings. 0 if all are massless. */
  readonly fieldMass: number;
  readonly mayCollapse: boolean;
  /** Whether it is a gravitational wave that is strong enough to matter, and one that is sure to collapse. */
  readonly isStrongWave: boolean;
  readonly isDoomedWave: boolean;
  /** Whether waves that carry energy are expected to leave. */
  readonly radiates: boolean;
  readonly mainArray?: string;
}

/** For data with no length of their own, such as flat space. */
const unitPulse: PulseOutline = {
  length: 0.5,
  radius: 2.5,
  mass: 0,
  waveMass: 0,
  curvatureLength: Infinity,
  unevenness: 0,
};

/** A scalar pulse collapses from a mass of 0.7 times its `length`. This leaves a wide margin. */
const isHeavy = ({ mass, length }: PulseOutline): boolean => mass > 0.1 * length;

/** Holz's Brill waves collapse from a `mass` of about 1.5 times their `length` if negative, and 2.7 if positive. */
const doomedShare = 3;

function outlineOf({ mass, spin = 0, velocity = 0, punctureAt, fill }: Hole): HoleOutline {
  const lorentz = (1 - velocity ** 2) ** -0.5;
  // That of Kerr in quasi-isotropic coordinates. Motion flattens it.
  const radius = (mass / 2 / lorentz) * Math.sqrt(Math.max(0.01, 1 - spin ** 2));
  return { mass, z: punctureAt ?? fill?.z ?? 0, radius, momentum: mass * lorentz * velocity };
}

/** Impossible data, such as a charge above the mass, have no size. Their own checks then say what is wrong. */
const arePositive = (...sizes: number[]): boolean => sizes.every((size) => size > 0 && size < Infinity);

export function problemOf(params: AllParams, registry: Registry, advice: Advice, canBuild: boolean): Problem {
  const holes = (advice.holes ?? registry.holes(params).map(outlineOf)).filter(({ mass, radius }) =>
    arePositive(mass, radius),
  );
  const star = advice.star && arePositive(...Object.values<number>({ ...advice.star })) ? advice.star : undefined;
  const measured = canBuild ? measurePulse(params, registry, advice, holes) : undefined;
  const isEmpty = holes.length === 0 && !star;
  const pulse = measured && arePositive(measured.length, measured.radius) ? measured : isEmpty ? unitPulse : undefined;

  const energies = holes.map(({ mass, momentum = 0 }) => Math.hypot(mass, momentum));
  const fieldMass = fieldMassOf(registry.system(params));
  const hasEnergy = pulse !== undefined && pulse.mass > 0;
  const mayCollapse =
    params.spacetime === 'dynamic' &&
    holes.length === 0 &&
    (stopsAtCollapse(params) || (advice.mayCollapse ?? (pulse !== undefined && isHeavy(pulse))));
  const isStrongWave = mayCollapse && pulse !== undefined && pulse.waveMass > pulse.mass / 2;
  const isDoomedWave = isStrongWave && pulse.mass > doomedShare * pulse.length;
  return {
    holes,
    star,
    pulse,
    hasPulse: pulse !== undefined && pulse !== unitPulse,
    mass: sum(energies) + (star?.mass ?? 0) + (pulse?.mass ?? 0),
    radius: Math.max(star?.radius ?? 0, pulse?.radius ?? 0, ...holes.map(({ z, mass }) => Math.abs(z) + mass)),
    fieldMass,
    mayCollapse,
    isStrongWave,
    isDoomedWave,
    radiates: fieldMass === 0 && !star && !isDoomedWave && (hasEnergy || (advice.radiates ?? holes.length > 1)),
    mainArray: advice.mainArray,
  };
}
