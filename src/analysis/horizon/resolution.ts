/** How well the grids resolve a horizon. */
import type { Expansion } from './expansion.js';
import { puncturesAmong } from './zone.js';
import type { Horizon, Zone } from './zone.js';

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
