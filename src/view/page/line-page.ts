/** The page of ollingraph. */
import type { LineFigure, LineView } from '../figure.js';
import { lineChartOf } from '../line-view.js';
import type { FittedChart } from '../line-view.js';
import { dashes, defaultStyle, lineChartSvg } from '../static-plot.js';
import { shown } from '../svg.js';
import type { Range } from '../svg.js';
import { bar, Controls, element, group, pageData, zoomed } from './controls.js';
import { LineCanvas } from './line-canvas.js';
import { player, playerKeys } from './player.js';
import { saveButtons } from './save.js';

const { figure, view } = pageData() as { figure: LineFigure; view: LineView };
const styles = new Map(figure.series.map(({ label }, n) => [label, { ...defaultStyle(n), isShown: true }]));
const look = { grid: true, markers: false };
const heading = element('h1');
const stage = element('div', { id: 'stage' });
const notes = element('div', { id: 'notes' });
const readout = element('output', { id: 'readout' });

function currentChart(): FittedChart {
  const series = figure.series.filter(({ label }) => styles.get(label)!.isShown);
  return { ...lineChartOf({ ...figure, series }, view), styles, grid: look.grid };
}

function setWindow(x?: Range, y?: Range): void {
  [view.xRange, view.yRange] = [x, y];
}

const canvas = new LineCanvas(stage, (label) => styles.get(label)!, {
  zoom: (x, y) => controls.acting(() => setWindow(x, y))(),
  point: (points) =>
    (readout.textContent = points.map(({ label, x, y }) => `${label}: (${shown(x)}, ${shown(y, 9)})`).join('     ')),
});

const controls: Controls = new Controls(() => {
  const chart = currentChart();
  heading.textContent = chart.title;
  notes.textContent = chart.notes?.join(' ') ?? '';
  canvas.draw(chart, view.xRange !== undefined);
});

const axisOf = (name: 'x' | 'y'): { range: Range; log: boolean } => ({
  range: canvas.ranges[name],
  log: !view.polar && (name === 'x' ? view.logX : view.logY),
});
function zoomBy(factor: number): void {
  const [x, y] = [axisOf('x'), axisOf('y')].map(({ range, log }) => zoomed(range, factor, log));
  setWindow(x, y);
}
const refitY = (): void => setWindow(view.xRange);

const legend = [...styles].map(([label, style]) => {
  const shownBox = element('input', {
    type: 'checkbox',
    checked: true,
    onchange: controls.acting(() => (style.isShown = !style.isShown)),
  });
  const colour = element('input', { type: 'color', value: style.colour, ariaLabel: `Colour of ${label}` });
  colour.oninput = controls.acting(() => (style.colour = colour.value));
  const names = Object.keys(dashes) as (keyof typeof dashes)[];
  const dash = names.find((name) => dashes[name] === style.dash)!;
  return group(
    colour,
    element('label', {}, shownBox, label),
    controls.choice(`Dashes of ${label}`, names, dash, (name) => (style.dash = dashes[name as typeof dash])),
    controls.choice(`Width of ${label}`, ['0', '1', '2', '3', '4'], '2', (width) => (style.width = Number(width))),
  );
});

const isMoving = figure.times.length > 1;
const hints = `${isMoving ? playerKeys : ''}Drag to zoom, or + and −; 0 or a double click resets. Rest on a control to see its key.`;
document.body.append(
  player(controls, figure.times, view),
  bar(
    ...(isMoving
      ? [
          controls.toggle('All times', 'a', view, 'allTimes'),
          controls.toggle('Rescale each frame', 'r', view, 'rescale', refitY),
        ]
      : []),
    controls.toggle('Log x', 'x', view, 'logX'),
    controls.toggle('Log y', 'l', view, 'logY', refitY),
    controls.toggle('Derivative', 'd', view, 'derivative', refitY),
    ...(figure.isHorizon ? [controls.toggle('Polar', 'p', view, 'polar', setWindow)] : []),
    controls.toggle('Markers', 'm', look, 'markers', () => styles.forEach((style) => (style.markers = look.markers))),
    controls.toggle('Grid', 'g', look, 'grid'),
  ),
  bar(
    controls.limits(
      'x',
      () => axisOf('x'),
      (range) => (view.xRange = range),
    ),
    controls.limits(
      'y',
      () => axisOf('y'),
      (range) => (view.yRange = range),
    ),
    group(
      controls.button('Zoom in', '+', () => zoomBy(0.5)),
      controls.button('Zoom out', '-', () => zoomBy(2)),
      controls.button('Reset', '0', setWindow),
    ),
    saveButtons(controls, figure.title, () => lineChartSvg(currentChart())),
  ),
  heading,
  stage,
  element('div', { id: 'legend' }, ...legend),
  notes,
  element('footer', {}, readout, element('div', { id: 'keys' }, hints)),
);
controls.refresh();
