/** The spherical part of the spacetime at a sphere, on which the waves are small ripples. */
import type { Sphere } from './sphere.js';

/** Its slice has the metric a² dR² + r² dΩ². Below, n is the slice's unit normal, and e the sphere's within the slice. */
export interface Background {
  /** r, and its derivative in R. */
  readonly arealRadius: number;
  readonly arealSlope: number;
  /** a². */
  readonly radialMetric: number;
  /** The derivatives of r along e and along n. In flat space at rest they are 1 and 0. */
  readonly outwardGrowth: number;
  readonly futureGrowth: number;
  /** The Misner-Sharp mass inside: 1 - 2M / r is the square of the gradient of r. */
  readonly mass: number;
  /**
   * W = e(r) + n(r): an outgoing wave's frequency at infinity, over that measured along n. At rest it is √(1 - 2M / r).
   */
  readonly redshift: number;
  /** du/dt = (α - a β^R) / W. The retarded time u labels each outgoing ray by when it reaches infinity. */
  readonly pace: number;
}

/** A floor for the redshift and for du/dt, which keeps the results finite on a sphere that a hole has swallowed. */
const leastRate = 0.01;

export function backgroundOf(sphere: Sphere): Background {
  const R = sphere.radius;
  const radialMetric = sphere.mean('radial').value;
  const polar = sphere.mean('polar');
  const axial = sphere.mean('axial');
  const arealRadius = R * Math.sqrt((polar.value + axial.value) / 2);
  const arealSlope = arealRadius * (1 / R + (polar.slope + axial.slope) / (2 * (polar.value + axial.value)));
  const outwardGrowth = arealSlope / Math.sqrt(radialMetric);
  const futureGrowth = -arealRadius * sphere.mean('curvatureTrace').value;
  const redshift = Math.max(leastRate, outwardGrowth + futureGrowth);
  return {
    arealRadius,
    arealSlope,
    radialMetric,
    outwardGrowth,
    futureGrowth,
    mass: (arealRadius / 2) * (1 - outwardGrowth ** 2 + futureGrowth ** 2),
    redshift,
    pace: Math.max(leastRate, sphere.mean('lightSpeed').value / redshift),
  };
}

/** The tortoise coordinate r* = r + 2M ln(r / 2M - 1), up to a constant. t - r* is constant along an outgoing ray. */
export function tortoiseRadius({ arealRadius, mass }: Background): number {
  return arealRadius + 2 * mass * Math.log(Math.max(arealRadius - 2 * mass, leastRate * arealRadius));
}
