/** The page of ollingraph2D. */
import { colourScaleOf } from '../colour-scale.js';
import type { MapFigure, MapView } from '../figure.js';
import { mapDrawing, mapSvg } from '../map-plot.js';
import type { MapDrawing } from '../map-plot.js';
import { finestWindow, pointAt, windowOf } from '../map-sampling.js';
import { surfaceSvg } from '../surface-plot.js';
import { scaleOf, shown } from '../svg.js';
import type { Area, Range } from '../svg.js';
import { bar, Controls, element, group, pageData, zoomed } from './controls.js';
import { player, playerKeys } from './player.js';
import { saveButtons } from './save.js';

type Place = readonly [number, number];

const { figure, view } = pageData() as { figure: MapFigure; view: MapView };
const canvas = element('canvas');
const picture = element('div', { className: 'picture' });
const band = element('div', { className: 'band', hidden: true });
const plot = element('div', { id: 'plot' }, canvas, picture, band);
const stage = element('div', { id: 'stage' }, plot);
const readout = element('output', { id: 'readout' });
/** Undefined while a surface is shown. */
let drawing: MapDrawing | undefined;
let cursor: Place | undefined;
let dragStart: Place | undefined;

function place({ style }: HTMLElement, area: Area): void {
  for (const name of ['left', 'top', 'width', 'height'] as const) style[name] = `${area[name]}px`;
}

function coordinatesOf({ area, window }: MapDrawing, [x, y]: Place): Place {
  const along = ([low, high]: Range, fraction: number): number =>
    scaleOf({ range: [0, 1] }, low, high)(Math.max(0, Math.min(1, fraction)));
  return [along(window.rRange, (x - area.left) / area.width), along(window.zRange, 1 - (y - area.top) / area.height)];
}

const isInside = ({ left, top, width, height }: Area, [x, y]: Place): boolean =>
  x >= left && x <= left + width && y >= top && y <= top + height;

function showValue(): void {
  const at = drawing && cursor && isInside(drawing.area, cursor) ? coordinatesOf(drawing, cursor) : undefined;
  const point = at && pointAt(figure.frames[view.frame], figure.parity, ...at);
  readout.textContent = point
    ? `${figure.name} = ${shown(point.value, 9)} at r = ${shown(point.r)}, z = ${shown(point.z)}${point.grid && `, on ${point.grid}`}`
    : '';
}

const controls = new Controls(() => {
  const size = { width: Math.max(420, stage.clientWidth), height: stage.clientHeight };
  drawing = view.surface ? undefined : mapDrawing(figure, view, size);
  // Every piece of text in these pictures is escaped where it is drawn.
  picture.innerHTML = drawing ? drawing.svg() : surfaceSvg(figure, view, size);
  canvas.hidden = !drawing;
  if (drawing) {
    const { width, height, data } = drawing.pixels(Math.min(2, devicePixelRatio));
    place(Object.assign(canvas, { width, height }), drawing.area);
    canvas.getContext('2d')!.putImageData(new ImageData(data, width, height), 0, 0);
  }
  showValue();
});

function setWindow(r?: Range, z?: Range): void {
  [view.rRange, view.zRange] = [r, z];
}

/** Zooms towards the origin if that is in view, since most of interest happens there. */
function zoomBy(factor: number): void {
  const { rRange, zRange } = windowOf(figure, view);
  const [r, z] = [rRange, zRange].map((range): Range =>
    range[0] === 0 ? [0, range[1] * factor] : zoomed(range, factor),
  );
  setWindow(r, z);
}

function zoomToFinest(): void {
  const { rRange, zRange } = finestWindow(figure.frames[view.frame], figure.parity, view.mirror);
  setWindow(rRange, zRange);
}

function rotate(turn: number, tilt: number): void {
  view.azimuth += turn;
  view.elevation = Math.max(5, Math.min(90, view.elevation + tilt));
}

