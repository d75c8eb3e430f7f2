/** The points at which a plug-in's physics is tried. Their number does not depend on the size of the grid. */
import { positionOf } from '../../mesh/grid.js';
import type { Grid, GridLine } from '../../mesh/grid.js';
import type { Point } from '../../params/formulas/samples.js';
import { brief } from '../../params/wording.js';

export interface Places {
  /** Points of the grids. */
  readonly points: readonly Point[];
  /** Heights along the axis. They lie between the rows, so that they miss a puncture at a round number. */
  readonly heights: readonly number[];
  /** Points of the outer boundary. */
  readonly boundary: readonly Point[];
  /** The finest spacing. */
  readonly spacing: number;
  /** The largest r of the base grid. */
  readonly width: number;
}

export const spellPoint = ({ r, z }: Point): string => `r = ${brief(r, 3)}, z = ${brief(z, 3)}`;

/** The nth of a sequence that fills the interval from 0 to 1 evenly, if the step is irrational. */
export const spread = (n: number, step: number): number => ((n + 1) * step) % 1;

const [stepR, stepZ] = [Math.SQRT2, Math.sqrt(3)];
const pointCount = 160;
const heightCount = 40;

/** An index along the line, not yet whole. Every other one is crowded towards the origin, or the middle of a box. */
function indexOn(line: GridLine, n: number, step: number): number {
  const fraction = spread(n >> 1, step);
  const last = line.count - 1;
  if (n % 2 === 0) return fraction * last;
  if (line.low === 'mirror') return line.count ** fraction - 1;
  const side = 2 * fraction - 1;
  return last / 2 + Math.sign(side) * ((last / 2 + 1) ** Math.abs(side) - 1);
}

function boundaryOf({ r, z }: Grid): Point[] {
  const edge = positionOf(r, r.count - 1);
  const ends = (z.low === 'mirror' ? [z.count - 1] : [0, z.count - 1]).map((row) => positionOf(z, row));
  return Array.from({ length: 9 }, (_, n) => n / 8).flatMap((fraction) => [
    { r: edge, z: positionOf(z, Math.round(fraction * (z.count - 1))) },
    ...ends.map((end) => ({ r: positionOf(r, Math.round(fraction * (r.count - 1))), z: end })),
  ]);
}

export function placesOn(grids: readonly Grid[]): Places {
  const [base] = grids;
  // Half of the points are on the base grid. The rest go to each grid in turn.
  const gridOf = (n: number): Grid => (n % 4 < 2 ? base : grids[(n >> 2) % grids.length]);
  const inside = Array.from({ length: pointCount }, (_, n) => {
    const { r, z } = gridOf(n);
    return { r: positionOf(r, Math.round(indexOn(r, n, stepR))), z: positionOf(z, Math.round(indexOn(z, n, stepZ))) };
  });
  const boundary = boundaryOf(base);
  const innermost = grids.map(({ r, z }) => ({
    r: positionOf(r, 0),
    z: positionOf(z, z.low === 'mirror' ? 0 : z.count >> 1),
  }));
  return {
    points: [...innermost, ...inside, ...boundary],
    heights: Array.from({ length: heightCount }, (_, n) => positionOf(gridOf(n).z, indexOn(gridOf(n).z, n, stepZ))),
    boundary,
    spacing: Math.min(...grids.flatMap(({ r, z }) => [r.spacing, z.spacing])),
    width: positionOf(base.r, base.r.count - 1),
  };
}
