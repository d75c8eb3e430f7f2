/** Makes one figure from time series, 1D files or horizon shapes. */
import { basename, dirname, join } from 'node:path';
import { Failure } from '../../failure.js';
import { valueBudget } from '../figure.js';
import type { LineFigure, Series } from '../figure.js';
import { allTimes, chosenTimes, isSameTime, latestIndex } from '../times.js';
import type { TimeChoice } from '../times.js';
import { isHorizonShape, isPlaneFile, parseName, relativesOf } from './file-names.js';
import { frameAt, indexFile } from './frame-index.js';
import type { IndexedFile } from './frame-index.js';
import { gapTests } from './lifetime.js';
import type { GapTest } from './lifetime.js';
import { columnNames, isCentral, isLevelCount, properTime, quantityOf } from './series-names.js';
import { joinedTrace, readTable, staircaseOf } from './traces.js';

export interface LineRequest extends TimeChoice {
  readonly title?: string;
  /** Leave out the files of other ranks. */
  readonly only?: boolean;
  /** The most points in one curve. */
  readonly points?: number;
}

interface Source {
  readonly label: string;
  readonly path: string;
  readonly parts: readonly IndexedFile[];
  /** For a finer grid, which may come and go: whether it was absent between two times. */
  readonly isGap?: GapTest;
}

const thinnedRows = 'Thinned: long curves keep the least and greatest value of each group of rows.';

function sourcesOf(paths: readonly string[], only: boolean): Source[] {
  const hasOneFolder = new Set(paths.map((path) => dirname(path))).size === 1;
  const groups = new Map<string, string[]>();
  for (const path of paths) {
    const { joined } = parseName(path);
    if (isPlaneFile(path)) throw new Failure('input', `${path}: this is a 2D file. Open it with ollingraph2D.`);
    const label = hasOneFolder ? joined : join(dirname(path), joined);
    groups.set(label, only ? [...(groups.get(label) ?? []), path] : relativesOf(path, 'ranks'));
  }
  const gapTestOf = gapTests();
  return [...groups].map(([label, files]) => ({
    label,
    path: files[0],
    parts: files.map(indexFile),
    isGap: gapTestOf(files[0]),
  }));
}

function timeSeries(
  { label, path, parts: [{ file }], isGap }: Source,
  rows: number,
  isAlone: boolean,
  notes: Set<string>,
): Series[] {
  const { traces, isThinned, firstDisorder } = readTable(file, file.whole, rows, isGap);
  if (isThinned) notes.add(thinnedRows);
  // The proper time runs backwards where the lapse is negative.
  if (firstDisorder !== undefined && !isCentral(path)) {
    const place = `${basename(path)}:${file.lineNumber(firstDisorder)}`;
    notes.add(`${place}: the time goes back, or is not finite. The rows are drawn in the order of the file.`);
  }
  const names = columnNames(file, traces.length);
  const zeroMeansNone = /^ah_(mass|area)/.test(parseName(path).array);
  return (isLevelCount(path) ? traces.map(staircaseOf) : traces).flatMap(({ x, y }, n) => {
    if (names[n] === undefined) return [];
    const name = traces.length === 1 ? label : isAlone ? names[n] : `${label}, ${names[n]}`;
    return [{ label: name, times: [], traces: [{ x, y: zeroMeansNone ? y.map((value) => value || NaN) : y }] }];
  });
}

function frameSeries(
  { label, parts, isGap }: Source,
  wanted: readonly number[],
  rows: number,
  notes: Set<string>,
): Series {
  const own = allTimes(parts.map(({ times }) => times));
  const isAbsent = (time: number): boolean => {
    const n = latestIndex(own, time);
    if (n < 0 || isSameTime(own[n], time)) return n < 0;
    return isGap !== undefined && (n === own.length - 1 || isGap(own[n], own[n + 1], own[n - 1]));
  };
  const times = [...new Set(wanted.filter((time) => !isAbsent(time)).map((time) => own[latestIndex(own, time)]))];
  const traces = times.map((time) =>
    joinedTrace(
      parts.flatMap((part) => {
        const frame = frameAt(part, time);
        const table = frame && readTable(part.file, frame, rows);
        if (table?.isThinned) notes.add(thinnedRows);
        return table?.traces.slice(0, 1) ?? [];
      }),
    ),
  );
  return { label, times, traces, absences: wanted.filter(isAbsent) };
}

function xLabelOf({ path, parts }: Source): string {
  if (isHorizonShape(path)) return 'θ';
  if (isCentral(path)) return properTime;
  const { ending } = parseName(path);
  if (/\.d[12]?l$/.test(ending)) return 'distance along the diagonal';
  return /\.([rz])l$/.exec(ending)?.[1] ?? (parts[0].hasHeadings ? 'x' : 't');
}

export function readLineFigure(paths: readonly string[], request: LineRequest = {}): LineFigure {
  const sources = sourcesOf(paths, request.only ?? false);
  const parts = sources.flatMap((source) => source.parts);
  const notes = new Set(parts.flatMap((part) => part.notes));
  const rows = request.points ?? Math.min(100_000, Math.ceil(valueBudget / (8 * parts.length)));
  const every = allTimes(parts.map(({ times }) => times));
  const lengths = parts.map(({ file, frames }) => (frames.length ? Math.min(rows, file.lineCount(frames.at(-1)!)) : 0));
  const valuesPerFrame = 2 * lengths.reduce((sum, length) => sum + length, 1);
  const { budget = valueBudget, mostFrames = 5000 } = request;
  const times = chosenTimes(every, Math.min(mostFrames, Math.floor(budget / valuesPerFrame)), request);
  if (!request.single && times.length < every.length)
    notes.add(`Thinned: ${times.length} of ${every.length} frames are shown.`);

  const series = sources.flatMap((source) =>
    source.parts[0].hasHeadings
      ? [frameSeries(source, times, rows, notes)]
      : timeSeries(source, rows, sources.length === 1, notes),
  );
  if (!series.some(({ traces }) => traces.length > 0))
    throw new Failure('input', `${paths.join(', ')}: there are no data yet. Try again when the run has written some.`);
  const isHorizon = paths.every(isHorizonShape);
  const arrays = [...new Set(paths.map(quantityOf))];
  const yLabel = isHorizon ? 'radius' : arrays.length <= 3 ? arrays.join(', ') : 'value';
  const title =
    request.title ?? (sources.length === 1 ? sources[0].label : `${sources[0].label} and ${sources.length - 1} more`);
  return {
    title,
    xLabel: [...new Set(sources.map(xLabelOf))].join(', '),
    yLabel,
    times,
    series,
    isHorizon,
    notes: [...notes],
  };
}