function placeOf({ clientX, clientY }: PointerEvent): Place {
  const { left, top } = plot.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

const between = ([x0, y0]: Place, [x1, y1]: Place): Area => ({
  left: Math.min(x0, x1),
  top: Math.min(y0, y1),
  width: Math.abs(x1 - x0),
  height: Math.abs(y1 - y0),
});

plot.onpointerdown = (event) => {
  if (event.button !== 0) return;
  dragStart = placeOf(event);
  plot.setPointerCapture(event.pointerId);
};
plot.onpointermove = (event) => {
  cursor = placeOf(event);
  showValue();
  if (!dragStart) return;
  band.hidden = view.surface;
  if (!view.surface) return place(band, between(dragStart, cursor));
  rotate((cursor[0] - dragStart[0]) / 2, (cursor[1] - dragStart[1]) / 2);
  dragStart = cursor;
  controls.refresh();
};
plot.onpointerup = (event) => {
  const { left, top, width, height } = between(dragStart ?? placeOf(event), placeOf(event));
  [dragStart, band.hidden] = [undefined, true];
  if (!drawing || width < 5 || height < 5) return;
  const [low, high] = [coordinatesOf(drawing, [left, top + height]), coordinatesOf(drawing, [left + width, top])];
  if (low[0] < high[0] && low[1] < high[1]) setWindow([low[0], high[0]], [low[1], high[1]]);
  controls.refresh();
};
plot.onpointerleave = () => {
  cursor = undefined;
  showValue();
};
plot.ondblclick = controls.acting(setWindow);
controls.key('[', () => rotate(-10, 0));
controls.key(']', () => rotate(10, 0));
controls.key('ArrowUp', () => rotate(0, 5));
controls.key('ArrowDown', () => rotate(0, -5));

const mesh = group(
  'Mesh',
  controls.choice('Mesh', ['32', '64', '128'], `${view.cells}`, (cells) => (view.cells = Number(cells))),
);
const hints = element('div', { id: 'keys' });
controls.follow(() => {
  mesh.style.visibility = view.surface ? '' : 'hidden';
  const mouse = view.surface ? 'Drag to turn, or [ ] ↑ ↓.' : 'Drag to zoom, or + and −; 0 or a double click resets.';
  hints.textContent = `${figure.times.length > 1 ? playerKeys : ''}${mouse} Rest on a control to see its key.`;
});
hints.textContent = '\u00a0';

const refitColours = (): void => (view.valueRange = undefined);
const hasGrids = figure.frames.some(({ patches }) => patches.some(({ grid }) => grid !== patches[0].grid));
document.body.append(
  player(controls, figure.times, view),
  bar(
    controls.toggle('Rescale each frame', 'r', view, 'rescale', refitColours),
    controls.toggle('Log', 'l', view, 'log', refitColours),
    ...(figure.parity.r || figure.parity.z ? [controls.toggle('Mirror', 'm', view, 'mirror', setWindow)] : []),
    ...(view.focus ? [controls.toggle('Whole grid', 'w', view, 'whole', setWindow)] : []),
    ...(hasGrids ? [controls.toggle('Boxes', 'b', view, 'boxes')] : []),
    ...(figure.frames.some(({ horizons }) => horizons.length)
      ? [controls.toggle('Horizons', 'h', view, 'horizons')]
      : []),
    controls.toggle('Surface', 'v', view, 'surface'),
    saveButtons(controls, figure.title, () => (view.surface ? surfaceSvg : mapSvg)(figure, view)),
    mesh,
  ),
  bar(
    controls.limits(
      'r',
      () => ({ range: windowOf(figure, view).rRange }),
      (range) => (view.rRange = range),
    ),
    controls.limits(
      'z',
      () => ({ range: windowOf(figure, view).zRange }),
      (range) => (view.zRange = range),
    ),
    controls.limits(
      'Values',
      () => colourScaleOf(figure, view),
      (range) => (view.valueRange = range),
    ),
    group(
      controls.button('Zoom in', '+', () => zoomBy(0.5)),
      controls.button('Zoom out', '-', () => zoomBy(2)),
      ...(hasGrids ? [controls.button('Finest', 'f', zoomToFinest)] : []),
      controls.button('Reset', '0', () => (setWindow(), refitColours())),
    ),
  ),
  stage,
  element('footer', {}, readout, hints),
);
controls.refresh();
