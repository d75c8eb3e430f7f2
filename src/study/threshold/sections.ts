/**
 * Where to try next within a bracket. Trial values lie on a fixed lattice of decimals, so a search ends in the same cell
 * of it whatever the number of jobs and the order in which runs finish.
 */
import type { Decimal } from 'decimal.js';
import { Exact } from '../variation.js';
import { ascending, middleOf, widthOf } from './bracket.js';
import type { Bracket, Goal } from './bracket.js';

type Gap = readonly [number, number];

/** Values count as at least this share of the larger end, or a search for a threshold at zero would never end. */
const leastSize = 1e-6;

/**
 * Rounds to the lattice, whose spacing is the largest 1, 2 or 5 times a power of ten within 10^-digits of the value.
 */
function onLattice({ ends, digits }: Goal, value: Decimal): number {
  const size = Exact.max(value.abs(), leastSize * Math.max(...ends.map(Math.abs)));
  const leading = [5, 2].find((digit) => size.gte(`${digit}e${size.e}`)) ?? 1;
  return value.toNearest(`${leading}e${size.e - digits}`).toNumber() + 0;
}

function cutsOf(goal: Goal, [low, high]: Gap, count: number): number[] {
  const step = new Exact(high).minus(low).div(count + 1);
  const cuts = Array.from({ length: count }, (_, n) => onLattice(goal, step.times(n + 1).plus(low)));
  return [...new Set(cuts)].filter((cut) => cut > low && cut < high);
}

const gapsBetween = (values: readonly number[]): Gap[] =>
  ascending(values).flatMap((value, n, all) => (n === 0 ? [] : [[all[n - 1], value] as const]));

/**
 * A gap between runs is not divided once it is below these shares of the bracket: at the bracket's ends, and between
 * undecided runs. Those runs cost the most, so their range is found only roughly, with a few tries inside it.
 */
const narrowAtEdge = 1 / 8;
const narrowWithin = 1 / 3;

/** The gaps between runs that are worth another. None once the search is over. */
export function openGaps(goal: Goal, bracket: Bracket): Gap[] {
  if (bracket.isMixed) return [];
  const gaps = gapsBetween([bracket.dispersed, ...bracket.inside, bracket.collapsed]);
  return gaps.filter((gap, n) => {
    const share = n === 0 || n === gaps.length - 1 ? narrowAtEdge : narrowWithin;
    return gap[1] - gap[0] > share * widthOf(bracket) && cutsOf(goal, gap, 1).length > 0;
  });
}

/** The runs already begun that can still narrow the bracket, then new values to make up the number of jobs. */
export function sectionsOf(goal: Goal, bracket: Bracket, begun: readonly number[], jobs: number): number[] {
  const open = openGaps(goal, bracket);
  const within = ([low, high]: Gap): number[] => begun.filter((value) => value > low && value < high);
  const offCentre = (value: number): number => Math.abs(value - middleOf(bracket));
  const kept = open.flatMap(within).sort((a, b) => offCentre(a) - offCentre(b));
  const gaps = open
    .flatMap((gap) => gapsBetween([...gap, ...within(gap)]))
    .filter((gap) => cutsOf(goal, gap, 1).length > 0);
  const counts = gaps.map(() => 0);
  for (let spare = jobs - kept.length; spare > 0 && gaps.length > 0; spare--) {
    const pieces = gaps.map(([low, high], n) => (high - low) / (counts[n] + 1));
    counts[pieces.indexOf(Math.max(...pieces))]++;
  }
  return [...kept, ...gaps.flatMap((gap, n) => cutsOf(goal, gap, counts[n]))];
}
