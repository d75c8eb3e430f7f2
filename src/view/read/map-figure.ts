/** Makes one figure from the 2D files of an array, with the horizons that were found beside them. */
import { basename, dirname } from 'node:path';
import { sum } from '../../arithmetic.js';
import { Failure } from '../../failure.js';
import { readRunRecord } from '../../run/run-record.js';
import { valueBudget } from '../figure.js';
import type { MapFigure, MapFrame } from '../figure.js';
import { horizonShape } from '../horizon-shape.js';
import { allTimes, chosenTimes, isSameInstant, latestIndex } from '../times.js';
import type { TimeChoice } from '../times.js';
import { filesIn, isPlaneFile, parseName, relativesOf } from './file-names.js';
import { frameAt, indexFile } from './frame-index.js';
import type { FrameSpan, IndexedFile } from './frame-index.js';
import { readPatch } from './patches.js';
import { readTable } from './traces.js';

export interface MapRequest extends TimeChoice {
  readonly title?: string;
  /** Leave out the files of other ranks and grids. */
  readonly only?: boolean;
  readonly horizons?: boolean;
}

/** Points are thinned only if fewer frames than this would fit. */
const FEWEST_FRAMES = 24;

/** The latest search of each horizon, from the spectral method where both found it. */
function horizonsAt(files: readonly IndexedFile[], time: number): MapFrame['horizons'] {
  const found = files.flatMap(({ file, frames, times }) => {
    const index = latestIndex(times, time);
    const trace = index < 0 ? undefined : readTable(file, frames[index], 400).traces.at(0);
    const shape = trace && horizonShape(trace);
    return shape?.x.length ? [[/\d*(?=\.tl$)/.exec(file.path)?.[0], { ...shape, time: times[index] }] as const] : [];
  });
  return [...new Map(found).values()];
}

const hasEndedInOrder = (directory: string): boolean =>
  ['finished', 'interrupted', 'diverged'].includes(readRunRecord(directory)?.status ?? '');

const planeAt = (part: IndexedFile, time: number): FrameSpan | undefined => frameAt(part, time, isSameInstant);

function indexPlane(path: string): IndexedFile {
  const indexed = indexFile(path);
  if (!isPlaneFile(path)) throw new Failure('input', `${path}: this is not a .2D file. Open it with ollingraph.`);
  if (!indexed.hasHeadings)
    indexed.file.rows(indexed.file.whole, (_, offset) => {
      throw indexed.file.malformed(offset, 'expected a "#Time =" line before the numbers');
    });
  return indexed;
}

/** The mean number of points in a frame of the figure. Grids change, so it is estimated from each frame's bytes. */
function meanPoints(parts: readonly IndexedFile[], times: readonly number[]): number {
  const bytesOf = (span?: FrameSpan): number => (span ? span.end - span.start : 0);
  const totals = parts.map((part) => {
    const last = part.frames.at(-1);
    const bytes = sum(times.map((time) => bytesOf(planeAt(part, time))));
    return last ? (bytes * part.file.lineCount(last)) / bytesOf(last) : 0;
  });
  return 1 + sum(totals) / Math.max(1, times.length);
}

export function readMapFigure(paths: readonly string[], request: MapRequest = {}): MapFigure {
  const { array } = parseName(paths[0]);
  const stranger = paths.find((path) => parseName(path).array !== array || dirname(path) !== dirname(paths[0]));
  if (stranger)
    throw new Failure('input', `${stranger}: this is another array or run than ${paths[0]}. Open one at a time.`);
  const parts = [...new Set(request.only ? paths : paths.flatMap((path) => relativesOf(path, 'grids')))]
    .map((path) => ({ ...indexPlane(path), ...parseName(path) }))
    .sort((a, b) => a.level - b.level);
  const notes = parts.flatMap((part) => part.notes);

  // Finer levels may be written more often, but only the times of the coarsest have a whole picture.
  const every = allTimes(
    parts.filter(({ level }) => level === parts[0].level).map(({ times }) => times),
    isSameInstant,
  );
  // While a run goes on, a grid that has been dropped cannot be told from one that is still to be written.
  const [before, last] = every.slice(-2);
  const isBehind = last !== undefined && parts.some((part) => planeAt(part, before) && !planeAt(part, last));
  if (isBehind && !hasEndedInOrder(dirname(paths[0])))
    notes.push(`Not every file has reached t = ${every.pop()}, which is left out.`);

  const { budget = valueBudget, mostFrames = 2000 } = request;
  const points = meanPoints(parts, request.single ? chosenTimes(every, 1, request) : every);
  const stride = Math.ceil(
    Math.sqrt((points * Math.max(1, Math.min(request.single ? 1 : FEWEST_FRAMES, mostFrames, every.length))) / budget),
  );
  const times = chosenTimes(every, Math.min(mostFrames, Math.floor((budget * stride ** 2) / points)), request);
  const losses = [
    ...(!request.single && times.length < every.length ? [`${times.length} of ${every.length} frames`] : []),
    ...(stride > 1 ? [`1 point in ${stride} along r and z`] : []),
  ];
  const remedy =
    request.single || request.mostFrames ? '' : ' A picture made with --out and --time shows more of one frame.';
  if (losses.length > 0) notes.push(`Thinned to ${losses.join(', and ')}.${remedy}`);

  const shapes = request.horizons === false ? [] : filesIn(dirname(paths[0]));
  const horizonFiles = shapes.filter((path) => /^ah_radius_S[HP]\d*\.tl$/.test(basename(path))).map(indexFile);
  notes.push(...horizonFiles.flatMap(({ file }) => file.doubts));
  const votes = { r: 0, z: 0 };
  let hasAxis = false;
  let hasEquator = false;
  const frames = times.map((time) => {
    const read = parts.flatMap((part) => {
      const span = planeAt(part, time);
      return (span && readPatch(part.file, span, part.grid, stride, votes)) ?? [];
    });
    // A box may pass through a place where it looks as if it began at a mirror.
    const coarsest = read.filter(({ patch }) => patch.grid === parts[0].grid);
    hasAxis ||= coarsest.some((part) => part.hasAxis);
    hasEquator ||= coarsest.some((part) => part.hasEquator);
    return { patches: read.map(({ patch }) => patch), horizons: horizonsAt(horizonFiles, time) };
  });
  if (!frames.some(({ patches }) => patches.length > 0))
    throw new Failure('input', `${paths[0]}: there is no whole frame yet. Try again when the run has written one.`);
  const parity = { r: hasAxis ? Math.sign(votes.r) || 1 : 0, z: hasEquator ? Math.sign(votes.z) || 1 : 0 };
  return { title: request.title ?? array, name: array, times, frames, parity, notes };
}
