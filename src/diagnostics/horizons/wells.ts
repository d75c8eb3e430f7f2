/** Finds the wells: the minima of W = ψ⁻² along the axis. That is where black holes sit. */
import type { Expansion } from './expansion.js';
import { climb } from './roots.js';
import type { Trial } from './roots.js';
import type { Bounds, Well } from './zone.js';

/** A minimum counts only if W there is below this share of W at the top of the search region. */
const leastDepth = 0.97;
/** Two minima are separate wells if W on the ridge between them is this many times W in the shallower one. */
const leastRidge = 2;
/**
 * A well's wall is where W has risen by this share of its depth. For Schwarzschild that is the horizon: ψ = 2, W = 1/4.
 */
const wallShare = 0.25;
/** W is zero at a puncture. A well counts as one if W grows by this factor within `punctureCells`, on both sides. */
const punctureRise = 3;
const punctureCells = 6;

interface Sample {
  readonly z: number;
  readonly W: number;
}

/**
 * One minimum, or several of similar depth with only low ridges between them, as in a hole whose interior is filled.
 * `lowest` and `highest` are the z of the first and the last.
 */
interface Dip {
  readonly lowest: number;
  readonly highest: number;
  readonly W: number;
}

function samplesOnAxis(expansion: Expansion, { bottom, top }: Bounds): Sample[] {
  const samples: Sample[] = [];
  for (let z = bottom; z < top; z += expansion.source.spacing) samples.push({ z, W: expansion.depthAt(z) });
  return samples;
}

const between = (samples: readonly Sample[], low: number, high: number): Sample[] =>
  samples.filter(({ z }) => z > low && z < high);
const ridgeOf = (samples: readonly Sample[]): number => samples.reduce((most, { W }) => Math.max(most, W), 0);

function dipsAmong(expansion: Expansion, samples: readonly Sample[], farValue: number): Dip[] {
  const attempt = (x: number): Trial => ({ x, y: -Math.max(0, expansion.depthAt(x)) });
  const dips: Dip[] = [];
  for (let n = 1; n + 1 < samples.length; n++) {
    const [before, here, after] = samples.slice(n - 1, n + 2);
    if (!(here.W < before.W && here.W <= after.W && here.W < leastDepth * farValue)) continue;
    const floor = climb(attempt, attempt(before.z), attempt(here.z), attempt(after.z));
    dips.push({ lowest: floor.x, highest: floor.x, W: -floor.y });
  }
  return dips;
}

/**
 * Removes the lowest ridge between two dips, again and again, until all that remain are high. Dips of similar depth are
 * merged. Otherwise the shallower is a ripple on the wall of the other, and is dropped.
 */
function withoutRipples(found: readonly Dip[], samples: readonly Sample[], farValue: number): Dip[] {
  const dips = [...found];
  for (;;) {
    const pairs = dips.slice(1).map((upper, index) => {
      const lower = dips[index];
      const ridge = ridgeOf(between(samples, lower.highest, upper.lowest));
      return { index, lower, upper, ridge, rise: ridge > 0 ? ridge / Math.max(lower.W, upper.W) : 0 };
    });
    const weakest = pairs.filter(({ rise }) => rise < leastRidge).sort((a, b) => a.rise - b.rise)[0];
    if (!weakest) return dips;
    const { index, lower, upper, ridge } = weakest;
    const [deep, shallow] = lower.W <= upper.W ? [lower, upper] : [upper, lower];
    const areAlike = ridge <= leastRidge * deep.W && farValue - shallow.W > (farValue - deep.W) / 2;
    dips.splice(index, 2, areAlike ? { lowest: lower.lowest, highest: upper.highest, W: deep.W } : deep);
  }
}

/** The distance from a well's floor to its wall. `side` holds the samples from this well outward to the next. */
function distanceToWall(floor: Sample, side: readonly Sample[]): number {
  const wall = floor.W + wallShare * (ridgeOf(side) - floor.W);
  const n = side.findIndex(({ W }) => W > wall);
  if (n < 0) return 0;
  const inner = side[n - 1] ?? floor;
  const outer = side[n];
  return Math.abs(inner.z + ((wall - inner.W) / (outer.W - inner.W)) * (outer.z - inner.z) - floor.z);
}

/** The spacing of the finest grid at a point of the axis. */
export function spacingAt(expansion: Expansion, z: number): number {
  expansion.depthAt(z);
  return expansion.source.spacing;
}

/**
 * The wells, in order of z. `punctures` are the z of punctures that are known to exist, even if the grid hardly shows
 * them.
 */
export function wellsOnAxis(
  expansion: Expansion,
  bounds: Bounds,
  isMirrored: boolean,
  punctures: readonly number[],
): Well[] {
  const samples = samplesOnAxis(expansion, bounds);
  const farValue = expansion.depthAt(bounds.top);
  const floors = withoutRipples(dipsAmong(expansion, samples, farValue), samples, farValue).map(
    ({ lowest, highest, W }) => ({
      z: (lowest + highest) / 2,
      W,
    }),
  );
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) < 2 * spacingAt(expansion, b);
  for (const z of punctures) {
    if (z > bounds.bottom && z < bounds.top && !floors.some((floor) => isNear(floor.z, z))) floors.push({ z, W: 0 });
  }
  floors.sort((a, b) => a.z - b.z);

  const wells = floors.map((floor, n): Well => {
    const { z } = floor;
    const spacing = spacingAt(expansion, z);
    const sides = [
      between(samples, floors[n - 1]?.z ?? -Infinity, z).reverse(),
      between(samples, z, floors[n + 1]?.z ?? Infinity),
    ];
    const [below, above] = sides.map((side) => Math.max(spacing, distanceToWall(floor, side)));
    const isSharp = sides.every((side) => ridgeOf(side.slice(0, punctureCells)) > punctureRise * floor.W);
    return { z, below, above, spacing, isPuncture: isSharp || punctures.some((height) => isNear(z, height)) };
  });
  return isMirrored ? symmetric(wells) : wells;
}

/** The samples are not placed symmetrically about the equator, so the lower wells are replaced by mirror images. */
function symmetric(wells: readonly Well[]): Well[] {
  const upper = wells.filter(({ z, spacing }) => z >= spacing);
  const central = wells.filter(({ z, spacing }) => Math.abs(z) < spacing).slice(-1);
  return [
    ...upper.map((well) => ({ ...well, z: -well.z, below: well.above, above: well.below })).reverse(),
    ...central.map((well) => ({ ...well, z: 0, below: well.above })),
    ...upper,
  ];
}
