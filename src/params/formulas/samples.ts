/** The places at which formulas are tried. Their number does not depend on the size of the grid. */
import type { Params } from '../core.js';

export interface Point {
  readonly r: number;
  readonly z: number;
}

export interface Samples {
  /** Spread over the grid, both evenly and by powers of ten. */
  readonly points: readonly Point[];
  /** Distances from the axis, and heights other than that of the equator. */
  readonly radii: readonly number[];
  readonly heights: readonly number[];
  /** Far below the finest spacing, and far beyond the grid. */
  readonly near: number;
  readonly far: number;
}

export const sampledParameters = ['dr0', 'dz0', 'Nrtotal', 'Nztotal', 'eqsym'] as const;

/** Irrational steps avoid the round numbers at which a formula may have a harmless 0/0. */
const spread = (n: number, step: number): number => ((n + 1) * step) % 1;
const [stepR, stepZ] = [0.7548776662466927, 0.5698402909980532];

/** Alternately on a linear and on a logarithmic scale. */
function line(count: number, step: number, first: number, last: number): number[] {
  const inner = Array.from({ length: count }, (_, n) => {
    const fraction = spread(n >> 1, step);
    return n % 2 ? first + (last - first) * fraction : first * (last / first) ** fraction;
  });
  return [first, last, ...inner];
}

export function samplesOf(params: Params): Samples {
  const { dr0, dz0, Nrtotal, Nztotal, eqsym, Nl0, Nl1, Nl2, Nl3, Nb } = params;
  const refinement = 2 ** Math.max(Nl0, ...[Nl1, Nl2, Nl3].slice(0, Nb));
  const [dr, dz] = [dr0 / refinement, dz0 / refinement];
  const [width, height] = [(Nrtotal - 0.5) * dr0, ((Nztotal - 0.5) * dz0) / (eqsym ? 1 : 2)];
  const alongR = line(240, stepR, dr / 2, width);
  const alongZ = line(240, stepZ, dz / 2, height);
  const bothSides = (z: number): number[] => (eqsym ? [z] : [z, -z]);
  const radii = alongR.slice(0, 40);
  const heights = alongZ.slice(0, 40).flatMap(bothSides);
  const points = [
    ...alongR.flatMap((r, n) => bothSides(alongZ[n]).map((z) => ({ r, z }))),
    ...radii.map((r) => ({ r, z: eqsym ? dz / 2 : 0 })),
    ...heights.map((z) => ({ r: dr / 2, z })),
  ];
  return { points, radii, heights, near: 1e-3 * Math.min(dr, dz), far: 1e4 * Math.max(width, height) };
}
