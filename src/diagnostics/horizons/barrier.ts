/**
 * Uses coordinate spheres about the centre to bound where a horizon can be.
 *
 * Where a surface with Θ = 0 touches a sphere from inside, that sphere has Θ ≤ 0. So if all spheres beyond some radius
 * have Θ > 0 everywhere, no horizon reaches that radius. It is called the barrier.
 */
import type { Expansion } from './expansion.js';
import { isWithin } from './zone.js';
import type { Zone } from './zone.js';

/** The ratio of each sphere's radius to that of the one before. */
const shrinkage = 0.9;
/** The same for the gap between a sphere and a hole inside it, so that the steps shrink near the hole. */
const gapShrinkage = 0.8;
const anglesPerQuadrant = 12;
/** The angle that stands for a pole. The formula for Θ is singular on the axis itself. */
const nearAxis = 1e-3;
/**
 * A sphere counts as expanding only above this share of its flat-space Θ, since a thin trapped shell could hide between
 * two spheres.
 */
const margin = 0.12;

/** The angles at which a sphere is tested. They include the pole, where it comes nearest to a small hole. */
const northernAngles = [
  nearAxis,
  ...Array.from({ length: anglesPerQuadrant }, (_, n) => ((n + 0.5) * Math.PI) / (2 * anglesPerQuadrant)),
];
const allAngles = [...northernAngles, ...northernAngles.map((theta) => Math.PI - theta)];

/** The least, the greatest and the mean of ψ² Θ on a sphere, each divided by its flat-space value 2 / radius. */
function expansionOfSphere(
  expansion: Expansion,
  zone: Zone,
  radius: number,
): Record<'least' | 'most' | 'mean', number> {
  let least = Infinity;
  let most = -Infinity;
  let sum = 0;
  let weight = 0;
  for (const theta of zone.isMirrored ? northernAngles : allAngles) {
    const [r, z] = [radius * Math.sin(theta), zone.centre + radius * Math.cos(theta)];
    if (!isWithin(zone, r, z)) continue;
    expansion.moveTo(r, z, theta);
    const share = (expansion.stiffness * (1 - radius * expansion.marginalTurn)) / 2;
    least = Math.min(least, share);
    most = Math.max(most, share);
    sum += r * share;
    weight += r;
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

/** The barrier's radius. Undefined if every sphere expands, down to the smallest that could be the horizon. */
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
