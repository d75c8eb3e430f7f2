/** A zone says where to look for a horizon, and which holes it must enclose. Here too is what a search returns. */
import { positionOf } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import type { HorizonParams } from './parameters.js';

export interface Bounds {
  readonly r: number;
  readonly bottom: number;
  readonly top: number;
}

export function searchBounds({ ahrmax, eqsym }: HorizonParams, { r, z }: Grid): Bounds {
  const share = Math.min(1, ahrmax);
  const top = share * positionOf(z, z.count - 1);
  return { r: share * positionOf(r, r.count - 1), top, bottom: eqsym ? -top : share * positionOf(z, 0) };
}

/** A minimum of ψ⁻² on the axis. */
export interface Well {
  readonly z: number;
  /** The distances to its walls along the axis, which are about the radius of its horizon. */
  readonly below: number;
  readonly above: number;
  /** The spacing of the finest grid there. */
  readonly spacing: number;
  /** Whether ψ⁻² falls to zero in it. A horizon then surrounds it. */
  readonly isPuncture: boolean;
}

export const puncturesAmong = (wells: readonly Well[]): Well[] => wells.filter(({ isPuncture }) => isPuncture);

export const widthOf = ({ below, above }: Well): number => Math.min(below, above);

export interface Zone {
  /** The z of the point on the axis from which radii are measured. The surface encloses it. */
  readonly centre: number;
  /** Only the northern half is computed. */
  readonly isMirrored: boolean;
  readonly bounds: Bounds;
  /** The smallest radius that the grid resolves. */
  readonly smallest: number;
  /** The z of points on the axis that must lie inside the surface, and of those that must lie outside. */
  readonly inside: readonly number[];
  readonly outside: readonly number[];
  /** All the wells, in order of z. Near each, a surface has detail on the scale of the well's width. */
  readonly wells: readonly Well[];
}

export interface Horizon {
  readonly centre: number;
  readonly area: number;
  /** J = ∮ K_ij φ^i s^j dA / 8π + ∮ A_φ dQ. Without the second, electromagnetic, term it would not be conserved. */
  readonly spin: number;
  readonly charge: number;
  /** From the north pole to the south pole, or to the equator if mirrored. */
  readonly theta: readonly number[];
  readonly radius: readonly number[];
  /** The heights of the poles. */
  readonly top: number;
  readonly bottom: number;
}

/** A horizon, or the reason why there is none. */
export type Finding<Found = Horizon> = Found | string;

export const isWithin = ({ bounds }: Zone, r: number, z: number): boolean =>
  r <= bounds.r && z >= bounds.bottom && z <= bounds.top;

export const enclosedWells = ({ wells, inside }: Zone): Well[] => wells.filter(({ z }) => inside.includes(z));

export function enclosesRightPoints({ inside, outside }: Zone, bottom: number, top: number): boolean {
  const encloses = (z: number): boolean => z > bottom && z < top;
  return inside.every(encloses) && !outside.some(encloses);
}

/** M² = A / 16π + Q² / 2 + π (Q⁴ + 4J²) / A, the formula of Christodoulou and Ruffini. */
export const massOf = ({ area, spin, charge }: Horizon): number =>
  Math.sqrt(area / (16 * Math.PI) + (4 * Math.PI * (spin ** 2 + charge ** 4 / 4)) / area + charge ** 2 / 2);
