/** Turns a figure and the choices of its viewer into the curves to draw. */
import type { LineFigure, LineView, Series, Trace } from './figure.js';
import { horizonShape } from './horizon-shape.js';
import type { Curve, LineChart } from './static-plot.js';
import { padded, rangeOf, shown } from './svg.js';
import type { Range } from './svg.js';
import { isSameTime, latestIndex, spread, timeLabel } from './times.js';

/** The most times that are drawn over each other. More would only fill the picture. */
const MOST_OVERLAID = 200;

/** dy/dx. It is of second order even on unevenly spaced points, but of first order at the ends. */
function slopeOf({ x, y }: Trace): Float64Array {
  return y.map((_, n) => {
    const [back, ahead] = [x[n] - x[n - 1], x[n + 1] - x[n]];
    const [before, after] = [(y[n] - y[n - 1]) / back, (y[n + 1] - y[n]) / ahead];
    return n === 0 ? after : n === y.length - 1 ? before : (before * ahead + after * back) / (back + ahead);
  });
}

function transformed(trace: Trace, view: LineView): Trace {
  if (view.polar) return horizonShape(trace);
  const y = view.derivative ? slopeOf(trace) : trace.y;
  return { x: trace.x, y: view.logY ? y.map(Math.abs) : y };
}

function labelsOf({ xLabel, yLabel }: LineFigure, view: LineView): Pick<LineChart, 'xLabel' | 'yLabel'> {
  if (view.polar) return { xLabel: 'r', yLabel: 'z' };
  const quantity = view.derivative ? `d(${yLabel}) / d${xLabel.length === 1 ? xLabel : 's'}` : yLabel;
  return { xLabel, yLabel: view.logY ? `|${quantity}|` : quantity };
}

export type FittedChart = LineChart & { xRange: Range; yRange: Range };

export function lineChartOf(figure: LineFigure, view: LineView): FittedChart {
  const time = figure.times.at(view.frame);
  const [logX, logY] = [view.logX && !view.polar, view.logY && !view.polar];
  const notes = [...figure.notes];
  const tracesNow = ({ label, times, traces, absences }: Series): readonly Trace[] => {
    if (time === undefined || times.length === 0) return traces;
    if (view.allTimes) {
      const some = spread(traces, MOST_OVERLAID);
      if (some.length < traces.length) notes.push(`${label}: ${some.length} of ${traces.length} times are drawn.`);
      return some;
    }
    const index = absences?.includes(time) ? -1 : latestIndex(times, time);
    if (index >= 0 && !isSameTime(times[index], time)) notes.push(`${label} is shown at t = ${shown(times[index])}.`);
    return index < 0 ? [] : [traces[index]];
  };
  const drawn = figure.series.flatMap((series) =>
    tracesNow(series).map((trace) => ({ label: series.label, ...transformed(trace, view) })),
  );
  const fitted = view.rescale
    ? drawn
    : figure.series.flatMap(({ traces }) => traces.map((trace) => transformed(trace, view)));
  const curves = drawn.map(({ label, x, y }): Curve => ({ label, x: [...x], y: [...y] }));
  if (view.polar && curves.every(({ x }) => x.length === 0)) notes.push('No horizon was found at this time.');
  const [first, last] = [figure.times[0], figure.times.at(-1)!];
  const when =
    time === undefined
      ? ''
      : view.allTimes
        ? `, t = ${shown(first)} to ${shown(last)}`
        : `, t = ${timeLabel(figure.times, view.frame)}`;
  const { xRange, yRange } = view;
  // Limits that were set on a linear axis may not suit a logarithmic one.
  const usable = (range: Range | undefined, log: boolean): Range | undefined =>
    log && range && range[0] <= 0 ? undefined : range;
  return {
    title: figure.title + when,
    ...labelsOf(figure, view),
    curves,
    logX,
    logY,
    notes,
    trueAspect: view.polar,
    xRange:
      usable(xRange, logX) ??
      rangeOf(
        fitted.map(({ x }) => x),
        logX,
      ),
    yRange:
      usable(yRange, logY) ??
      padded(
        rangeOf(
          fitted.map(({ y }) => y),
          logY,
        ),
        logY,
      ),
  };
}
