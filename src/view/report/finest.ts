import type { Trace } from '../figure.js';
import { nearestIndex } from '../times.js';

function covers({ x, y }: Trace, time: number): boolean {
  const near = nearestIndex(x, time);
  const other = near + Math.sign(time - x[near]);
  return Number.isFinite(y[near] + y[other]);
}

/** One curve from those of nested levels, coarsest first: at each time, the finest that existed. */
export function finestOf(traces: readonly Trace[]): Trace {
  const points = traces
    .flatMap(({ x, y }, level) => {
      const finer = traces.slice(level + 1);
      const isFinest = (time: number): boolean => !finer.some((trace) => covers(trace, time));
      return [...x].flatMap((time, n) => (Number.isFinite(y[n]) && isFinest(time) ? [[time, y[n]]] : []));
    })
    .sort(([a], [b]) => a - b);
  return { x: Float64Array.from(points, ([time]) => time), y: Float64Array.from(points, ([, value]) => value) };
}
