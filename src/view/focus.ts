/** Finds the part of the plane where something happens. A refined grid may reach hundreds of times further. */
import type { MapFigure, MapFrame, Patch, Rectangle } from './figure.js';
import { boundsOf } from './map-sampling.js';
import { rangeOf } from './svg.js';
import type { Range } from './svg.js';

/** A point counts if it is this share of the way from the far value to the peak. For α ≈ 1 - M/R, that is R < 7 M. */
const SHARE = 0.15;
/** A smaller departure, relative to the far value, is only rounding. */
const ROUNDING = 1e-12;
/** The least width, in cells, since a field that diverges at a puncture peaks in a single one. */
const FEWEST_CELLS = 24;
const MARGIN = 1.25;

/** The value at the outer corner of the coarsest grid. */
function farValue({ patches }: MapFrame): number {
  const corner = patches.findLast(({ grid }) => grid === patches[0].grid)?.values.at(-1) ?? 0;
  return Number.isFinite(corner) ? corner : 0;
}

/** The largest departure from the far value. */
export function strengthOf(frame: MapFrame): number {
  const far = farValue(frame);
  let peak = 0;
  for (const { values } of frame.patches)
    for (const value of values) if (Number.isFinite(value)) peak = Math.max(peak, Math.abs(value - far));
  return peak > ROUNDING * Math.abs(far) ? peak : 0;
}

/** The bounds of the points that depart from `far` by more than `least`, if there are any. */
function activePart({ r, z, values }: Patch, far: number, least: number): (Rectangle & { cell: number })[] {
  let [left, right] = [Infinity, -Infinity];
  let [bottom, top] = [Infinity, -Infinity];
  values.forEach((value, n) => {
    if (!Number.isFinite(value) || Math.abs(value - far) <= least) return;
    const [atR, atZ] = [r[n % r.length], z[Math.floor(n / r.length)]];
    left = Math.min(left, atR);
    right = Math.max(right, atR);
    bottom = Math.min(bottom, atZ);
    top = Math.max(top, atZ);
  });
  return left > right ? [] : [{ rRange: [left, right], zRange: [bottom, top], cell: r[1] - r[0] || 0 }];
}

/** Twice the size of each horizon. */
const aroundHorizons = ({ horizons }: MapFrame): Rectangle[] =>
  horizons.map(({ x, y }) => {
    const [low, high] = rangeOf([y]);
    const radius = (high - low) / 2;
    return { rRange: [0, 2 * Math.max(...x)], zRange: [low - radius, high + radius] };
  });

/**
 * The region where the field departs from its far value in any frame, with the horizons. Like the grids, it starts at
 * the mirrors. It is undefined if nothing happens, or if the whole grid would show it about as well.
 */
export function focusOf({ frames, parity }: Pick<MapFigure, 'frames' | 'parity'>): Rectangle | undefined {
  const strengths = frames.map(strengthOf);
  // Not the very strongest, which may be the last frame of a run that blew up.
  const usual = strengths.toSorted((a, b) => a - b)[Math.round(0.85 * (frames.length - 1))];
  const active = frames.flatMap((frame, n) => {
    const least = SHARE * Math.max(usual, strengths[n]);
    return strengths[n] > 0 ? frame.patches.flatMap((patch) => activePart(patch, farValue(frame), least)) : [];
  });
  if (active.length === 0) return undefined;

  const parts = [...active, ...frames.flatMap(aroundHorizons)];
  const whole = boundsOf(frames.flatMap(({ patches }) => patches));
  const extent = (axis: keyof Rectangle, sign: number): Range => {
    const low = parts.reduce((least, part) => Math.min(least, part[axis][0]), Infinity);
    const high = parts.reduce((most, part) => Math.max(most, part[axis][1]), -Infinity);
    return [sign ? -high : low, high];
  };
  const [r, z] = [extent('rRange', parity.r), extent('zRange', parity.z)];
  const cell = active.reduce((least, part) => Math.min(least, part.cell), Infinity);
  // With its mirror images, the region is not much narrower one way than the other.
  const leastSpan = Math.max(FEWEST_CELLS * cell, 0.75 * Math.max(r[1] - r[0], z[1] - z[0]));
  const framed = ([low, high]: Range, [first, last]: Range, sign: number): Range => {
    const middle = (low + high) / 2;
    const half = (MARGIN * Math.max(high - low, leastSpan)) / 2;
    return [sign ? 0 : Math.max(first, middle - half), Math.min(last, middle + half)];
  };
  const region = { rRange: framed(r, whole.rRange, parity.r), zRange: framed(z, whole.zRange, parity.z) };
  const shares = (['rRange', 'zRange'] as const).map(
    (axis) => (region[axis][1] - region[axis][0]) / (whole[axis][1] - whole[axis][0]),
  );
  return Math.min(...shares) > 0 && Math.min(...shares) < 0.75 ? region : undefined;
}
