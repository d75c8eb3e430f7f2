/** The grids that the parameters ask for, placed as OllinAxis-BiB places them. */
import { range } from '../kernel/stencil.js';
import { ghostPointsOf } from '../params/scheme.js';
import type { Params } from '../params/table.js';
import type { Axis } from '../symbolic/node.js';
import { positionOf, staggered } from './grid.js';
import type { Edge, Grid, GridLine } from './grid.js';
import { boxNumbers, movedGrids } from './moving-boxes.js';
import type { BoxNumber, ByBox } from './moving-boxes.js';

/** What changes in a run, beside the fields. */
export interface Arrangement {
  /** The levels about the origin. */
  readonly depth: number;
  /** Of the punctures, by the box that follows each. Those not given are where they started. */
  readonly heights: ByBox;
}

/** `centre` is in spacings. */
const centred = (count: number, spacing: number, centre: number, edge: Edge): GridLine => ({
  count,
  spacing,
  first: centre - (count - 1) / 2,
  low: edge,
  high: edge,
});

export function originGrid(params: Params, level: number): Grid {
  const ghost = ghostPointsOf(params);
  const edge = level === 0 ? 'outer' : 'parent';
  const [dr, dz] = [params.dr0 / 2 ** level, params.dz0 / 2 ** level];
  // Without a mirror the ghost points become ordinary ones, and an odd count puts one on the equator.
  const oddCount = 2 * Math.floor((params.Nztotal + ghost) / 2) + 1;
  const z = params.eqsym ? staggered(params.Nztotal, dz, edge) : centred(oddCount, dz, 0, edge);
  return { box: 0, level, ghost, r: staggered(params.Nrtotal, dr, edge), z };
}

export function boxLine(params: Params, box: BoxNumber, level: number, axis: Axis): GridLine {
  const [count, position, baseSpacing] = [params[`N${axis}box${box}`], params[`${axis}box${box}`], params[`d${axis}0`]];
  const hasMirror = axis === 'r' || params.eqsym;
  const spacing = baseSpacing / 2 ** level;
  if (hasMirror && position === 0) return staggered(count, spacing, 'parent');
  const centreOnFirstLevel = Math.trunc(position / (baseSpacing / 2)) + (hasMirror ? 0.5 : 0);
  return centred(count + ghostPointsOf(params), spacing, centreOnFirstLevel * 2 ** (level - 1), 'parent');
}

/** Level by level from `firstLevel` on, so a parent precedes its children. */
export function gridsOf(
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

/** With every level that may be added. */
export const deepestGrids = (params: Params): Grid[] =>
  gridsOf(params, { depth: Math.max(params.Nl0, params.Nl0max), heights: {} });

/** The index of the grid that gives this one its edges. That of a moving box may have joined another's. */
export function parentOf(grids: readonly Grid[], child: Grid): number {
  const middle = positionOf(child.z, child.z.count / 2);
  const isAround = ({ box, isMoving, z }: Grid): boolean =>
    (box === 0 || isMoving === true) && positionOf(z, 0) <= middle && middle <= positionOf(z, z.count - 1);
  const isParent = (grid: Grid): boolean => (child.isMoving ? isAround(grid) : grid.box === child.box);
  return child.level === 1 ? 0 : grids.findIndex((grid) => grid.level === child.level - 1 && isParent(grid));
}
