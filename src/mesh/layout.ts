/** The grids that the parameters ask for, placed as OllinAxis-BiB places them. */
import { range } from '../kernel/stencil.js';
import { ghostPointsOf } from '../params/scheme.js';
import { question } from '../params/reads.js';
import type { Params } from '../params/core.js';
import type { Axis } from '../symbolic/node.js';
import { positionOf, staggered } from './grid.js';
import type { BoundaryKind, Grid, GridLine } from './grid.js';
import { boxNumbers, movedGrids } from './moving-boxes.js';
import type { BoxNumber, ByBox } from './moving-boxes.js';

/** What regridding can change. Together with the parameters, this fixes where every grid is. */
export interface Arrangement {
  /** The number of refinement levels about the origin. */
  readonly depth: number;
  /** The z of each puncture, by the box that follows it. A box that is left out is where it started. */
  readonly heights: ByBox;
}

/** A line of points about `centre`, which is in spacings from 0. */
const centred = (count: number, spacing: number, centre: number, boundary: BoundaryKind): GridLine => ({
  count,
  spacing,
  first: centre - (count - 1) / 2,
  low: boundary,
  high: boundary,
});

/** The grid of box 0, which is centred on the origin. Level 0 is the base grid. */
export function originGrid(params: Params, level: number): Grid {
  const ghost = ghostPointsOf(params);
  const boundary = level === 0 ? 'outer' : 'refinement';
  const [dr, dz] = [params.dr0 / 2 ** level, params.dz0 / 2 ** level];
  // Without a mirror the ghost points become ordinary ones, and an odd count puts one on the equator.
  const oddCount = 2 * Math.floor((params.Nztotal + ghost) / 2) + 1;
  const z = params.eqsym ? staggered(params.Nztotal, dz, boundary) : centred(oddCount, dz, 0, boundary);
  return { box: 0, level, ghost, r: staggered(params.Nrtotal, dr, boundary), z };
}

/** The points along one axis of a box that does not move. */
export function boxLine(params: Params, box: BoxNumber, level: number, axis: Axis): GridLine {
  const count = params[`N${axis}box${box}`];
  const position = params[`${axis}box${box}`];
  const baseSpacing = params[`d${axis}0`];
  const hasMirror = axis === 'r' || params.eqsym;
  const spacing = baseSpacing / 2 ** level;
  if (hasMirror && position === 0) return staggered(count, spacing, 'refinement');
  const centreOnFirstLevel = Math.trunc(position / (baseSpacing / 2)) + (hasMirror ? 0.5 : 0);
  return centred(count + ghostPointsOf(params), spacing, centreOnFirstLevel * 2 ** (level - 1), 'refinement');
}

/** The grids from `firstLevel` on, coarse to fine, so that a parent comes before its children. */
export const gridsOf = question('gridsOf', placeGrids);

function placeGrids(
  params: Params,
  { depth, heights }: Arrangement = { depth: params.Nl0, heights: {} },
  firstLevel = 0,
): Grid[] {
  const base = originGrid(params, 0);
  const boxes = boxNumbers(params);
  return range(firstLevel, Math.max(depth, ...boxes.map((box) => params[`Nl${box}`]))).flatMap((level) => {
    if (level === 0) return [base];
    const still = boxes
      .filter((box) => !params[`movebox${box}`] && level <= params[`Nl${box}`])
      .map((box): Grid => {
        const [r, z] = [boxLine(params, box, level, 'r'), boxLine(params, box, level, 'z')];
        return { box, level, ghost: base.ghost, r, z };
      });
    const origin = level <= depth ? originGrid(params, level) : undefined;
    return [...movedGrids(params, base, level, origin, heights), ...still].sort((a, b) => a.box - b.box);
  });
}

/** The grids that there would be once adaptive refinement had added every level that it may. */
export const deepestGrids = (params: Params): Grid[] =>
  gridsOf(params, { depth: Math.max(params.Nl0, params.Nl0max), heights: {} });

/**
 * The index of the grid that this one's ghost zones are prolonged from. The parent of a moving box may have been merged
 * with another box, so it is found by position.
 */
export function parentOf(grids: readonly Grid[], child: Grid): number {
  const middle = positionOf(child.z, child.z.count / 2);
  const isAround = ({ box, isMoving, z }: Grid): boolean =>
    (box === 0 || isMoving === true) && positionOf(z, 0) <= middle && middle <= positionOf(z, z.count - 1);
  const isParent = (grid: Grid): boolean => (child.isMoving ? isAround(grid) : grid.box === child.box);
  return child.level === 1 ? 0 : grids.findIndex((grid) => grid.level === child.level - 1 && isParent(grid));
}
