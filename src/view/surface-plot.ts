/** A 2D array as a surface in parallel projection, painted from back to front. */
import { barWidth, colourAt, colourBar, colourScaleOf } from './colour-scale.js';
import type { MapFigure, MapView } from './figure.js';
import { captionsOf, haloed, horizonColour, horizonsOf, pictureSize } from './map-plot.js';
import { middles, pointAt, sample, windowOf } from './map-sampling.js';
import { pathOf, picture, text, tickLabels, ticksOf } from './svg.js';
import type { Range } from './svg.js';

type Point = readonly [r: number, z: number, fraction: number];
/** The greatest height, as a part of the longer side. */
const RELIEF = 0.5;

export function surfaceSvg(
  figure: MapFigure,
  view: MapView,
  size = pictureSize,
  { title, notes } = captionsOf(figure, view),
): string {
  const frame = figure.frames[view.frame];
  const { rRange, zRange } = windowOf(figure, view);
  const scale = colourScaleOf(figure, view);
  const [width, height] = [Math.min(size.width, 1.5 * size.height), size.height - 16 * notes.length - 8];
  const [spanR, spanZ] = [rRange, zRange].map(([low, high]) => high - low);
  const [midR, midZ] = [rRange, zRange].map(([low, high]) => (low + high) / 2);
  const side = Math.max(spanR, spanZ);
  const [turn, tilt] = [view.azimuth, view.elevation].map((degrees) => (degrees * Math.PI) / 180);

  const barHeight = 0.6 * height;
  const room = width - barWidth(scale, barHeight) - 10;
  const diagonal = Math.hypot(spanR, spanZ) / side;
  const unit = Math.min(
    (room - 110) / diagonal,
    (height - 100) / (diagonal * Math.sin(tilt) + RELIEF * Math.cos(tilt)),
  );
  const depthOf = (r: number, z: number): number => ((z - midZ) * Math.cos(turn) + (r - midR) * Math.sin(turn)) / side;
  const project = ([r, z, fraction]: Point): [number, number] => [
    room / 2 + (unit * ((r - midR) * Math.cos(turn) - (z - midZ) * Math.sin(turn))) / side,
    height / 2 + 4 - unit * (depthOf(r, z) * Math.sin(tilt) + (fraction - 0.5) * RELIEF * Math.cos(tilt)),
  ];
  const path = (points: readonly Point[]): string => {
    const places = points.map(project);
    return pathOf(
      places.map(([x]) => x),
      places.map(([, y]) => y),
    );
  };

  const [r, z] = [rRange, zRange].map(([low, high]) =>
    middles(low, high, Math.max(2, Math.round((view.cells * (high - low)) / side))),
  );
  const { values } = sample(frame, figure.parity, r, z);
  const corner = (i: number, j: number): Point => [r[i], z[j], scale.fraction(values[j * r.length + i])];
  const faces = z
    .slice(1)
    .flatMap((_, j) =>
      r.slice(1).map((_, i) => [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)]),
    )
    .sort(([a], [b]) => depthOf(b[0], b[1]) - depthOf(a[0], a[1]))
    .map((corners) => {
      const mean = corners.reduce((sum, point) => sum + point[2], 0) / 4;
      return Number.isNaN(mean) ? '' : `<path d="${path(corners)}Z" fill="rgb(${colourAt(scale, mean).join()})"/>`;
    });

  const floor = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ].map(([i, j]): Point => [rRange[i], zRange[j], 0]);
  const posts = floor.slice(1).map(([atR, atZ]) =>
    path([
      [atR, atZ, 0],
      [atR, atZ, 1],
    ]),
  );
  const cage = `<path d="${path(floor)}" fill="#f6f7f9" stroke="#888"/><path d="${posts.join('')}" stroke="#ccc"/>`;

  // Ticks go along the two edges of the floor that face the viewer.
  const [outR, outZ] = [Math.sin(turn) > 0 ? -1 : 1, Math.cos(turn) > 0 ? -1 : 1];
  const edge = (name: string, range: Range, at: (along: number, out: number) => Point): string => {
    const beside = (along: number, pixels: number, label: string): string => {
      const [[x, y], [farX, farY]] = [project(at(along, 0)), project(at(along, side))];
      const reach = pixels / Math.hypot(farX - x, farY - y);
      return text(x + (farX - x) * reach, y + (farY - y) * reach + 7, label);
    };
    const [[x0, y0], [x1, y1]] = range.map((end) => project(at(end, 0)));
    const ticks = ticksOf({ range }, Math.hypot(x1 - x0, y1 - y0) / 80);
    const marks = tickLabels(ticks).map(
      (label, n) =>
        `<path d="${path([at(ticks[n], 0), at(ticks[n], side / 70)])}" stroke="#444"/>${beside(ticks[n], 24, label)}`,
    );
    return marks.join('') + beside((range[0] + range[1]) / 2, 60, name);
  };
  const edges =
    edge('r', rRange, (along, out) => [along, midZ + outZ * (spanZ / 2 + out), 0]) +
    edge('z', zRange, (along, out) => [midR + outR * (spanR / 2 + out), along, 0]);

  const lifted = (atR: number, atZ: number): Point => {
    const isInside = Math.abs(atR - midR) <= spanR / 2 && Math.abs(atZ - midZ) <= spanZ / 2;
    return [atR, atZ, isInside ? scale.fraction(pointAt(frame, figure.parity, atR, atZ)?.value ?? NaN) : NaN];
  };
  // Heights taken from the nearest grid point change in steps, so smooth them with a running mean.
  const smoothed = (points: readonly Point[]): Point[] =>
    points.map(([atR, atZ, own], n) => {
      const near = points
        .slice(Math.max(0, n - 10), n + 11)
        .map((point) => point[2])
        .filter(Number.isFinite);
      return [atR, atZ, Number.isNaN(own) ? NaN : near.reduce((sum, fraction) => sum + fraction) / near.length];
    });
  const horizons = horizonsOf(figure, view).map(({ x, y }) =>
    haloed(path(smoothed([...x].map((at, n) => lifted(at, y[n])))), 1.5, horizonColour, 'horizon'),
  );
  const mesh = `<g class="surface" stroke="#000" stroke-opacity="0.25" stroke-width="0.4">${faces.join('')}</g>`;
  const bar = colourBar(scale, { left: room, top: (height - barHeight) / 2, height: barHeight });
  return picture(width, height, title, cage + mesh + horizons.join('') + edges + bar, notes);
}
