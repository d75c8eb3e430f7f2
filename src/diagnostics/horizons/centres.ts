/** Tells which well belongs to which of the holes that `z_ah1` and `z_ah2` name. */
import type { HorizonParams } from './parameters.js';
import type { Well } from './zone.js';

const leastBy = <T>(items: readonly T[], cost: (item: T) => number): T =>
  items.reduce((best, item) => (cost(item) < cost(best) ? item : best));

/**
 * The present z of the holes that were last at `centres`. Holes on the axis cannot pass each other. So as long as there
 * are two wells, each hole gets one, in their original order, however far they have moved.
 */
export function followedCentres(
  params: HorizonParams,
  wells: readonly Well[],
  centres: readonly number[],
): readonly number[] {
  const heights = wells.map(({ z }) => z).filter((z) => z >= 0 || !params.eqsym);
  if (heights.length === 0) return centres;
  if (centres.length < 2 || heights.length < 2) {
    return centres.map((centre) => leastBy(heights, (z) => Math.abs(z - (params.eqsym ? Math.abs(centre) : centre))));
  }
  const pairs = heights.flatMap((lower, n) =>
    heights.slice(n + 1).map((upper) => (params.z_ah1 > params.z_ah2 ? [upper, lower] : [lower, upper])),
  );
  return leastBy(pairs, ([first, second]) => Math.abs(first - centres[0]) + Math.abs(second - centres[1]));
}
