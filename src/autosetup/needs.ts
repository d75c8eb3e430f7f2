/** What a problem needs of its grids, at the grade `standard`. The numbers are tuned on the auto- examples. */
import type { HoleOutline } from '../model/advice.js';
import type { Params } from '../params/core.js';
import type { Problem } from './problem.js';

/** The spacing that is needed, out to some distance from the origin or from a hole. */
export interface Zone {
  readonly spacing: number;
  readonly radius: number;
}

/** A scheme of lower order needs a finer grid. These go only part of the way, to keep the cost within reason. */
const orderFactors: Record<Params['order'], number> = { two: 0.5, four: 0.8, six: 1, eight: 1 };

/** The cells in the radius of a hole, and in the width of a star. */
const cellsInBody = 12;

/** The cells in the shortest length of curvature, which is `refinecells`. */
export const curvatureCells = 6;

/** The spacing times the wave number of a typical wave. That is 16 points to its wavelength. */
const phasePerCell = 0.4;

/** The share of a level that is well clear of its edge. */
export const clearShare = 0.85;

/** The finest level reaches three radii from a hole, whose horizon swells in the coordinates at first. */
export const zoneOfHole = ({ radius }: HoleOutline, { order }: Params): Zone => ({
  spacing: (orderFactors[order] * radius) / cellsInBody,
  radius: 3 * radius,
});

/** One over the wave number of the waves that leave. */
function waveLength({ holes, pulse, mass, fieldMass, isDoomedWave }: Problem): number {
  // A hole rings with the wave number 0.37 / M, and a collision has shorter waves beside that.
  const ofHoles = holes.length > 0 ? [2.2 * mass] : [];
  // Heavy matter is redshifted as it climbs out. A wave that collapses at once sends out little but ringing.
  const ofPulse = pulse
    ? [Math.max(pulse.length + 0.4 * (pulse.mass - pulse.waveMass), (isDoomedWave ? 1.2 : 0.8) * pulse.mass)]
    : [];
  return Math.min(...ofHoles, ...ofPulse, 2 / fieldMass);
}

/** The zones about the origin, apart from those of the holes. The first is that of the waves, if there are any. */
export function zonesOf(problem: Problem, spheres: readonly number[], { order }: Params, time: number): Zone[] {
  const { star, pulse, radius, holes } = problem;
  const zones: Zone[] = [];
  if (pulse || spheres.length > 0) {
    const reach = spheres.length > 0 ? Math.max(...spheres) : star ? radius : 2 * radius;
    // The edge of this level sends back an echo of the holes' first burst, which shakes the final mass by 10⁻⁵.
    const clearOfEcho = pulse ? 0 : Math.min(time / 2, 1.5 * reach);
    zones.push({ spacing: phasePerCell * waveLength(problem), radius: Math.max(reach, clearOfEcho) });
  }
  if (star) {
    // A compact star is smooth outside its core.
    const spacing = star.width / cellsInBody;
    zones.push(
      { spacing: Math.max(spacing, star.radius / 48), radius: star.radius },
      { spacing, radius: 2 * star.width },
    );
  }
  if (pulse && holes.length === 0 && !star) {
    // Where the pulse passes through the origin, gravity makes it shorter.
    const spacing = Math.min(pulse.length / 5, pulse.curvatureLength / 4.5);
    const core = Math.min(pulse.radius / 2, 5 * pulse.length);
    // Without a shift, a new horizon moves outward, and the fields about it steepen. It must stay on fine levels.
    zones.push({ spacing, radius: problem.isDoomedWave ? Math.max(1.4 * core, 60 * spacing) : core });
  }
  return zones.map((zone) => ({ spacing: orderFactors[order] * zone.spacing, radius: zone.radius / clearShare }));
}
