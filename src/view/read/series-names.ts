/** What the columns of a time series hold. */
import type { DataFile } from '../../io/data-file.js';
import { shown } from '../svg.js';
import { parseName } from './file-names.js';

const isTrack = (path: string): boolean => /^puncture\d\.tl$/.test(parseName(path).joined);

/** Whether the file's first column is the proper time at the origin, and not t. */
export const isCentral = (path: string): boolean => parseName(path).joined.endsWith('_central.tl');

/** Whether the file counts the levels. Each of its values holds until the next, so it is drawn as a staircase. */
export const isLevelCount = (path: string): boolean => parseName(path).joined === 'levels.tl';

export const properTime = 'proper time at the origin';

export function quantityOf(path: string): string {
  const { array, joined } = parseName(path);
  if (isTrack(path)) return 'z, dz/dt';
  if (isCentral(path)) return array.replace(/_central$/, ' at the origin');
  if (joined === 'central_time.tl') return properTime;
  return isLevelCount(path) ? 'levels around the origin' : array;
}

/** The names of the columns after the first. An unused extraction radius has none. */
export function columnNames(file: DataFile, count: number): (string | undefined)[] {
  const radii = file.extractionRadii();
  if (radii.length === count && radii.every((radius) => radius !== undefined))
    return radii.map((radius) => (radius ? `R = ${shown(radius)}` : undefined));
  const listed = file.titles.map((title) => /:[\s,;"]+t[\s,;"]+(.*)/.exec(title)?.[1]).find(Boolean);
  const names = isTrack(file.path) ? ['z', 'dz/dt'] : listed?.match(/[^\s,;"]+/g);
  return names?.length === count ? names : Array.from({ length: count }, (_, n) => `column ${n + 2}`);
}
