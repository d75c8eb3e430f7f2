/** The spacing and the size of the base grid. Every level about the origin has its number of points. */
import { sum } from '../arithmetic.js';
import { ghostPointsOf } from '../params/scheme.js';
import { brief } from '../params/wording.js';
import type { Gauge } from '../spacetime/gauge.js';
import type { Choices } from './choices.js';
import { finenessOf, resolutionOf } from './grades.js';
import type { Grade } from './grades.js';
import { clearShare } from './needs.js';
import type { Zone } from './needs.js';
import type { Problem } from './problem.js';
import { atLeast, halvings, round } from './rounding.js';

/** What the grids are chosen for. */
export interface Purpose {
  readonly problem: Problem;
  readonly gauge: Gauge;
  readonly grade: Grade;
  readonly spheres: readonly number[];
  readonly endTime: number;
  /** The time that the problem takes to play out, whatever the file says. */
  readonly usualTime: number;
}

/** The fewest points of a level at the grade `standard`. With fewer, the levels of `draft` cannot be nested. */
const fewestPoints = 36;

/** The points that reach a radius at the grade `standard`, as a multiple of its fineness. */
export const pointsFor = (radius: number, spacing: number): number =>
  finenessOf.standard * atLeast(Math.max(fewestPoints, radius / spacing) / finenessOf.standard);

/** The spacing of the level that serves a zone, if some level has the spacing `anchor`. */
const servingSpacing = ({ spacing }: Zone, anchor: number): number =>
  anchor * 2 ** Math.floor(Math.log2(spacing / anchor) + 0.1);

const pointsNeeded = (zones: readonly Zone[], anchor: number): number =>
  Math.max(fewestPoints, ...zones.map((zone) => pointsFor(zone.radius, servingSpacing(zone, anchor))));

/** Levels differ by factors of two, so only one zone can have exactly its spacing. This picks the cheapest way. */
function cheapestAnchor(aboutOrigin: readonly Zone[], inBoxes: readonly Zone[]): number {
  // The work of nested levels goes as the points of one, over the finest spacing.
  const workOf = (zones: readonly Zone[], anchor: number): number =>
    pointsNeeded(zones, anchor) ** 2 / Math.min(...zones.map((zone) => servingSpacing(zone, anchor)));
  const work = (anchor: number): number =>
    sum([aboutOrigin, ...inBoxes.map((zone) => [zone])].map((zones) => workOf(zones, anchor)));
  return [...aboutOrigin, ...inBoxes]
    .map(({ spacing }) => spacing)
    .reduce((a, b) => (work(b) < 0.999 * work(a) ? b : a));
}

/** The least distance to the edge that will do, and the one that is wanted. */
function edgesOf({ problem, gauge, spheres, endTime }: Purpose): { least: number; wanted: number } {
  const measured = Math.max(problem.radius, ...spheres);
  // The last keeps the edge's error in the mass near 0.1%: see docs/health.md.
  const least = Math.max(
    measured / clearShare,
    4 * problem.radius,
    20 * problem.mass,
    3 * Math.sqrt(problem.mass * endTime),
  );
  // Nothing from a far edge arrives in time. But its long steps suit neither a star nor a lapse that is solved for.
  const far = problem.star ? 8 * problem.radius : measured + endTime;
  return { least, wanted: gauge.slicing.isSolved ? least : Math.max(least, far) };
}

/** Whatever the file sets of the spacing, the points and the levels, the rest is fitted to. */
export function chooseBaseGrid(
  choices: Choices,
  aboutOrigin: readonly Zone[],
  inBoxes: readonly Zone[],
  purpose: Purpose,
): void {
  const { params } = choices;
  const { problem, grade, spheres, endTime } = purpose;
  const resolution = resolutionOf(grade);
  const anchor = cheapestAnchor(aboutOrigin, inBoxes);
  const needed = pointsNeeded(aboutOrigin, anchor);
  const edges = edgesOf(purpose);

  const height = choices.given('Nztotal');
  const halfHeight = height && (params.eqsym ? height : Math.ceil((height + ghostPointsOf(params)) / 2));
  // Too few points are refused later on. They must not spoil the arithmetic before that.
  const givenPoints = [choices.given('Nrtotal'), halfHeight].find((count) => count !== undefined && count > 0);
  const finest = Math.min(...aboutOrigin.map((zone) => servingSpacing(zone, anchor)));
  const coarsest = choices.isGiven('Nl0')
    ? finest * 2 ** params.Nl0
    : anchor * 2 ** halvings(edges.wanted / (givenPoints ? givenPoints / resolution : needed), anchor);
  // A round number times 9, 6 or 4, so that the spacings of all three grades have few digits.
  const rounded = brief((36 * round(coarsest / 6)) / finenessOf[grade], 12);
  const spacing = choices.given('dr0') ?? choices.given('dz0') ?? rounded;
  const edge = spacing * (givenPoints ?? resolution * Math.max(needed, pointsFor(edges.least, spacing * resolution)));

  const isFar = !choices.isGiven('Nt') && edge > 0.9 * (Math.max(problem.radius, ...spheres) + endTime);
  const reason = isFar ? ', too far to disturb what is measured in the time' : '';
  const values = { dr0: choices.given('dr0') ?? spacing, dz0: choices.given('dz0') ?? spacing };
  const half = atLeast(edge / values.dz0);
  choices.choose(`The edge is at ${brief(edge, 3)}${reason}.`, {
    ...values,
    Nrtotal: atLeast(edge / values.dr0),
    Nztotal: params.eqsym ? half : 2 * half - ghostPointsOf(params),
  });
}
