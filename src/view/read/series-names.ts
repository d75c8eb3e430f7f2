/** What the columns of a time series hold. */
import { shown } from '../svg.js';
import { parseName } from './file-names.js';

const isTrack = (path: string): boolean => /^puncture\d\.tl$/.test(parseName(path).joined);

/** Its first column is the proper time at the origin, and not t. */
export const isCentral = (path: string): boolean => parseName(path).joined.endsWith('_central.tl');

/** Each of its values holds until the next. */
export const isLevelCount = (path: string): boolean => parseName(path).joined === 'levels.tl';

export const properTime = 'proper time at the origin';

export function quantityOf(path: string): string {
  const { array, joined } = parseName(path);
  if (isTrack(path)) return 'z, dz/dt';
  if (isCentral(path)) return array.replace(/_central$/, ' at the origin');
  if (joined === 'central_time.tl') return properTime;
  return isLevelCount(path) ? 'levels around the origin' : array;
}

/** Of the columns after the first. An unused extraction radius has no name. */
export function columnNames(path: string, heading: string, count: number): (string | undefined)[] {
  const radii = /^extraction radii=(.*)/.exec(heading)?.[1].trim().split(/\s+/).map(Number);
  if (radii?.length === count) return radii.map((radius) => (radius ? `R = ${shown(radius)}` : undefined));
  const names = isTrack(path) ? ['z', 'dz/dt'] : /: t (.*)/.exec(heading)?.[1].split(/\s+/);
  return names?.length === count ? names : Array.from({ length: count }, (_, n) => `column ${n + 2}`);
}
