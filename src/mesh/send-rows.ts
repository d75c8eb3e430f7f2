/**
 * Splits a strip into its send rows, which are next to other workers' rows, and the interior. A stage does the interior
 * first, while the ghost zones that the send rows need are still on their way.
 */
import { range } from '../kernel/stencil.js';
import { hasRows } from './strip.js';
import type { Rows, Strip } from './strip.js';

export function splitSendRows({ grid, ghostWidth, firstRow, endRow }: Strip): { sendRows: Rows[]; interior: Rows } {
  const first = firstRow > 0 ? Math.min(firstRow + ghostWidth, endRow) : firstRow;
  const end = endRow < grid.z.count ? Math.max(endRow - ghostWidth, first) : endRow;
  const sendRows = [
    { firstRow, endRow: first },
    { firstRow: end, endRow },
  ];
  return { sendRows: sendRows.filter(hasRows), interior: { firstRow: first, endRow: end } };
}

/** Cuts the rows into `count` bands of nearly equal height. Empty bands are left out. */
export function bandsOf({ firstRow, endRow }: Rows, count: number): Rows[] {
  const startOf = (n: number): number => firstRow + Math.floor((n * (endRow - firstRow)) / count);
  return range(0, count - 1)
    .map((n) => ({ firstRow: startOf(n), endRow: startOf(n + 1) }))
    .filter(hasRows);
}
