/** When a finer grid existed. It writes only then, so its silences are told from the times of the coarsest grid. */
import { Failure } from '../../failure.js';
import { allTimes, latestIndex } from '../times.js';
import { parseName, relativesOf } from './file-names.js';
import { indexFile } from './frame-index.js';

/** Whether a grid that wrote at these two times, and at none between, was absent. `earlier` is its time before. */
export type GapTest = (from: number, to: number, earlier: number) => boolean;

/** The times of a file's frames, or of its rows. A file that cannot be read is named when it is itself drawn. */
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
    const beats = known.get(coarsest)!;
    return (from, to, earlier) => {
      // Series keep nine digits of the time, and 1D files seven.
      const slack = (ending.endsWith('.tl') ? 2e-8 : 2e-6) * Math.abs(to);
      const last = latestIndex(beats, from);
      if (last < 0) return false;
      if (beats[last + 1] < to - slack) return true;
      // A run may end within a step of the coarsest grid.
      const [before, after] = [beats[last], beats[last + 1] ?? 2 * beats[last] - beats[last - 1]];
      // A grid that writes between the times of the coarsest writes at each of its own steps.
      const writesEachStep = from > before + slack || to < after - slack || earlier > beats[last - 1] + slack;
      // The last frame of a run may come early, and then the interval before it tells the length of a step.
      const usual = last > 0 && last + 2 === beats.length ? before - beats[last - 1] : 0;
      return writesEachStep && to - from > (1.5 * Math.max(after - before, usual)) / 2 ** depth + slack;
    };
  };
}
