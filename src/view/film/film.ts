/** A film is a row of pictures of one size, in which nothing moves but the data and the time. */
import { colourScaleOf, notFinite, rangeInView, rgbOf } from '../colour-scale.js';
import type { Rgb } from '../colour-scale.js';
import type { LineFigure, LineView, MapFigure, MapView } from '../figure.js';
import { lineChartOf } from '../line-view.js';
import { horizonColour, mapNotes, mapSvg, pictureSize } from '../map-plot.js';
import { windowOf } from '../map-sampling.js';
import { defaultStyle, lineChartSvg } from '../static-plot.js';
import type { LineChart } from '../static-plot.js';
import { surfaceSvg } from '../surface-plot.js';
import { spread, steadyTimeLabels } from '../times.js';

export interface Film {
  readonly length: number;
  /** At most 200 colours, which a format that has few must keep. Greys need not be among them. */
  readonly colours: readonly Rgb[];
  /** One frame as SVG, to be drawn at `zoom` pixels to each of its units. */
  svg(frame: number, zoom: number): string;
}

const titlesOf = ({ title, times }: LineFigure | MapFigure): string[] =>
  steadyTimeLabels(times).map((time) => `${title}, t = ${time}`);

/** Adds blank notes, so that all frames have as many, and so the same size. */
function evened(notes: readonly (readonly string[])[]): string[][] {
  const most = Math.max(...notes.map(({ length }) => length));
  return notes.map((own) => Array.from({ length: most }, (_, n) => own[n] ?? ''));
}

/** The colour, and the paler ones that smooth the edges of a line on white. */
const tintsOf = (colour: string): Rgb[] =>
  Array.from({ length: 12 }, (_, n) => rgbOf(colour).map((level) => Math.round(level + ((255 - level) * n) / 12)));

export function lineFilm(figure: LineFigure, view: LineView): Film {
  const { xRange, yRange } = lineChartOf(figure, view);
  // With the limits given, `rescale` only saves fitting them to all the frames again.
  const chartAt = (frame: number): LineChart => lineChartOf(figure, { ...view, frame, xRange, yRange, rescale: true });
  const notes = evened(figure.times.map((_, frame) => chartAt(frame).notes ?? []));
  const titles = titlesOf(figure);
  // A grid keeps its colour and its place in the legend while it is absent.
  const legend = figure.series.map(({ label }) => ({ label, x: [], y: [] }));
  return {
    length: figure.times.length,
    colours: [...new Set(legend.map((_, n) => defaultStyle(n).colour))].flatMap(tintsOf),
    svg(frame) {
      const chart = chartAt(frame);
      return lineChartSvg({
        ...chart,
        title: titles[frame],
        notes: notes[frame],
        curves: [...legend, ...chart.curves],
      });
    },
  };
}

export function mapFilm(figure: MapFigure, view: MapView): Film {
  const framed = { ...view, ...windowOf(figure, view) };
  const fixed = { ...framed, valueRange: view.valueRange ?? rangeInView(figure, framed) };
  const notes = evened(figure.times.map((_, frame) => mapNotes(figure, { ...fixed, frame })));
  const titles = titlesOf(figure);
  return {
    length: figure.times.length,
    colours: [...spread(colourScaleOf(figure, fixed).palette, 128), notFinite, ...tintsOf(horizonColour)],
    svg(frame, zoom) {
      const captions = { title: titles[frame], notes: notes[frame] };
      return view.surface
        ? surfaceSvg(figure, { ...fixed, frame }, pictureSize, captions)
        : mapSvg(figure, { ...fixed, frame }, pictureSize, captions, zoom);
    },
  };
}
