/** Line charts as SVG, with no browser. */
import { axes, clipped, labelWidth, padded, pathOf, picture, px, rangeOf, scaleOf, text } from './svg.js';
import type { Area, Range } from './svg.js';

export interface Curve {
  label: string;
  x: readonly number[];
  y: readonly number[];
}

export interface LineStyle {
  colour: string;
  width: number;
  dash: readonly number[];
  markers: boolean;
}

/** Curves with one label share a style and an entry in the legend. */
export interface LineChart {
  title: string;
  xLabel: string;
  yLabel: string;
  curves: readonly Curve[];
  /** Leaves out values that are not positive. */
  logY?: boolean;
  logX?: boolean;
  xRange?: Range;
  yRange?: Range;
  /** One unit has the same length on both axes. */
  trueAspect?: boolean;
  grid?: boolean;
  styles?: ReadonlyMap<string, LineStyle>;
  notes?: readonly string[];
}

/** Mostly Okabe and Ito's, which colour-blind readers can tell apart. */
const colours = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#222222', '#7f3fbf'];
export const dashes = { solid: [], dashed: [8, 5], dotted: [2, 4] } as const;

export const defaultStyle = (index: number): LineStyle => ({
  colour: colours[index % colours.length],
  width: 2,
  dash: Object.values(dashes)[Math.floor(index / colours.length) % 3],
  markers: false,
});

/** Widens one of the ranges, so that a unit is as long across an area as up it. */
export function withTrueAspect(x: Range, y: Range, { width, height }: Pick<Area, 'width' | 'height'>): [Range, Range] {
  const unit = Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height);
  const about = ([low, high]: Range, size: number): Range => [(low + high - size) / 2, (low + high + size) / 2];
  return [about(x, unit * width), about(y, unit * height)];
}

const stroke = ({ colour, width, dash }: LineStyle): string =>
  `fill="none" stroke="${colour}" stroke-width="${width}" stroke-linejoin="round"` +
  (dash.length ? ` stroke-dasharray="${dash.join(' ')}"` : '');

export function lineChartSvg(chart: LineChart): string {
  const { curves, logX, logY } = chart;
  const width = 720;
  const labels = [...new Set(curves.map(({ label }) => label))];
  const styleOf = (label: string): LineStyle => chart.styles?.get(label) ?? defaultStyle(labels.indexOf(label));
  let xRange =
    chart.xRange ??
    rangeOf(
      curves.map(({ x }) => x),
      logX,
    );
  let yRange =
    chart.yRange ??
    padded(
      rangeOf(
        curves.map(({ y }) => y),
        logY,
      ),
      logY,
    );
  const left = Math.max(72, 34 + labelWidth({ range: yRange, log: logY }, 340));
  const area = { left, top: 42, width: width - left - 28, height: 340 };
  if (chart.trueAspect) [xRange, yRange] = withTrueAspect(padded(xRange), yRange, area);
  const x = { label: chart.xLabel, range: xRange, log: logX };
  const y = { label: chart.yLabel, range: yRange, log: logY };
  const [across, up] = [scaleOf(x, left, left + area.width), scaleOf(y, area.top + area.height, area.top)];

  const lines = curves.map((curve) => {
    const style = styleOf(curve.label);
    const [xs, ys] = [curve.x.map((value) => across(value)), curve.y.map((value) => up(value))];
    const isDrawn = (n: number): boolean => Number.isFinite(xs[n] + ys[n]);
    // A point with no neighbour has no line to show it.
    const isMarked = (n: number): boolean => isDrawn(n) && (style.markers || !(isDrawn(n - 1) || isDrawn(n + 1)));
    const dots = xs.map((at, n) => (isMarked(n) ? `<circle cx="${px(at)}" cy="${px(ys[n])}" r="3"/>` : ''));
    return `<path d="${pathOf(xs, ys)}" ${stroke(style)}/><g fill="${style.colour}">${dots.join('')}</g>`;
  });

  // The legend is below the frame, where it can hide nothing.
  let at = left;
  let row = area.top + area.height + 66;
  const legend = labels.map((label) => {
    const length = 46 + 7.6 * label.length;
    if (at > left && at + length > width) [at, row] = [left, row + 20];
    const key = `<path d="M${px(at)} ${row - 4}h22" ${stroke({ ...styleOf(label), width: 3 })}/>`;
    const entry = key + text(at + 28, row, label, 'start');
    at += length;
    return entry;
  });
  const body = axes(area, x, y, chart.grid ?? true) + clipped(area, lines.join('')) + legend.join('');
  return picture(width, row + 14, chart.title, body, chart.notes);
}
