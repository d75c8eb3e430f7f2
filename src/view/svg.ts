/** What every picture shares: escaped text, numbers, and a frame with its axes. Pages use it too. */
import { scaleLinear, scaleLog } from 'd3-scale';

export type Range = readonly [low: number, high: number];

export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Axis {
  readonly label: string;
  readonly range: Range;
  readonly log?: boolean;
}

const fontFamily = 'DejaVu Sans, Verdana, sans-serif';

/** For HTML and XML alike. XML has no way to hold control characters. */
export const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/(?![\t\n\r])\p{Cc}/gu, '\ufffd');

/** The fewest digits, up to `digits`, with an exponent only for very large or small numbers. */
export function shown(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential().replace('e+', 'e') : `${rounded}`;
  return text.replaceAll('-', '−');
}

/** The ticks of one axis share one exponent or have none, so that they are compared at a glance. */
export function tickLabels(ticks: readonly number[], log = false): string[] {
  const largest = Math.max(...ticks.map(Math.abs));
  const needsExponent = largest >= 1e5 || (log ? Math.min(...ticks) < 1e-3 : largest < 2e-3);
  return ticks.map((tick) => {
    const value = Math.abs(tick) < largest * 1e-14 && !log ? 0 : Number(tick.toPrecision(14));
    const power = Number((log ? value : largest).toExponential().split('e')[1]);
    const label = needsExponent && value !== 0 ? `${Number((value / 10 ** power).toPrecision(13))}e${power}` : value;
    return `${label}`.replaceAll('-', '−');
  });
}

/** The extremes of the values that an axis can show. It is never empty. */
export function rangeOf(lists: Iterable<Iterable<number>>, log = false): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists)
    for (const value of list) {
      if (!Number.isFinite(value) || (log && value <= 0)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  if (low > high) return log ? [0.1, 10] : [-1, 1];
  if (high - low > Math.abs(high) * 1e-12) return [low, high];
  const margin = Math.abs(high) / 10 || 1;
  return [low - margin, high + margin];
}

export function padded([low, high]: Range, log = false): Range {
  const margin = log ? (high / low) ** 0.04 : (high - low) * 0.04;
  return log ? [low / margin, high * margin] : [low - margin, high + margin];
}

export const scaleOf = ({ range, log }: Omit<Axis, 'label'>, from: number, to: number): ((value: number) => number) =>
  log ? scaleLog(range, [from, to]) : scaleLinear(range, [from, to]);

export function ticksOf({ range: [low, high], log }: Omit<Axis, 'label'>, count: number): number[] {
  if (!log || high / low < 8)
    return scaleLinear([low, high], [0, 1])
      .ticks(count)
      .filter((tick) => !log || tick > 0);
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const stride = Math.ceil((last - first) / (count + 2));
  const powers = Array.from({ length: last - first + 1 }, (_, n) => first + n).filter((power) => power % stride === 0);
  return powers
    .flatMap((power) => (high / low < 300 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)))
    .filter((tick) => tick >= low && tick <= high);
}

/** In pixels. Renderers drop lines that reach much further than this. */
const FAR = 1e4;

export const px = (value: number): string => `${Math.round(Math.max(-1e6, Math.min(1e6, value)) * 100) / 100}`;

export const text = (x: number, y: number, content: string, anchor = 'middle', more = ''): string =>
  `<text x="${px(x)}" y="${px(y)}" text-anchor="${anchor}" ${more}>${escaped(content)}</text>`;

export const box = ({ left, top, width, height }: Area): string =>
  `x="${px(left)}" y="${px(top)}" width="${px(width)}" height="${px(height)}"`;

/** Clips with a nested <svg>. A <clipPath> would need an id, which could clash with other pictures in the page. */
export const clipped = (area: Area, content: string): string =>
  `<svg ${box(area)} viewBox="${[area.left, area.top, area.width, area.height].map(px).join(' ')}">${content}</svg>`;

