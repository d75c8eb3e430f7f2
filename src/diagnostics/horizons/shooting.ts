/**
 * The shooting horizon finder. A shot is a curve with Θ = 0 that starts at a pole. Shots from the two poles are made to
 * land at the same point of the plane through the centre. If they meet there without a kink, they form a horizon.
 *
 * The kink is the sum of the angles through which the two have turned, minus π. It is negative outside the outermost
 * horizon, so the search moves inwards until it changes sign.
 */
import { expandsOnAverage, turningRadii } from './barrier.js';
import type { Expansion } from './expansion.js';
import { climb, rootBetween } from './roots.js';
import type { Trial } from './roots.js';
import { Shooter } from './shot.js';
import type { Pole, Shot } from './shot.js';
import { enclosesRightPoints, enclosedWells, widthOf } from './zone.js';
import type { Finding, Horizon, Zone } from './zone.js';

/** Two shots that meet. x and `trailing` are their poles' distances from the centre, and y is the kink. */
interface Pair extends Trial {
  readonly trailing: number;
}

/** Each trial shrinks the pole's distance from the centre by no more than this factor. */
const scanRatio = 0.95;
/** The same for its distance from the nearest hole that it encloses. */
const gapRatio = 0.85;
/** A loose tolerance, which is enough to find the sign of a kink larger than `smallKink`. */
const scanTolerance = 1e-5;
const smallKink = 1e-3;
/** A hole's own horizon reaches no further than this many radii of the largest sphere that is trapped on average. */
const mostElongation = 2.5;
const stepsPerHeight = 32;

/**
 * The slope of the kink above which it counts as a jump. In dense matter, neighbouring shots really do part fast, so
 * the limit is high. Beside another hole there are many true jumps, and following each that far would be slow.
 */
const steepestIn = ({ outside }: Zone): number => (outside.length > 0 ? 2e3 : 1e7);

/**
 * The leading pole is the one that is scanned. The trailing pole is then adjusted so that its shot lands at the same
 * point, which works only if that shot changes smoothly with its height. So the pole beside the smaller hole leads.
 * With a hole that must stay outside, the pole further from that hole leads.
 */
function leaderIn(zone: Zone): Pole {
  if (zone.isMirrored) return 1;
  if (zone.outside.length > 0) return zone.outside.some((z) => z > zone.centre) ? -1 : 1;
  const wells = enclosedWells(zone);
  return wells.length > 1 && wells[0].below < wells[wells.length - 1].above ? -1 : 1;
}

/** Makes pairs of shots that meet. */
class Pairing {
  readonly leader: Pole;
  readonly shooter: Shooter;
  /** The trailing pole's distance over the leading pole's, in the last pair. It gives the next guess. */
  #ratio = 1;

  constructor(
    expansion: Expansion,
    private readonly zone: Zone,
    private readonly barrier: number,
  ) {
    this.leader = leaderIn(zone);
    this.shooter = new Shooter(expansion, zone, 3 * barrier);
  }

  /** The distances from the centre at which a pole may lie. */
  range(pole: Pole): { near: number; far: number } {
    const { centre, bounds, inside, outside, smallest } = this.zone;
    const distances = (heights: readonly number[]): number[] =>
      heights.map((z) => pole * (z - centre)).filter((d) => d > 0);
    return {
      near: Math.max(smallest, ...distances(inside)),
      far: Math.min(this.barrier, ...distances([bounds.bottom, bounds.top, ...outside])),
    };
  }

  attempt(height: number, tolerance: number): Pair {
    const lead = this.shooter.shoot(this.leader, height, tolerance);
    if (lead.fate !== 'landed') return { x: height, y: lead.fate === 'escaped' ? -Math.PI : Math.PI, trailing: NaN };
    if (this.zone.isMirrored) return { x: height, y: 2 * lead.beta - Math.PI, trailing: height };
    const { x, y, shot } = this.#landingAt(lead.r, this.#ratio * height, tolerance);
    // The trailing shot cannot land that far out, or that far in. That still tells on which side the horizon lies.
    if (!(Math.abs(y) < smallKink))
      return { x: height, y: y < 0 || shot.fate === 'escaped' ? -Math.PI : Math.PI, trailing: NaN };
    this.#ratio = x / height;
    return { x: height, y: lead.beta + shot.beta - Math.PI, trailing: x };
  }

