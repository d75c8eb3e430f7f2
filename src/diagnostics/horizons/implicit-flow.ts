/**
 * Moves each point of a surface inwards at the rate of its expansion, in implicit steps. By the maximum principle, a
 * surface that flows so cannot cross a marginal one. So from outside it ends on the outermost horizon, however thin the
 * trapped region behind it. The fast flow smooths its steps over the whole surface, and can step across a small hole.
 */
import type { Expansion } from './expansion.js';
import { linearise, stepOf } from './newton.js';
import { nodesOf, shapeAt } from './spectral-surface.js';
import type { Surface } from './spectral-surface.js';
import { widthOf } from './zone.js';
import type { Zone } from './zone.js';

/** No point moves by more than this share of its distance from the centre or from the nearest well. */
const longestMove = 0.15;
/** With smaller moves and less drag than these, the steps are those of Newton's method, and have converged. */
const restingMove = 1e-4;
const leastDrag = 1e-3;
const mostDrag = 1e6;
/** Of d(ln R)/dθ. The common horizons of Brill-Lindquist data stay near 1, for mass ratios from 1 to 100. */
const steepestSlope = 6;

/** Each surface of the flow. It returns true if the last is at rest, and false if that pinches off or leaves the zone. */
export function* implicitFlow(expansion: Expansion, zone: Zone, start: Surface): Generator<Surface, boolean> {
  const nodes = nodesOf(start);
  // The drag is the inverse of the step in the flow's time.
  for (let surface = start, drag = 1; ; drag = Math.max(leastDrag, drag / 2)) {
    yield surface;
    const shapes = nodes.map((node) => shapeAt(surface.modes, node));
    if (shapes.some(({ first }) => Math.abs(first) > steepestSlope)) return false;
    const system = linearise(expansion, zone, surface);
    if (!system) return false;

    // R over the local length. With its square in the drag, the flow near a small hole is a small copy of a large one's.
    const closeness = nodes.map(({ theta }, n) => {
      const radius = Math.exp(shapes[n].value);
      const [r, z] = [radius * Math.sin(theta), zone.centre + radius * Math.cos(theta)];
      return Math.max(1, ...zone.wells.map((well) => radius / Math.max(Math.hypot(r, z - well.z), widthOf(well) / 2)));
    });
    for (;;) {
      const step = stepOf(
        system,
        closeness.map((each) => drag * each ** 2),
      );
      const move = step?.isStable ? Math.max(...step.moves.map((each, n) => Math.abs(each) * closeness[n])) : Infinity;
      if (step && move < 2 * longestMove) {
        if (move < restingMove && drag === leastDrag) return true;
        const share = Math.min(1, longestMove / move);
        surface = { ...surface, modes: surface.modes.map((mode, l) => mode + share * step.modes[l]) };
        // A step of full length keeps its drag.
        if (move > longestMove / 2) drag *= 2;
        break;
      }
      drag *= 4;
      if (drag > mostDrag) return false;
    }
  }
}
