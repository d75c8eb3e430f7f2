/** A colour map with true aspect, with boxes and horizons on top. */
import { encode } from 'fast-png';
import { barWidth, colourAt, colourBar, colourScaleOf } from './colour-scale.js';
import type { MapFigure, MapView, Rectangle, Trace } from './figure.js';
import { middles, outlinesOf, sample, windowOf } from './map-sampling.js';
import { base64Of } from './packing.js';
import { axes, box, clipped, labelWidth, pathOf, picture, scaleOf, shown } from './svg.js';
import type { Area } from './svg.js';
import { isSameTime, timeLabel } from './times.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface MapDrawing {
  readonly area: Area;
  readonly window: Rectangle;
  /** RGBA, `density` pixels to each unit of the area. */
  pixels(density: number): Size & { data: Uint8ClampedArray<ArrayBuffer> };
  /** Without `image`, the area is left clear for a canvas behind it. */
  svg(image?: string): string;
}

/** In pixels. A smaller grid gets no outline, which would only hide what is in it. */
const SMALLEST_BOX = 12;

export const pictureSize: Size = { width: 800, height: 620 };

/** A dark edge keeps a light line visible on any colour. */
export const haloed = (path: string, width: number, colour: string, name: string): string =>
  `<g class="${name}" fill="none" stroke-linejoin="round"><path d="${path}" stroke="#000" stroke-opacity="0.4" stroke-width="${width + 1.4}"/>` +
  `<path d="${path}" stroke="${colour}" stroke-width="${width}"/></g>`;

export const horizonColour = '#ff7a1a';

/** The horizons to draw. Under `eqsym`, one that is off the equator also has a mirror image. */
export function horizonsOf({ frames, parity }: MapFigure, view: MapView): Trace[] {
  const hasTwin = ({ y }: Trace): boolean => parity.z !== 0 && Math.abs(Math.min(...y) + Math.max(...y)) > 1e-6;
  const found = view.horizons ? frames[view.frame].horizons : [];
  return [...found, ...found.filter(hasTwin).map(({ x, y }) => ({ x, y: y.map((z) => -z) }))];
}

export function mapNotes(figure: MapFigure, view: MapView): string[] {
  const { horizons, patches } = figure.frames[view.frame];
  const found = view.horizons ? horizons.at(0) : undefined;
  const age =
    found && !isSameTime(found.time, figure.times[view.frame]) ? `, as found at t = ${shown(found.time)}` : '';
  const keys = [
    ...(view.boxes && !view.surface && new Set(patches.map(({ grid }) => grid)).size > 1
      ? ['Rectangles: finer grids.']
      : []),
    ...(found ? [`Orange: apparent horizons${age}.`] : []),
    ...(patches.some(({ values }) => !values.every(Number.isFinite))
      ? [`${view.surface ? 'Gaps' : 'Magenta'}: not finite.`]
      : []),
  ];
  return [...(keys.length ? [keys.join(' ')] : []), ...figure.notes];
}

export interface Captions {
  readonly title: string;
  readonly notes: readonly string[];
}

export const captionsOf = (figure: MapFigure, view: MapView): Captions => ({
  title: `${figure.title}, t = ${timeLabel(figure.times, view.frame)}`,
  notes: mapNotes(figure, view),
});

export function mapDrawing(
  figure: MapFigure,
  view: MapView,
  size: Size,
  { title, notes } = captionsOf(figure, view),
): MapDrawing {
  const frame = figure.frames[view.frame];
  const window = windowOf(figure, view);
  const [r, z] = [
    { label: 'r', range: window.rRange },
    { label: 'z', range: window.zRange },
  ];
  const scale = colourScaleOf(figure, view);
  const [spanR, spanZ] = [r.range[1] - r.range[0], z.range[1] - z.range[0]];
  const unit = Math.min((size.width - 220) / spanR, (size.height - 104 - 16 * notes.length) / spanZ);
  const [width, height] = [spanR, spanZ].map((span) => Math.max(1, Math.round(span * unit)));
  const barHeight = Math.max(height, 160);
  const [before, after] = [34 + labelWidth(z, height), 22 + barWidth(scale, barHeight)];
  const whole = Math.max(560, before + width + after);
  const area = { left: Math.round(before + (whole - before - width - after) / 2), top: 42, width, height };

  const [across, up] = [scaleOf(r, area.left, area.left + width), scaleOf(z, area.top + height, area.top)];
  const path = (x: Iterable<number>, y: Iterable<number>): string =>
    pathOf(
      [...x].map((at) => across(at)),
      [...y].map((at) => up(at)),
    );
  const finer = outlinesOf(frame, figure.parity).filter(
    ({ grid, rRange }) =>
      view.boxes && grid !== frame.patches[0].grid && (rRange[1] - rRange[0]) * unit >= SMALLEST_BOX,
  );
  const overlay = [
    ...finer.map(({ rRange: [a, b], zRange: [c, d] }) =>
      haloed(path([a, b, b, a, a], [c, c, d, d, c]), 1.5, '#fff', 'box'),
    ),
    ...horizonsOf(figure, view).map(({ x, y }) => haloed(path(x, y), 2, horizonColour, 'horizon')),
  ];
  const bar = colourBar(scale, { left: area.left + width + 22, top: area.top, height: barHeight });

  return {
    area,
    window,
    pixels(density) {
      const [columns, rows] = [Math.ceil(width * density), Math.ceil(height * density)];
      const { values, covered } = sample(
        frame,
        figure.parity,
        middles(...r.range, columns),
        middles(z.range[1], z.range[0], rows),
      );
      const data = new Uint8ClampedArray(4 * values.length);
      for (let n = 0; n < values.length; n++) {
        const colour = colourAt(scale, scale.fraction(values[n]));
        for (let channel = 0; channel < 3; channel++) data[4 * n + channel] = colour[channel];
        data[4 * n + 3] = 255 * covered[n];
      }
      return { width: columns, height: rows, data };
    },
    svg(image = '') {
      const body = image + clipped(area, overlay.join('')) + axes(area, r, z, false) + bar;
      return picture(whole, area.top + barHeight + 52, title, body, notes);
    },
  };
}

export function mapSvg(figure: MapFigure, view: MapView, size = pictureSize, captions?: Captions, density = 2): string {
  const drawing = mapDrawing(figure, view, size, captions);
  const link = `data:image/png;base64,${base64Of(encode(drawing.pixels(density)))}`;
  return drawing.svg(`<image ${box(drawing.area)} preserveAspectRatio="none" href="${link}"/>`);
}
