/** What the name of an output file says, and which other files belong with it. */
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { bestEffort } from '../../io/best-effort.js';

export interface FileName {
  readonly array: string;
  /** As in `b0l1`, or empty. */
  readonly grid: string;
  readonly level: number;
  /** As in `_nm2.tl` or `.2D`. */
  readonly ending: string;
  /** The name with no rank in it. */
  readonly joined: string;
}

export function parseName(path: string): FileName {
  const name = basename(path);
  const parts = /^(.+)_(b\d+l(\d+))(?:_?p\d+)?((?:_\w+)?\.\w+)$/.exec(name);
  if (!parts)
    return {
      array: name.replace(/\.\w+$/, ''),
      grid: '',
      level: 0,
      ending: /\.\w+$/.exec(name)?.[0] ?? '',
      joined: name,
    };
  const [, array, grid, level, ending] = parts;
  return { array, grid, level: Number(level), ending, joined: `${array}_${grid}${ending}` };
}

export const filesIn = (directory: string): string[] =>
  (bestEffort(() => readdirSync(directory)) ?? [])
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => join(directory, name));

/**
 * The same array's files from every rank, or from every grid too. If there are none, it gives the path itself, so that
 * reading it reports why.
 */
export function relativesOf(path: string, reach: 'ranks' | 'grids'): string[] {
  const own = parseName(path);
  const files = filesIn(dirname(path)).map((other) => ({ other, ...parseName(other) }));
  const ranks = files.filter(({ joined }) => joined === own.joined);
  if (ranks.length === 0) return [path];
  const grids = files.filter(({ array, grid, ending }) => grid && array === own.array && ending === own.ending);
  return (reach === 'grids' && own.grid ? grids : ranks).map(({ other }) => other);
}

export const isPlaneFile = (path: string): boolean => /\.2D$/i.test(path);

export const isHorizonShape = (path: string): boolean => /^ah_(radius|iter)/.test(basename(path));
