/** The colours of a 2D array, and the bar that explains them. */
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import type { MapFigure, MapFrame, MapView, Patch, Rectangle } from './figure.js';
import { middles, sample, valuesWithin, windowOf } from './map-sampling.js';
import { box, labelWidth, px, rangeOf, scaleOf, text, tickLabels, ticksOf } from './svg.js';
import type { Area, Axis, Range } from './svg.js';

export type Rgb = readonly number[];

export interface ColourScale extends Axis {
  readonly palette: readonly Rgb[];
  /** From 0 to 1, or NaN. */
  readonly fraction: (value: number) => number;
}

export const rgbOf = (css: string): Rgb =>
  css.startsWith('#') ? css.match(/\w\w/g)!.map((pair) => parseInt(pair, 16)) : css.match(/\d+/g)!.map(Number);
const paletteOf = (colourAt: (fraction: number) => string): Rgb[] =>
  Array.from({ length: 255 }, (_, n) => rgbOf(colourAt(n / 254)));
const sequential = paletteOf(interpolateViridis);
const diverging = paletteOf((fraction) => interpolateRdBu(1 - fraction));
/** Magenta, which is in neither palette. */
export const notFinite: Rgb = [255, 0, 255];

interface Extremes {
  readonly signed: number[];
  readonly sizes: number[];
}

function extremesOf(values: Float64Array): Extremes {
  let low = Infinity;
  let high = -Infinity;
  let least = Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
    if (value !== 0) least = Math.min(least, Math.abs(value));
  }
  return { signed: [low, high], sizes: [least, Math.max(-low, high)] };
}

/** A cache, since a page needs the extremes again for every frame. */
const known = new WeakMap<Patch, Extremes>();

function extremesWithin(frame: MapFrame, { parity }: MapFigure, window: Rectangle): Extremes[] {
  const inView = frame.patches.map((patch) => valuesWithin(patch, parity, window));
  // Sample the view too, since part of a cell may show even though its point lies outside.
  const [r, z] = [window.rRange, window.zRange].map((range) => [...range, ...middles(...range, 32)]);
  return [...inView, sample(frame, parity, r, z).values].map(extremesOf);
}

/**
 * The values that the scale must span. For a single frame, only those in view, or a zoom would show just one colour.
 */
function extremesToFit(figure: MapFigure, view: MapView): Extremes[] {
  const frames = view.rescale ? [figure.frames[view.frame]] : figure.frames;
  const patches = frames.flatMap((frame) => frame.patches);
  if (frames.length === 1 && (view.rRange || view.zRange || (view.focus && !view.whole)))
    return extremesWithin(frames[0], figure, windowOf(figure, view));
  return patches.map((patch) => known.get(patch) ?? known.set(patch, extremesOf(patch.values)).get(patch)!);
}

function fittedRange(figure: MapFigure, view: MapView, found = extremesToFit(figure, view)): Range {
  const { parity } = figure;
  const [low, high] = rangeOf(
    found.map(({ signed, sizes }) => (view.log ? sizes : signed)),
    view.log,
  );
  if (view.log) return [Math.max(low, high * 1e-12), high];
  const size = Math.max(-low, high);
  // A small undershoot does not make a field signed.
  const isSigned = Math.min(-low, high) > size / 100 || (view.mirror && (parity.r < 0 || parity.z < 0));
  return isSigned ? [-size, size] : [low, high];
}

/** One range for all the frames, fitted to what is in view. It is too slow for a page to find at each drawing. */
export function rangeInView(figure: MapFigure, view: MapView): Range {
  const window = windowOf(figure, view);
  const found = figure.frames.flatMap((frame) => extremesWithin(frame, figure, window));
  return fittedRange(figure, view, found);
}

export function colourScaleOf(figure: MapFigure, view: MapView): ColourScale {
  const { log, valueRange } = view;
  const range = valueRange && !(log && valueRange[0] <= 0) ? valueRange : fittedRange(figure, view);
  const measure = (value: number): number => (log ? Math.log(Math.abs(value)) : value);
  const [low, high] = range.map(measure);
  return {
    label: log ? `|${figure.name}|` : figure.name,
    range,
    log,
    palette: range[0] === -range[1] ? diverging : sequential,
    fraction: (value) =>
      Number.isFinite(value) ? Math.max(0, Math.min(1, (measure(value) - low) / (high - low))) : NaN,
  };
}

export const colourAt = ({ palette }: ColourScale, fraction: number): Rgb =>
  palette[Math.round(fraction * (palette.length - 1))] ?? notFinite;

/** The width of the colour bar with its labels. */
export const barWidth = (scale: ColourScale, height: number): number => 18 + labelWidth(scale, height) + 34;

export function colourBar(scale: ColourScale, { left, top, height }: Omit<Area, 'width'>): string {
  const width = 18;
  const bands = 85;
  const stripes = Array.from({ length: bands }, (_, n) => {
    // Each lies over the one before, so that no seam shows.
    const stripe = { left, top, width, height: (height * (bands - n)) / bands };
    return `<rect ${box(stripe)} fill="rgb(${colourAt(scale, n / (bands - 1)).join()})"/>`;
  });
  const ticks = ticksOf(scale, Math.max(2, height / 65));
  const marks = tickLabels(ticks, scale.log).map((label, n) => {
    const at = scaleOf(scale, top + height, top)(ticks[n]);
    return `<path d="M${px(left + width)} ${px(at)}h4" stroke="#444"/>${text(left + width + 7, at + 4, label, 'start')}`;
  });
  const turned = `transform="translate(${px(left + barWidth(scale, height) - 16)} ${px(top + height / 2)}) rotate(-90)"`;
  const frame = `<rect ${box({ left, top, width, height })} fill="none" stroke="#444"/>`;
  return stripes.join('') + frame + marks.join('') + text(0, 0, scale.label, 'middle', turned);
}
