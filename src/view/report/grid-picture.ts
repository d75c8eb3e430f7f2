/** The grids at the start, as a row of closer and closer views. One view cannot show more than a few levels. */
import { gridName, positionOf } from '../../mesh/grid.js';
import type { Grid, GridLine } from '../../mesh/grid.js';
import type { Rectangle } from '../figure.js';
import { boundsOf } from '../map-sampling.js';
import { defaultStyle } from '../static-plot.js';
import { axes, box, clipped, labelWidth, picture, scaleOf, text } from '../svg.js';
import type { Area, Range } from '../svg.js';

interface Outline extends Rectangle {
  readonly name: string;
  readonly level: number;
}

/** In pixels. */
const SIDE = 260;
const LINE = 14;
/** A view names the grids down to this share of the size of its largest. That is three levels, if each halves. */
const SMALLEST = 0.2;

export const edgesOf = (line: GridLine): Range => [positionOf(line, -0.5), positionOf(line, line.count - 0.5)];

const spanOf = ([low, high]: Range): number => high - low;
const sizeOf = ({ rRange, zRange }: Rectangle): number => Math.max(spanOf(rRange), spanOf(zRange));
const liesIn = ({ zRange: [low, high] }: Rectangle, { zRange }: Rectangle): boolean =>
  (low + high) / 2 >= zRange[0] && (low + high) / 2 <= zRange[1];

/** The grids that each view names, largest first. Boxes that lie apart get views of their own. */
function groupsOf(outlines: readonly Outline[]): Outline[][] {
  const groups: Outline[][] = [];
  let left = outlines.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  while (left.length > 0) {
    const [largest] = left;
    const group = left.filter((grid) => sizeOf(grid) >= SMALLEST * sizeOf(largest) && liesIn(grid, largest));
    groups.push(group);
    left = left.filter((grid) => !group.includes(grid));
  }
  return groups;
}

function viewOf(group: readonly Outline[], all: readonly Outline[]): string {
  const bounds = boundsOf(group);
  const span = 1.08 * sizeOf(bounds);
  const bottom = bounds.zRange[0] === 0 ? 0 : bounds.zRange[0] - (span - spanOf(bounds.zRange)) / 2;
  const r = { label: 'r', range: [0, span] as const };
  const z = { label: 'z', range: [bottom, bottom + span] as const };
  const area = { left: Math.max(72, 34 + labelWidth(z, SIDE)), top: 42, width: SIDE, height: SIDE };
  const across = scaleOf(r, area.left, area.left + SIDE);
  const up = scaleOf(z, area.top + SIDE, area.top);
  const placeOf = ({ rRange, zRange }: Rectangle): Area => ({
    left: across(rRange[0]),
    top: up(zRange[1]),
    width: across(rRange[1]) - across(rRange[0]),
    height: up(zRange[0]) - up(zRange[1]),
  });

  const finer = all
    .filter((grid) => !group.includes(grid) && grid.level > group[0].level && sizeOf(grid) < sizeOf(group[0]))
    .map((grid) => `<rect ${box(placeOf(grid))} fill="none" stroke="#999"/>`);
  const corners: { x: number; y: number }[] = [];
  const named = group.map((grid) => {
    const place = placeOf(grid);
    const { colour } = defaultStyle(grid.level);
    // The name goes inside the top right corner, or above that of a narrow grid.
    const room = 8 * grid.name.length + 4;
    const x = place.left + Math.max(place.width - 4, room - 2);
    let y = place.top + (place.width > room ? LINE : -4);
    while (corners.some((other) => Math.abs(other.x - x) < 44 && Math.abs(other.y - y) < LINE)) y += LINE;
    corners.push({ x, y });
    return {
      outline: `<rect class="grid" ${box(place)} fill="${colour}" fill-opacity="0.08" stroke="${colour}" stroke-width="2"/>`,
      label: text(x, y, grid.name, 'end', `fill="${colour}"`),
    };
  });
  const levels = group.map(({ level }) => level);
  const [first, last] = [Math.min(...levels), Math.max(...levels)];
  const drawn = [...finer, ...named.map(({ outline }) => outline), ...named.map(({ label }) => label)];
  const body = clipped(area, drawn.join('')) + axes(area, r, z, false);
  const title = first === last ? `Level ${first}` : `Levels ${first} to ${last}`;
  return picture(area.left + SIDE + 24, area.top + SIDE + 52, title, body);
}

export function gridPictures(grids: readonly Grid[]): string[] {
  const outlines = grids.map((grid) => ({
    name: gridName(grid),
    level: grid.level,
    rRange: edgesOf(grid.r),
    zRange: edgesOf(grid.z),
  }));
  return groupsOf(outlines).map((group) => viewOf(group, outlines));
}
