/**
 * Coordinate spheres about the centre. Where a marginal surface touches a sphere from within, the sphere's expansion
 * is zero or less. So no such surface reaches into a family of spheres that expand everywhere.
 */
import type { Expansion } from './expansion.js';
import { isWithin } from './zone.js';
import type { Zone } from './zone.js';

const shrinkage = 0.9;
/** Of the gap between a sphere and a hole that it encloses. */
const gapShrinkage = 0.8;
const anglesPerQuadrant = 12;
/** The expansion is singular on the axis itself. */
const nearAxis = 1e-3;
/** Of the flat-space expansion. It leaves room for a thin trapped shell between two spheres. */
const margin = 0.12;

/** The poles are among them, since that is where a sphere comes nearest to a small hole. */
const northernAngles = [
  nearAxis,
  ...Array.from({ length: anglesPerQuadrant }, (_, n) => ((n + 0.5) * Math.PI) / (2 * anglesPerQuadrant)),
];
const allAngles = [...northernAngles, ...northernAngles.map((theta) => Math.PI - theta)];

/** The least, the most and the mean expansion, as shares of that in flat space. */
function expansionOfSphere(
  expansion: Expansion,
  zone: Zone,
  radius: number,
): Record<'least' | 'most' | 'mean', number> {
  let [least, most, sum, weight] = [Infinity, -Infinity, 0, 0];
  for (const theta of zone.isMirrored ? northernAngles : allAngles) {
    const [r, z] = [radius * Math.sin(theta), zone.centre + radius * Math.cos(theta)];
    if (!isWithin(zone, r, z)) continue;
    expansion.moveTo(r, z, theta);
    const share = (expansion.stiffness * (1 - radius * expansion.marginalTurn)) / 2;
    [least, most, sum, weight] = [Math.min(least, share), Math.max(most, share), sum + r * share, weight + r];
  }
  return { least, most, mean: sum / weight };
}

export const expandsOnAverage = (expansion: Expansion, zone: Zone, radius: number): boolean =>
  expansionOfSphere(expansion, zone, radius).mean > 0;

/** Whether a sphere about all the points inside the zone is trapped everywhere. A horizon then lies outside it. */
export function hasTrappedSphere(expansion: Expansion, zone: Zone): boolean {
  const { bounds, centre, smallest, inside } = zone;
  const farthest = Math.max(smallest, ...inside.map((z) => Math.abs(z - centre)));
  const largest = 0.99 * Math.min(bounds.r, bounds.top - centre, centre - bounds.bottom);
  for (let radius = largest; radius > farthest; radius *= shrinkage) {
    if (expansionOfSphere(expansion, zone, radius).most < 0) return true;
  }
  return false;
}

/** A radius that every marginal surface stays within, or undefined if they would all be too small to resolve. */
export function barrierRadius(expansion: Expansion, zone: Zone): number | undefined {
  const { bounds, centre, smallest } = zone;
  const largest = Math.hypot(bounds.r, Math.max(bounds.top - centre, centre - bounds.bottom));
  const farthest = Math.max(0, ...zone.inside.map((z) => Math.abs(z - centre)));
  for (let radius = largest, last = largest / shrinkage; radius > smallest;) {
    if (!(expansionOfSphere(expansion, zone, radius).least > margin)) return last;
    // Every sphere about the points to be enclosed expands.
    if (radius - farthest < nearAxis * radius) break;
    last = radius;
    radius = Math.max(shrinkage * radius, farthest + gapShrinkage * (radius - farthest));
  }
  return undefined;
}

/** From the outside in, the radii of spheres that expand on average while the next smaller one does not. */
export function turningRadii(expansion: Expansion, zone: Zone, largest: number): number[] {
  const radii: number[] = [];
  for (let radius = largest, wasExpanding = false; radius > zone.smallest; radius *= shrinkage) {
    const isExpanding = expandsOnAverage(expansion, zone, radius);
    if (wasExpanding && !isExpanding) radii.push(radius / shrinkage);
    wasExpanding = isExpanding;
  }
  return radii;
}
