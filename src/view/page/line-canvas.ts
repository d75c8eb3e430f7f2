/**
 * Draws a chart with uPlot. Its own series must all share one rising x. Levels and horizons do not, so the curves are
 * drawn by a hook.
 */
import uPlot from 'uplot';
import type { FittedChart } from '../line-view.js';
import { withTrueAspect } from '../static-plot.js';
import type { LineStyle } from '../static-plot.js';
import { labelWidth, padded, pathOf, tickLabels, ticksOf } from '../svg.js';
import type { Range } from '../svg.js';

export interface Pointed {
  readonly label: string;
  readonly x: number;
  readonly y: number;
}

export interface LineEvents {
  zoom(x?: Range, y?: Range): void;
  /** The nearest point of each label, nearest first. */
  point(points: readonly Pointed[]): void;
}

const margins = { top: 12, right: 28, axis: 34, label: 24 };

export class LineCanvas {
  #plot?: uPlot;
  #setup = '';
  #chart!: FittedChart;
  /** Those in view, which true aspect may have widened. */
  ranges: Record<'x' | 'y', Range> = { x: [0, 1], y: [0, 1] };

  constructor(
    private readonly stage: HTMLElement,
    private readonly styleOf: (label: string) => LineStyle,
    private readonly events: LineEvents,
  ) {}

  draw(chart: FittedChart, isZoomed: boolean): void {
    this.#chart = chart;
    const [width, height] = [this.stage.clientWidth, this.stage.clientHeight];
    const gutter = Math.max(72, 8 + labelWidth({ range: chart.yRange, log: chart.logY }, height));
    const inner = {
      width: width - gutter - margins.label - margins.right,
      height: height - margins.top - margins.axis - margins.label,
    };
    const [x, y] = chart.trueAspect
      ? withTrueAspect(isZoomed ? chart.xRange : padded(chart.xRange), chart.yRange, inner)
      : [chart.xRange, chart.yRange];
    this.ranges = { x, y };
    const data: uPlot.AlignedData = [[...x], [...y]];
    const setup = JSON.stringify([
      width,
      height,
      gutter,
      chart.logX,
      chart.logY,
      chart.xLabel,
      chart.yLabel,
      chart.grid,
    ]);
    if (setup === this.#setup) return this.#plot?.setData(data);
    this.#setup = setup;
    this.#plot?.destroy();
    this.#plot = new uPlot(this.#options(width, height, gutter), data, this.stage);
  }

  #options(width: number, height: number, gutter: number): uPlot.Options {
    const { logX, logY, xLabel, yLabel, grid } = this.#chart;
    const scale = (name: 'x' | 'y', log?: boolean): uPlot.Scale => ({
      time: false,
      distr: log ? 3 : 1,
      range: () => [...this.ranges[name]],
    });
    const axis = (name: 'x' | 'y', label: string, size: number, count: number, log?: boolean): uPlot.Axis => ({
      label,
      size,
      labelSize: margins.label,
      font: '13px system-ui',
      labelFont: '14px system-ui',
      grid: { show: grid, width: 1 },
      border: { show: true, stroke: '#444', width: 1 },
      splits: () => ticksOf({ range: this.ranges[name], log }, count),
      filter: (_, ticks) => ticks,
      values: (_, ticks) => tickLabels(ticks, log),
    });
    const unzoom = (): null => (this.events.zoom(), null);
    return {
      width,
      height,
      padding: [margins.top, margins.right, 0, 0],
      legend: { show: false },
      scales: { x: scale('x', logX), y: scale('y', logY) },
      axes: [axis('x', xLabel, margins.axis, width / 120, logX), axis('y', yLabel, gutter, height / 65, logY)],
      series: [{}, { paths: () => null, points: { show: false } }],
      cursor: {
        points: { show: false },
        drag: { x: true, y: true, setScale: false },
        bind: { dblclick: () => unzoom },
      },
      hooks: {
        draw: [(plot) => this.#curves(plot)],
        setSelect: [(plot) => this.#select(plot)],
        setCursor: [(plot) => this.#point(plot)],
      },
    };
  }

  #curves(plot: uPlot): void {
    const { ctx, bbox } = plot;
    const { curves, logX, logY } = this.#chart;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.lineJoin = 'round';
    const isCrowded = curves.length > new Set(curves.map(({ label }) => label)).size;
    for (const { label, x, y } of curves) {
      const { colour, width, dash, markers } = this.styleOf(label);
      const isDrawn = (n: number): boolean =>
        Number.isFinite(x[n] + y[n]) && !(logX && x[n] <= 0) && !(logY && y[n] <= 0);
      const lefts = x.map((at, n) => (isDrawn(n) ? plot.valToPos(at, 'x', true) : NaN));
      const tops = y.map((at, n) => (isDrawn(n) ? plot.valToPos(at, 'y', true) : NaN));
      const line = new Path2D(pathOf(lefts, tops));
      const dots = new Path2D();
      lefts.forEach((left, n) => {
        if (!isDrawn(n) || (!markers && (isDrawn(n - 1) || isDrawn(n + 1)))) return;
        dots.moveTo(left, tops[n]);
        dots.arc(left, tops[n], 3 * uPlot.pxRatio, 0, 2 * Math.PI);
      });
      ctx.strokeStyle = ctx.fillStyle = colour;
      ctx.lineWidth = width * uPlot.pxRatio * (isCrowded ? 0.5 : 1);
      ctx.setLineDash(dash.map((length) => length * uPlot.pxRatio));
      if (width > 0) ctx.stroke(line);
      ctx.fill(dots);
    }
    ctx.restore();
  }

  #select(plot: uPlot): void {
    const { left, top, width, height } = plot.select;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width < 5 || height < 5) return;
    const x: Range = [plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')];
    const y: Range = [plot.posToVal(top + height, 'y'), plot.posToVal(top, 'y')];
    // Drawing may replace the plot, which is still handling this event.
    queueMicrotask(() => this.events.zoom(x, y));
  }

  #point(plot: uPlot): void {
    const { left = -1, top = -1 } = plot.cursor;
    const nearest = new Map<string, Pointed & { distance: number }>();
    // A function is read off at the cursor's x. The height only chooses among its times.
    const weight = this.#chart.trueAspect ? 1 : 1e-3;
    for (const { label, x, y } of left < 0 ? [] : this.#chart.curves)
      x.forEach((_, n) => {
        const distance = Math.hypot(plot.valToPos(x[n], 'x') - left, weight * (plot.valToPos(y[n], 'y') - top));
        if (distance < (nearest.get(label)?.distance ?? Infinity))
          nearest.set(label, { label, x: x[n], y: y[n], distance });
      });
    this.events.point([...nearest.values()].sort((a, b) => a.distance - b.distance));
  }
}