/** Moves the end `from` of a segment along it, until it is within `FAR` of the picture. */
function clippedEnd(from: readonly number[], towards: readonly number[]): string {
  let point = from;
  for (const axis of [0, 1]) {
    const edge = Math.sign(point[axis]) * FAR;
    const part = Math.min(1, (point[axis] - edge) / (point[axis] - towards[axis]));
    if (Math.abs(point[axis]) > FAR && part > 0) point = point.map((at, k) => at + part * (towards[k] - at));
  }
  return point.map(px).join(' ');
}

/** Path data, broken wherever a point is not finite. */
export function pathOf(x: readonly number[], y: readonly number[]): string {
  const isDrawn = (n: number): boolean => Number.isFinite(x[n]) && Number.isFinite(y[n]);
  const isNear = (n: number): boolean => Math.abs(x[n]) <= FAR && Math.abs(y[n]) <= FAR;
  return x
    .map((_, n) => {
      if (!isDrawn(n)) return '';
      if (!isDrawn(n - 1) || (isNear(n - 1) && isNear(n)))
        return `${isDrawn(n - 1) ? 'L' : 'M'}${px(x[n])} ${px(y[n])}`;
      // Under a deep zoom, a segment is cut short along its own line, so that it keeps its slope.
      const [from, to] = [n - 1, n].map((end) => [x[end], y[end]]);
      return `M${clippedEnd(from, to)}L${clippedEnd(to, from)}`;
    })
    .join('');
}

/** How far the labels of a vertical axis reach from it. */
export const labelWidth = (axis: Omit<Axis, 'label'>, height: number): number =>
  10 + 8.3 * Math.max(1, ...tickLabels(ticksOf(axis, height / 65), axis.log).map((label) => label.length));

export function axes(area: Area, x: Axis, y: Axis, hasGrid: boolean): string {
  const { left, top, width, height } = area;
  const [bottom, right] = [top + height, left + width];
  const marks = (axis: Axis, count: number, draw: (tick: number, label: string) => string): string => {
    const ticks = ticksOf(axis, Math.max(2, count));
    return tickLabels(ticks, axis.log)
      .map((label, n) => draw(ticks[n], label))
      .join('');
  };
  const rules = (grid: string, tick: string): string =>
    `${hasGrid ? `<path d="${grid}" stroke="#e5e7eb"/>` : ''}<path d="${tick}" stroke="#444"/>`;
  const across = marks(x, width / 85, (tick, label) => {
    const at = scaleOf(x, left, right)(tick);
    return rules(`M${px(at)} ${px(top)}V${px(bottom)}`, `M${px(at)} ${px(bottom)}v5`) + text(at, bottom + 20, label);
  });
  const up = marks(y, height / 65, (tick, label) => {
    const at = scaleOf(y, bottom, top)(tick);
    return (
      rules(`M${px(left)} ${px(at)}H${px(right)}`, `M${px(left)} ${px(at)}h-5`) + text(left - 8, at + 4, label, 'end')
    );
  });
  const turned = `transform="translate(${px(left - labelWidth(y, height) - 10)} ${px(top + height / 2)}) rotate(-90)"`;
  const labels = text(left + width / 2, bottom + 42, x.label) + text(0, 0, y.label, 'middle', turned);
  return `${across}${up}${labels}<rect ${box(area)} fill="none" stroke="#444"/>`;
}

/** A whole picture, with its title above and a line for each note below. */
export function picture(
  width: number,
  height: number,
  title: string,
  body: string,
  notes: readonly string[] = [],
): string {
  const [w, h] = [Math.ceil(width), Math.ceil(height + 16 * notes.length + (notes.length ? 6 : 0))];
  const size = (content: string, most: number): string =>
    `font-size="${px(Math.min(most, (w - 20) / (0.58 * content.length)))}"`;
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${w}" height="${h}" viewBox="0 0 ${w} ${h}" ` +
    `font-family="${fontFamily}" font-size="13" fill="#222"><rect width="${w}" height="${h}" fill="#fff"/>` +
    text(w / 2, 26, title, 'middle', size(title, 16)) +
    body +
    notes.map((note, n) => text(10, height + 12 + 16 * n, note, 'start', `fill="#666" ${size(note, 11)}`)).join('') +
    '</svg>'
  );
}
