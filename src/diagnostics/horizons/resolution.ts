/** How well the grids resolve a horizon. */
import { expandsOnAverage } from './barrier.js';
import type { Expansion } from './expansion.js';
import { puncturesAmong, widthOf } from './zone.js';
import type { Horizon, Well, Zone } from './zone.js';

/** The area of a Schwarzschild puncture is off by 6e-3 with 2 cells in its radius, and by 2e-5 with 3. */
export const leastCells = 3;

/** `mostCells` is the most that the hole has spanned. If that was enough, it has since left the fine levels. */
export function cellsRemedy(cells: number, mostCells: number): string {
  const levels = Math.ceil(Math.log2(leastCells / cells));
  const more = `add ${levels === 1 ? 'a level' : `${levels} levels`} of refinement there.`;
  if (mostCells < 1.5 * leastCells) return `It needs ${leastCells}: ${more}`;
  const follow = 'If it has left the fine levels, follow it with a box that has movebox1 = .true.';
  return `It needs ${leastCells}, and once had ${Math.floor(mostCells)}. ${follow} Otherwise ${more}`;
}

/** If each hole's own horizon is this many cells in radius, a common horizon, which lies further out, will be found. */
export const resolvedCells = 2;
/** With fewer cells in its radius, the grid hardly shows a hole, and its own horizon cannot be found. */
export const visibleCells = 1;

/**
 * Whether a puncture's own horizon is at least this many cells in radius: it is, if a sphere of that size is trapped.
 */
export function spansCells(expansion: Expansion, zone: Zone, well: Well, cells: number): boolean {
  const about = { ...zone, centre: well.z, isMirrored: false };
  const least = cells * well.spacing;
  // The fields are noisy next to a puncture, so a wide well is also tried further out.
  return [least, Math.max(least, widthOf(well) / 2)].some((radius) => !expandsOnAverage(expansion, about, radius));
}

/**
 * The fewest cells between a point of the horizon and the nearest puncture, or the centre if there is none. The cells
 * are those of the finest grid at that point, so a box that is fine but too small for the horizon does not count.
 */
export function cellsInRadius(expansion: Expansion, { wells }: Zone, { centre, theta, radius }: Horizon): number {
  const punctures = puncturesAmong(wells).map(({ z }) => z);
  const cells = theta.map((angle, n) => {
    const [r, z] = [radius[n] * Math.abs(Math.sin(angle)), centre + radius[n] * Math.cos(angle)];
    const distance = Math.min(...(punctures.length > 0 ? punctures : [centre]).map((at) => Math.hypot(r, z - at)));
    expansion.source.sample(r, z);
    return distance / expansion.source.spacing;
  });
  return Math.min(...cells);
}
