/** Composes the grids of a frame: the finest at each place, and mirror images beyond the axis and the equator. */
import type { MapFigure, MapFrame, MapView, Patch, Rectangle } from './figure.js';
import { padded, rangeOf } from './svg.js';
import type { Range } from './svg.js';
import { nearestIndex } from './times.js';

type Parity = MapFigure['parity'];

/** The index of the cell that holds a place, or -1. */
function cellOf(points: Float64Array, [low, high]: Range, place: number, parity: number): number {
  const folded = parity ? Math.abs(place) : place;
  // The files of two ranks meet only to within their rounding.
  const slack = 1e-6 * (high - low);
  return folded >= low - slack && folded <= high + slack ? nearestIndex(points, folded) : -1;
}

const signAt = (place: number, parity: number): number => (place < 0 && parity < 0 ? -1 : 1);

/**
 * The values at these r and z, row by row. `covered` is 0 where there is no grid, to tell that from a NaN in the data.
 */
export function sample(
  frame: MapFrame,
  parity: Parity,
  r: readonly number[],
  z: readonly number[],
): { values: Float64Array; covered: Uint8Array } {
  const values = new Float64Array(r.length * z.length).fill(NaN);
  const covered = new Uint8Array(values.length);
  for (const patch of frame.patches) {
    const columns = r.map((place) => cellOf(patch.r, patch.rRange, place, parity.r));
    z.forEach((height, j) => {
      const row = cellOf(patch.z, patch.zRange, height, parity.z);
      if (row < 0) return;
      for (let i = 0; i < r.length; i++) {
        if (columns[i] < 0) continue;
        values[j * r.length + i] =
          signAt(r[i], parity.r) * signAt(height, parity.z) * patch.values[row * patch.r.length + columns[i]];
        covered[j * r.length + i] = 1;
      }
    });
  }
  return { values, covered };
}

/** The point of the finest grid that is nearest to a place. */
export function pointAt(
  frame: MapFrame,
  parity: Parity,
  r: number,
  z: number,
): { grid: string; r: number; z: number; value: number } | undefined {
  for (const patch of frame.patches.toReversed()) {
    const [i, j] = [cellOf(patch.r, patch.rRange, r, parity.r), cellOf(patch.z, patch.zRange, z, parity.z)];
    if (i < 0 || j < 0) continue;
    const value = signAt(r, parity.r) * signAt(z, parity.z) * patch.values[j * patch.r.length + i];
    return {
      grid: patch.grid,
      r: patch.r[i] * signAt(r, -Math.abs(parity.r)),
      z: patch.z[j] * signAt(z, -Math.abs(parity.z)),
      value,
    };
  }
  return undefined;
}

export const boundsOf = (parts: readonly Rectangle[]): Rectangle => ({
  rRange: rangeOf(parts.map(({ rRange }) => rRange)),
  zRange: rangeOf(parts.map(({ zRange }) => zRange)),
});

/** What is in view: by default the focus or the grids, with their mirror images if those are asked for. */
export function windowOf({ frames, parity }: MapFigure, view: MapView): Rectangle {
  const { rRange, zRange } = (!view.whole && view.focus) || boundsOf(frames.flatMap(({ patches }) => patches));
  const extent = ([low, high]: Range, sign: number): Range => (sign ? [view.mirror ? -high : 0, high] : [low, high]);
  return { rRange: view.rRange ?? extent(rRange, parity.r), zRange: view.zRange ?? extent(zRange, parity.z) };
}

/** The outline of each grid, with its ranks joined, and of its mirror images. */
export function outlinesOf({ patches }: MapFrame, parity: Parity): (Rectangle & Pick<Patch, 'grid'>)[] {
  const images = ([low, high]: Range, sign: number): Range[] =>
    !sign
      ? [[low, high]]
      : low <= 0
        ? [[-high, high]]
        : [
            [low, high],
            [-high, -low],
          ];
  return [...new Set(patches.map(({ grid }) => grid))].flatMap((grid) => {
    const bounds = boundsOf(patches.filter((patch) => patch.grid === grid));
    return images(bounds.rRange, parity.r).flatMap((rRange) =>
      images(bounds.zRange, parity.z).map((zRange) => ({ grid, rRange, zRange })),
    );
  });
}

/** The finest grid of a frame, with a margin. Of several, the last. */
export function finestWindow(frame: MapFrame, parity: Parity, mirror: boolean): Rectangle {
  const outlines = outlinesOf(frame, parity);
  const { rRange, zRange } = outlines.find(({ grid }) => grid === frame.patches.at(-1)!.grid)!;
  const widened = (range: Range, sign: number): Range => {
    const [low, high] = padded(padded(range));
    return [sign && !mirror ? Math.max(0, low) : low, high];
  };
  return { rRange: widened(rRange, parity.r), zRange: widened(zRange, parity.z) };
}

/** One window for all the frames: wherever the grids of the finest level go. */
export function sweptByFinest({ frames, parity }: MapFigure, mirror: boolean): Rectangle {
  const levelOf = ({ grid }: Patch): number => Number(/\d*$/.exec(grid)![0]);
  const patches = frames.flatMap((frame) => frame.patches);
  const finest = patches.reduce((most, patch) => Math.max(most, levelOf(patch)), 0);
  const swept = { ...patches[0], ...boundsOf(patches.filter((patch) => levelOf(patch) === finest)) };
  return finestWindow({ patches: [swept], horizons: [] }, parity, mirror);
}

/** The values of a patch at those of its points that a window shows, themselves or as mirror images. */
export function valuesWithin({ r, z, values }: Patch, parity: Parity, { rRange, zRange }: Rectangle): Float64Array {
  const inView = (points: Float64Array, [low, high]: Range, sign: number): boolean[] =>
    [...points].map((at) => (low <= at && at <= high) || (sign !== 0 && low <= -at && -at <= high));
  const [columns, rows] = [inView(r, rRange, parity.r), inView(z, zRange, parity.z)];
  return values.filter((_, n) => columns[n % r.length] && rows[Math.floor(n / r.length)]);
}

/** The middles of `count` equal parts of the way from one place to another. */
export const middles = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, n) => from + ((n + 0.5) * (to - from)) / count);
