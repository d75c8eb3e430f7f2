/** The grids that the parameters ask for, placed as OllinAxis-BiB places them. */
import { ghostWidth } from '../params/scheme.js';
import type { Params } from '../params/table.js';
import type { Axis } from '../symbolic/node.js';
import type { Edge, Grid, GridLine } from './grid.js';

export type BoxNumber = 1 | 2 | 3;

export const boxNumbers = ({ Nb }: Params): BoxNumber[] => ([1, 2, 3] as const).slice(0, Nb);

const staggered = (count: number, spacing: number, high: Edge): GridLine => ({
  count,
  spacing,
  first: 0.5,
  low: 'mirror',
  high,
});

/** `centre` is in spacings. */
const centred = (count: number, spacing: number, centre: number, edge: Edge): GridLine => ({
  count,
  spacing,
  first: centre - (count - 1) / 2,
  low: edge,
  high: edge,
});

function originGrid(params: Params, level: number): Grid {
  const ghost = ghostWidth(params);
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
  return centred(count + ghostWidth(params), spacing, centreOnFirstLevel * 2 ** (level - 1), 'parent');
}

/** Level by level, so the base grid is the first and a parent precedes its children. */
export function gridsOf(params: Params): Grid[] {
  const levels = (count: number): number[] => Array.from({ length: count }, (_, n) => n + 1);
  const boxes = boxNumbers(params).flatMap((box) =>
    levels(params[`Nl${box}`]).map((level): Grid => ({
      box,
      level,
      ghost: ghostWidth(params),
      r: boxLine(params, box, level, 'r'),
      z: boxLine(params, box, level, 'z'),
    })),
  );
  return [...[0, ...levels(params.Nl0)].map((level) => originGrid(params, level)), ...boxes].sort(
    (a, b) => a.level - b.level,
  );
}

/** The index of the grid that gives this one its edges. */
export const parentOf = (grids: readonly Grid[], { box, level }: Grid): number =>
  level === 1 ? 0 : grids.findIndex((grid) => grid.box === box && grid.level === level - 1);

/** Point-steps in one step of the base grid. */
export const workPerStep = (grids: readonly Grid[]): number =>
  grids.reduce((total, { r, z, level }) => total + r.count * z.count * 2 ** level, 0);