  /** Adjusts the trailing pole until its shot lands at r = `target`. */
  #landingAt(target: number, guess: number, tolerance: number): Trial & { shot: Shot } {
    const pole = -this.leader as Pole;
    const { near, far } = this.range(pole);
    const attempt = (wanted: number): Trial & { shot: Shot } => {
      const x = Math.max(near, Math.min(far, wanted));
      const shot = this.shooter.shoot(pole, x, tolerance);
      return { x, y: { landed: Math.tanh(Math.log(shot.r / target)), escaped: 1, curled: -1 }[shot.fate], shot };
    };
    let last = attempt(guess);
    for (
      let stride = Math.min(0.1, 0.7 * Math.abs(last.y));
      Math.abs(last.y) > tolerance;
      stride = Math.min(0.1, 3 * stride)
    ) {
      const next = attempt(last.x * Math.exp(-Math.sign(last.y) * stride));
      if (next.y > 0 !== last.y > 0) return rootBetween(attempt, last, next, tolerance, steepestIn(this.zone));
      if (next.x === last.x) break;
      last = next;
    }
    return last;
  }
}

function horizonOf({ shooter, leader }: Pairing, zone: Zone, { x, trailing }: Pair, tolerance: number): Horizon {
  const [up, down] = leader > 0 ? [x, trailing] : [trailing, x];
  const north = shooter.shoot(1, up, tolerance, up / stepsPerHeight);
  const south = zone.isMirrored ? north : shooter.shoot(-1, down, tolerance, down / stepsPerHeight);
  const below = zone.isMirrored ? [] : south.path.slice(0, -1).map(([r, depth]) => [r, -depth]);
  const points = [...north.path, ...below.reverse()];
  return {
    centre: zone.centre,
    top: zone.centre + up,
    bottom: zone.centre - down,
    area: north.area + south.area,
    spin: north.spin + south.spin,
    charge: north.charge + south.charge,
    theta: points.map(([r, height]) => Math.atan2(r, height)),
    radius: points.map(([r, height]) => Math.hypot(r, height)),
  };
}

/** The distances of the leading pole to try, inwards. The steps shrink with the gap to a hole, to match its size. */
function scanHeights({ leader }: Pairing, zone: Zone, near: number, far: number): number[] {
  const well = enclosedWells(zone).at(leader > 0 ? -1 : 0);
  const hole = well ? Math.max(0, leader * (well.z - zone.centre)) : 0;
  // A horizon passes no closer to a hole than that hole's own does.
  const last = Math.max(near, well && hole > 0 ? hole + widthOf(well) / 2 : 0);
  const heights: number[] = [];
  for (let height = far; height > last; heights.push(height)) {
    height = Math.max(last, scanRatio * height, hole + gapRatio * (height - hole));
  }
  return heights;
}

/** A tighter bound than the barrier when another hole must stay outside, since the barrier goes round that hole too. */
function reachBeside(expansion: Expansion, zone: Zone): number {
  if (zone.outside.length === 0) return Infinity;
  const gap = Math.min(...zone.outside.map((z) => Math.abs(z - zone.centre)));
  if (!expandsOnAverage(expansion, zone, 0.99 * gap)) return Infinity;
  return mostElongation * (turningRadii(expansion, zone, 0.99 * gap)[0] ?? Infinity);
}

/** Scans inwards from the barrier. */
export function shootForHorizon(expansion: Expansion, zone: Zone, barrier: number, tolerance: number): Finding {
  const pairing = new Pairing(expansion, zone, barrier);
  const range = pairing.range(pairing.leader);
  const near = range.near;
  const far = Math.min(range.far, reachBeside(expansion, zone));
  const exactly = (height: number): Pair => pairing.attempt(height, tolerance);
  const roughly = (height: number): Pair => {
    const pair = pairing.attempt(height, Math.max(tolerance, scanTolerance));
    return Math.abs(pair.y) < smallKink ? exactly(height) : pair;
  };
  if (!(near < far)) return 'the zone of the search is empty';
  const hasOtherHole = zone.outside.length > 0 || zone.wells.length > (zone.isMirrored ? 2 : 1);
  let [outer, middle] = Array<Pair>(2).fill(roughly(far));
  for (const height of scanHeights(pairing, zone, near, far)) {
    const inner = roughly(height);
    // Horizons form in pairs. A new pair may fit between two trials, and then shows only as a peak of the kink.
    const isPeak = middle.y < 0 && middle.y > Math.max(outer.y, inner.y, -1);
    const outside = isPeak ? outer : middle;
    const inside = isPeak ? climb(roughly, outer, middle, inner) : inner;
    [outer, middle] = [middle, inner];
    if (!(outside.y <= 0 && inside.y > 0)) continue;
    const root = rootBetween(roughly, outside, inside, tolerance, steepestIn(zone));
    const horizon = Math.abs(root.y) < Math.max(smallKink, 10 * tolerance) && horizonOf(pairing, zone, root, tolerance);
    if (horizon && enclosesRightPoints(zone, horizon.bottom, horizon.top)) return horizon;
    // Unless another hole has bent these shots, they are inside a horizon, so nothing further in can be the outermost.
    if (!hasOtherHole) break;
  }
  return 'no shot closes smoothly';
}
