/** Divides a strip into the rows that its neighbours need, and the rest. */
import { range } from '../kernel/stencil.js';
import { hasRows } from './strip.js';
import type { Rows, Strip } from './strip.js';

export function rimOf({ grid, ghostWidth, firstRow, endRow }: Strip): { rim: Rows[]; interior: Rows } {
  const first = firstRow > 0 ? Math.min(firstRow + ghostWidth, endRow) : firstRow;
  const end = endRow < grid.z.count ? Math.max(endRow - ghostWidth, first) : endRow;
  const rim = [
    { firstRow, endRow: first },
    { firstRow: end, endRow },
  ];
  return { rim: rim.filter(hasRows), interior: { firstRow: first, endRow: end } };
}

export function bandsOf({ firstRow, endRow }: Rows, count: number): Rows[] {
  const boundary = (n: number): number => firstRow + Math.floor((n * (endRow - firstRow)) / count);
  return range(0, count - 1)
    .map((n) => ({ firstRow: boundary(n), endRow: boundary(n + 1) }))
    .filter(hasRows);
}
