/**
 * Horizons of Brill-Lindquist data, from the exact ψ. This shares no code with src/.
 *
 * The data are time symmetric, so a horizon is a minimal surface. Its area is 2π ∫ r ψ⁴ ds along a curve in the flat
 * (r, z) plane, which is therefore a ray in a medium of refractive index n = r ψ⁴. The ray leaves the axis at a right
 * angle, and must come back to it. Near the axis n dz/ds is conserved, and only a ray on which it is zero arrives.
 */

export interface Hole {
  readonly mass: number;
  readonly z: number;
}

/** ψ and its gradient. */
export function psiOf(holes: readonly Hole[], r: number, z: number) {
  const psi = { value: 1, byR: 0, byZ: 0 };
  for (const hole of holes) {
    const squared = r * r + (z - hole.z) ** 2;
    const term = hole.mass / (2 * Math.sqrt(squared));
    psi.value += term;
    psi.byR -= (term * r) / squared;
    psi.byZ -= (term * (z - hole.z)) / squared;
  }
  return psi;
}

/** The ray runs along (cos angle, sin angle). */
interface Ray {
  readonly r: number;
  readonly z: number;
  readonly angle: number;
  readonly area: number;
}

function slopeOf(holes: readonly Hole[], { r, z, angle }: Ray): Ray {
  const psi = psiOf(holes, r, z);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const bend = (4 * (cos * psi.byZ - sin * psi.byR)) / psi.value - sin / r;
  return { r: cos, z: sin, angle: bend, area: 2 * Math.PI * r * (psi.value * psi.value) ** 2 };
}

const moved = (ray: Ray, slope: Ray, length: number): Ray => ({
  r: ray.r + length * slope.r,
  z: ray.z + length * slope.z,
  angle: ray.angle + length * slope.angle,
  area: ray.area + length * slope.area,
});

function rungeKutta(holes: readonly Hole[], ray: Ray, length: number): Ray {
  const first = slopeOf(holes, ray);
  const second = slopeOf(holes, moved(ray, first, length / 2));
  const third = slopeOf(holes, moved(ray, second, length / 2));
  const fourth = slopeOf(holes, moved(ray, third, length));
  return moved(moved(moved(moved(ray, first, length / 6), second, length / 3), third, length / 3), fourth, length / 6);
}

/**
 * Follows the ray from `top` until it is nearest to the axis, somewhere below `floor`. `miss` is n dz/ds there: negative
 * if the ray passes outside a horizon and turns downwards, and positive if it curls back up.
 */
function follow(holes: readonly Hole[], top: number, floor: number) {
  const nearest = (r: number, z: number) =>
    Math.sqrt(holes.reduce((least, hole) => Math.min(least, r * r + (z - hole.z) ** 2), Infinity));
  const size = holes.reduce((sum, { mass }) => sum + mass, 0);
  const start = 1e-4 * nearest(0, top);
  let ray: Ray = { r: start, z: top, angle: 0, area: 0 };
  for (let steps = 0; steps < 4000 && ray.r < 4 * size && ray.z > floor - 4 * size; steps++) {
    const distance = nearest(ray.r, ray.z);
    const next = rungeKutta(holes, ray, Math.min(0.1 * ray.r, 0.03 * distance));
    const hasTurned = Math.cos(ray.angle) < 0 && Math.cos(next.angle) >= 0;
    const hasArrived = next.r < ray.r && next.r < 1e-4 * distance;
    if (next.z < floor && (hasTurned || hasArrived))
      return { miss: next.r * psiOf(holes, next.r, next.z).value ** 4 * Math.sin(next.angle), end: next };
    if (next.angle < -2 * Math.PI || next.angle > Math.PI) break;
    ray = next;
  }
  return { miss: NaN, end: ray };
}

/**
 * The area of the outermost horizon about the holes at or above `floor`, of which the top one should be the smallest.
 * It is 0 if there is none. A horizon that ends below `limit` is passed over.
 */
function areaFromAbove(holes: readonly Hole[], floor: number, limit: number): number {
  const highest = holes.reduce((a, b) => (a.z > b.z ? a : b));
  const size = holes.reduce((sum, { mass }) => sum + mass, 0);
  const trial = (gap: number) => ({ gap, ...follow(holes, highest.z + gap, floor) });
  let before = trial(size);
  let outer = before;
  for (let gap = size; gap > highest.mass / 20; gap *= 0.93) {
    let inner = trial(gap);
    const here = inner;
    // Near the last common horizon, the rays that curl fit between two trials, at a peak of the miss.
    if (outer.miss < 0 && outer.miss > before.miss && outer.miss > inner.miss) {
      let [low, high] = [inner.gap, before.gap];
      for (let n = 0; n < 40 && !(inner.miss > 0); n++) {
        const [a, b] = [trial(low + 0.4 * (high - low)), trial(low + 0.6 * (high - low))];
        [low, high, inner] = a.miss > b.miss ? [low, b.gap, a] : [a.gap, high, b];
      }
      if (inner.miss > 0) outer = before;
    }
    if (!(outer.miss > 0) && inner.miss > 0) {
      for (let n = 0; n < 45; n++) {
        const middle = trial((inner.gap + outer.gap) / 2);
        if (middle.miss > 0) inner = middle;
        else outer = middle;
      }
      if (inner.miss < 1e-7 * size && inner.end.z > limit) return inner.end.area;
    }
    [before, outer] = [outer, here];
  }
  return 0;
}

const flipped = (holes: readonly Hole[]) => holes.map(({ mass, z }) => ({ mass, z: -z }));

/** Of the outermost horizon about all the holes, or 0 if there is none. */
export function commonArea(holes: readonly Hole[]): number {
  const sorted = holes.toSorted((a, b) => a.z - b.z);
  if (sorted[0].mass < sorted[sorted.length - 1].mass) return commonArea(flipped(holes));
  return areaFromAbove(holes, sorted[0].z, -Infinity);
}

/** Of the horizon about the first of two holes alone. */
export const ownArea = (own: Hole, other: Hole): number =>
  own.z > other.z
    ? areaFromAbove([own, other], own.z, other.z)
    : areaFromAbove(flipped([own, other]), -own.z, -other.z);
