/**
 * Boxes that follow punctures. Their points lie on the same lattice as the levels about the origin, so grids that meet
 * can be merged into one. That way no refinement boundary ever cuts through the other black hole.
 */
import { ghostPointsOf } from '../params/scheme.js';
import type { Params } from '../params/core.js';
import { positionOf, staggered } from './grid.js';
import type { Grid } from './grid.js';
import { ghostWidthOf } from './overlap.js';

export type BoxNumber = 1 | 2 | 3;

export type ByBox = Readonly<Partial<Record<BoxNumber, number>>>;

export const boxNumbers = ({ Nb }: Params): BoxNumber[] => ([1, 2, 3] as const).slice(0, Nb);

export const movingBoxes = (params: Params): BoxNumber[] =>
  boxNumbers(params).filter((box) => params[`movebox${box}`] && params[`Nl${box}`] > 0);

/** The extent of a grid that starts at the axis. `first` and `last` are the z of its end rows, in its own spacings. */
interface Span {
  readonly box: number;
  readonly columns: number;
  readonly first: number;
  readonly last: number;
}

const halfHeight = (params: Params, box: BoxNumber): number => Math.floor(params[`Nzbox${box}`] / 2);

/** The furthest from z = 0 that a box can follow its hole. */
export const reachOf = (params: Params, box: BoxNumber, { z }: Grid): number =>
  positionOf(z, z.count - 1) - ((halfHeight(params, box) + 1 + ghostWidthOf(params)) * z.spacing) / 2;

/**
 * The centre of a box that follows a puncture at z = `height`, in its own spacings. It moves in steps of one cell of its
 * parent, which is two of its own, and no further than `reach`.
 */
export function centreOf(params: Params, level: number, height: number, reach: number): number {
  const followed = Math.max(-reach, Math.min(reach, height));
  const sign = params.eqsym ? 1 : Math.sign(followed);
  return 2 * sign * Math.round((Math.abs(followed) * 2 ** (level - 1)) / params.dz0);
}

function spanAbout(params: Params, box: BoxNumber, centre: number): Span {
  const half = halfHeight(params, box) - (params.eqsym ? 0.5 : 0);
  return { box, columns: params[`Nrbox${box}`], first: centre - half, last: centre + half };
}

/**
 * Merges spans whose ghost zones would overlap. A span that nears the mirror at the equator is extended to it, and
 * without that mirror the grid about the origin is kept symmetric in z.
 */
function joined(params: Params, spans: readonly Span[]): Span[] {
  const ghostWidth = ghostWidthOf(params);
  const settled = spans.map((span): Span => {
    if (params.eqsym) return span.first < ghostWidth + 1 ? { ...span, first: 0.5 } : span;
    const half = Math.max(-span.first, span.last);
    return span.box === 0 ? { ...span, first: -half, last: half } : span;
  });
  for (const a of settled) {
    const b = settled.find(
      (other) => other !== a && Math.max(a.first - other.last, other.first - a.last) <= 2 * ghostWidth,
    );
    if (!b) continue;
    const union = {
      box: Math.min(a.box, b.box),
      columns: Math.max(a.columns, b.columns),
      first: Math.min(a.first, b.first),
      last: Math.max(a.last, b.last),
    };
    return joined(params, [union, ...settled.filter((span) => span !== a && span !== b)]);
  }
  return settled;
}

/** The grids of one level: `origin`, if the level has it, and the moving boxes about the given heights. */
export function movedGrids(
  params: Params,
  base: Grid,
  level: number,
  origin: Grid | undefined,
  heights: ByBox,
): Grid[] {
  const boxes = movingBoxes(params)
    .filter((box) => level <= params[`Nl${box}`])
    .map((box) => {
      const height = heights[box] ?? params[`zbox${box}`];
      return spanAbout(params, box, centreOf(params, level, height, reachOf(params, box, base)));
    });
  const own = origin && {
    box: 0,
    columns: origin.r.count,
    first: origin.z.first,
    last: origin.z.first + origin.z.count - 1,
  };
  return joined(params, own ? [own, ...boxes] : boxes).map(({ box, columns, first, last }): Grid => {
    const low = params.eqsym && first === 0.5 ? 'mirror' : 'refinement';
    return {
      box,
      level,
      ghost: ghostPointsOf(params),
      ...(box > 0 && { isMoving: true }),
      r: staggered(columns, params.dr0 / 2 ** level, 'refinement'),
      z: { count: last - first + 1, spacing: params.dz0 / 2 ** level, first, low, high: 'refinement' },
    };
  });
}
