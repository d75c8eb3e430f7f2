/**
 * Works out when a finer grid did not exist, so that its curve can be broken there. A grid writes only while it exists,
 * so its output times are compared with those of the coarsest grid, which always does.
 */
import { Failure } from '../../failure.js';
import { allTimes, latestIndex } from '../times.js';
import { parseName, relativesOf } from './file-names.js';
import { indexFile } from './frame-index.js';

/** Whether a grid was absent between two consecutive times at which it wrote. `earlier` is the time before those. */
export type GapTest = (from: number, to: number, earlier: number) => boolean;

/**
 * The times of a file's frames, or of its rows. An unreadable file gives none: its error is reported when it is drawn.
 */
function timesIn(path: string): readonly number[] {
  try {
    const { file, times, hasHeadings } = indexFile(path);
    const rows: number[] = [];
    if (!hasHeadings) file.rows(file.whole, ([time]) => rows.push(time));
    return hasHeadings ? times : rows;
  } catch (error) {
    if (error instanceof Failure) return [];
    throw error;
  }
}

/** Makes the test for each file of a figure. There is none for a file that belongs to no finer grid. */
export function gapTests(): (path: string) => GapTest | undefined {
  const known = new Map<string, readonly number[]>();
  return (path) => {
    const { level, ending } = parseName(path);
    if (level === 0) return undefined;
    const [coarsest] = relativesOf(path, 'grids').sort((a, b) => parseName(a).level - parseName(b).level);
    const depth = level - parseName(coarsest).level;
    if (depth === 0) return () => false;
    if (!known.has(coarsest)) known.set(coarsest, allTimes(relativesOf(coarsest, 'ranks').map(timesIn)));
    const coarseTimes = known.get(coarsest)!;
    return (from, to, earlier) => {
      // Series keep nine digits of the time, and 1D files seven.
      const slack = (ending.endsWith('.tl') ? 2e-8 : 2e-6) * Math.abs(to);
      const last = latestIndex(coarseTimes, from);
      if (last < 0) return false;
      if (coarseTimes[last + 1] < to - slack) return true;
      // A run may end within a step of the coarsest grid.
      const [before, after] = [
        coarseTimes[last],
        coarseTimes[last + 1] ?? 2 * coarseTimes[last] - coarseTimes[last - 1],
      ];
      // A grid that writes between the times of the coarsest writes at each of its own steps.
      const writesEachStep = from > before + slack || to < after - slack || earlier > coarseTimes[last - 1] + slack;
      // The last frame of a run may come early, and then the interval before it tells the length of a step.
      const usual = last > 0 && last + 2 === coarseTimes.length ? before - coarseTimes[last - 1] : 0;
      return writesEachStep && to - from > (1.5 * Math.max(after - before, usual)) / 2 ** depth + slack;
    };
  };
}
