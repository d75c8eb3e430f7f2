/**
 * The implicit flow moves each point of a surface inwards at a speed set by its expansion Θ. By the maximum principle,
 * it cannot cross a surface with Θ = 0. So from outside it ends on the outermost horizon, however thin the trapped
 * region inside that is. The fast flow has no such guarantee, and can step right across a small hole.
 *
 * Each step solves (J + drag × R²/d²) δ ln R = -Θ, where J is the Jacobian of Θ and d the distance to the nearest well.
 */
import type { Expansion } from './expansion.js';
import { linearise, stepOf } from './newton.js';
import { nodesOf, shapeAt } from './spectral-surface.js';
import type { Surface } from './spectral-surface.js';
import { widthOf } from './zone.js';
import type { Zone } from './zone.js';

/** No point moves by more than this share of its distance from the centre or from the nearest well. */
const longestMove = 0.15;
/** The flow has converged once its moves and its drag are this small. Its steps are then those of Newton's method. */
const restingMove = 1e-4;
const leastDrag = 1e-3;
const mostDrag = 1e6;
/** The limit on |d ln R / dθ|. Common horizons of Brill-Lindquist data reach about 1, for mass ratios from 1 to 100. */
const steepestSlope = 6;

/**
 * Yields each surface of the flow. Returns true if the last is at rest, and false if it pinches off or leaves the zone.
 */
export function* implicitFlow(expansion: Expansion, zone: Zone, start: Surface): Generator<Surface, boolean> {
  const nodes = nodesOf(start);
  // The drag is 1 / (the time step of the flow).
  for (let surface = start, drag = 1; ; drag = Math.max(leastDrag, drag / 2)) {
    yield surface;
    const shapes = nodes.map((node) => shapeAt(surface.modes, node));
    if (shapes.some(({ first }) => Math.abs(first) > steepestSlope)) return false;
    const system = linearise(expansion, zone, surface);
    if (!system) return false;

    // R / d at each node. With this in the drag, the flow near a small hole is a scaled copy of that near a large one.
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
        // After a long move, keep the same drag: this cancels the halving above.
        if (move > longestMove / 2) drag *= 2;
        break;
      }
      drag *= 4;
      if (drag > mostDrag) return false;
    }
  }
}
