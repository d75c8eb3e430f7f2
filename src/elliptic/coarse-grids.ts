/** The grids coarser than the base grid, which only multigrid uses. */
import type { Grid, GridLine } from '../mesh/grid.js';
import { fewestRows } from '../mesh/strip.js';

/**
 * A line of twice the spacing that reaches at least as far. Robin's condition depends little on where the outer
 * boundary is, so the count need not be even.
 */
function halved(line: GridLine): GridLine {
  const spacing = 2 * line.spacing;
  if (line.low === 'mirror') return { ...line, spacing, count: Math.ceil(line.count / 2) };
  const half = Math.ceil(-line.first / 2);
  return { ...line, spacing, count: 2 * half + 1, first: -half };
}

/**
 * Coarsest first. If one spacing is much the larger, only the other axis is coarsened, because the smoother damps short
 * waves only along the axis with the finer spacing.
 */
export function coarseGrids(grid: Grid): Grid[] {
  const canHalve = (line: GridLine): boolean => halved(line).count >= fewestRows;
  const next = (line: GridLine, other: GridLine): GridLine =>
    canHalve(line) && line.spacing < (canHalve(other) ? 1.5 : 4) * other.spacing ? halved(line) : line;
  const coarser = { ...grid, r: next(grid.r, grid.z), z: next(grid.z, grid.r) };
  return coarser.r === grid.r && coarser.z === grid.z ? [] : [...coarseGrids(coarser), coarser];
}
