/**
 * The ladder is the set of dispersing runs to which the scaling law is fitted. Its rungs are evenly spaced in ln|p -
 * p*|.
 */
import { Exact } from '../variation.js';
import { middleOf, widthOf } from './bracket.js';
import type { Bracket } from './bracket.js';

const rungsPerDecade = 4;
/** The largest |p - p*| / p*. Further out, a run does not come near the critical solution. */
const farthest = 10 ** -2.5;
/** The smallest |p - p*|, in widths of the bracket. Nearer in, that distance is too uncertain. */
const nearest = 20;

/**
 * The nearest first, since those take longest. Each is rounded to a tenth of its distance or finer, so most rungs stay
 * where they are as the bracket narrows. `threshold` is where in the bracket to measure from.
 */
export function ladderOf(bracket: Bracket, threshold = middleOf(bracket)): number[] {
  const side = Math.sign(bracket.dispersed - bracket.collapsed);
  const first = Math.ceil(rungsPerDecade * Math.log10(nearest * widthOf(bracket)) - 1e-3);
  const last = Math.round(rungsPerDecade * Math.log10(farthest * Math.abs(threshold)));
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, n) => {
    const power = (first + n) / rungsPerDecade;
    return new Exact(threshold + side * 10 ** power).toNearest(`1e${Math.floor(power) - 1}`).toNumber();
  });
}

/** The rungs that will be needed wherever in the bracket the threshold turns out to be. */
export function certainRungs(bracket: Bracket): number[] {
  const fromOtherEnd = ladderOf(bracket, bracket.collapsed);
  return ladderOf(bracket, bracket.dispersed).filter((rung) => fromOtherEnd.includes(rung));
}
