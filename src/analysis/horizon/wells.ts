/** Minima of ψ⁻² along the axis, which is where black holes sit. */
import type { Expansion } from './expansion.js';
import { climb } from './roots.js';
import type { Trial } from './roots.js';
import type { Bounds } from './zone.js';

/** Shallower dips, relative to the value at the zone's edge, are ripples. */
const leastDepth = 0.97;
/** Minima with a lower ridge between them, relative to the shallower, are one well. A filled hole has two such. */
const leastRidge = 2;

export function wellsOnAxis(expansion: Expansion, { bottom, top }: Bounds): number[] {
  const attempt = (x: number): Trial => ({ x, y: -Math.max(0, expansion.depthAt(x)) });
  const rim = attempt(top).y;
  const wells: Trial[][] = [];
  let [before, here] = [attempt(bottom), attempt(bottom)];
  for (let ridge = 0; here.x + expansion.source.spacing < top;) {
    const after = attempt(here.x + expansion.source.spacing);
    ridge = Math.min(ridge, here.y);
    if (here.y > before.y && here.y >= after.y && here.y > leastDepth * rim) {
      const [floor, last] = [climb(attempt, before, here, after), wells.at(-1)];
      if (last && ridge > leastRidge * Math.min(floor.y, last[last.length - 1].y)) last.push(floor);
      else wells.push([floor]);
      ridge = 0;
    }
    [before, here] = [here, after];
  }
  return wells.map((floors) => (floors[0].x + floors[floors.length - 1].x) / 2);
}

export const nearest = (wells: readonly number[], z: number): number =>
  wells.toSorted((a, b) => Math.abs(a - z) - Math.abs(b - z))[0] ?? z;
