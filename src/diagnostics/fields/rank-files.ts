/** How `outparallel` divides the 1D and 2D output of a grid among files. */
import { mirroredCount } from '../../mesh/grid.js';
import { rowsOf } from '../../mesh/strip.js';
import type { Strip } from '../../mesh/strip.js';
import type { OutputParams } from './parameters.js';

export interface FileShare {
  /** Added to the file name, after the grid's name. */
  readonly suffix: string;
  /** Rows of the frame, which begins with the mirrored ones. */
  readonly first: number;
  readonly end: number;
}

export function fileShares({ grid, team }: Strip, { outparallel }: OutputParams): FileShare[] {
  const count = outparallel === 'fileperproc' ? (team.processes ?? 1) : 1;
  const boundary = (rank: number): number =>
    rank === 0 ? 0 : mirroredCount(grid, 'z') + rowsOf(grid, (rank * team.size) / count, team.size).firstRow;
  return Array.from({ length: count }, (_, rank) => ({
    suffix: count > 1 ? `p${rank}` : '',
    first: boundary(rank),
    end: boundary(rank + 1),
  })).filter(({ first, end }) => first < end);
}
