/**
 * Coordinate spheres about the centre. Where a marginal surface touches a sphere from within, the sphere's expansion
 * is zero or less. So no such surface reaches into a family of spheres that expand everywhere.
 */
import type { Expansion } from './expansion.js';
import { isWithin } from './zone.js';
import type { Zone } from './zone.js';

const shrinkage = 0.9;
const anglesPerQuadrant = 12;
/** Of the flat-space expansion. It leaves room for a thin trapped shell between two spheres. */
const margin = 0.12;

/** The least and the mean expansion, as shares of that in flat space. */
function expansionOfSphere(expansion: Expansion, zone: Zone, radius: number): { least: number; mean: number } {
  let [least, sum, weight] = [Infinity, 0, 0];
  for (let n = 0; n < (zone.isMirrored ? 1 : 2) * anglesPerQuadrant; n++) {
    const theta = ((n + 0.5) * Math.PI) / (2 * anglesPerQuadrant);
    const [r, z] = [radius * Math.sin(theta), zone.centre + radius * Math.cos(theta)];
    if (!isWithin(zone, r, z)) continue;
    expansion.moveTo(r, z, theta);
    const share = (expansion.stiffness * (1 - radius * expansion.marginalTurn)) / 2;
    [least, sum, weight] = [Math.min(least, share), sum + r * share, weight + r];
  }
  return { least, mean: sum / weight };
}

/** A radius that every marginal surface stays within, or undefined if they would all be too small to resolve. */
export function barrierRadius(expansion: Expansion, zone: Zone): number | undefined {
  const { bounds, centre, smallest } = zone;
  const largest = Math.hypot(bounds.r, Math.max(bounds.top - centre, centre - bounds.bottom));
  for (let radius = largest; radius > smallest; radius *= shrinkage) {
    if (!(expansionOfSphere(expansion, zone, radius).least > margin)) return radius / shrinkage;
  }
  return undefined;
}

/** From the outside in, the radii of spheres that expand on average while the next smaller one does not. */
export function turningRadii(expansion: Expansion, zone: Zone, largest: number): number[] {
  const radii: number[] = [];
  for (let radius = largest, wasExpanding = false; radius > zone.smallest; radius *= shrinkage) {
    const isExpanding: boolean = expansionOfSphere(expansion, zone, radius).mean > 0;
    if (wasExpanding && !isExpanding) radii.push(radius / shrinkage);
    wasExpanding = isExpanding;
  }
  return radii;
}
