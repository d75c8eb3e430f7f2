/** What a run will take: workers, memory and disk. */
import { availableParallelism, totalmem } from 'node:os';
import { normNames } from '../analysis/norms.js';
import { stateLength } from '../evolve/grid-state.js';
import type { StateLayout } from '../evolve/grid-state.js';
import { arenaCapacity } from '../kernel/arena.js';
import { mirroredCount, pointCount } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import { fewestRows, launchAllowance } from '../mesh/strip.js';
import { diagonalExtensions, diagonalFractions } from './cuts.js';
import type { OutputForm, OutputGroup } from './output-plan.js';

/** With fewer points than this each, workers spend more on waiting for each other than they gain. */
const leastPointsPerWorker = 2000;
/** Node's own memory: for the process, and for each thread. */
const [processBytes, threadBytes] = [70e6, 15e6];

function stripLength(layout: StateLayout, grid: Grid, workers: number): number {
  const rows = Math.ceil(grid.z.count / workers);
  return stateLength(layout, grid, rows) + launchAllowance(rows);
}

export interface WorkerChoice {
  readonly workers: number;
  /** Why the number asked for was not possible. */
  readonly reason?: string;
}

export function chooseWorkers(layout: StateLayout, grid: Grid, requested: number | undefined): WorkerChoice {
  const most = Math.max(1, Math.floor(grid.z.count / fewestRows));
  const suited = Math.max(1, Math.min(availableParallelism(), Math.floor(pointCount(grid) / leastPointsPerWorker)));
  let workers = Math.min(requested ?? suited, most);
  while (workers < most && stripLength(layout, grid, workers) > arenaCapacity)
    workers = Math.min(most, Math.ceil(1.1 * workers));
  if (requested === undefined || workers === requested) return { workers };
  return {
    workers,
    reason: workers < requested ? `each needs ${fewestRows} rows of the grid` : 'each holds at most 4 GiB',
  };
}

const frameShape = (grid: Grid): number[] =>
  (['r', 'z'] as const).map((axis) => grid[axis].count + mirroredCount(grid, axis));

export function memoryBytes(layout: StateLayout, grid: Grid, workers: number): number {
  const [columns, rows] = frameShape(grid);
  return processBytes + workers * (threadBytes + 8 * stripLength(layout, grid, workers)) + 8 * columns * rows;
}

/** The machine's memory, or the share of it that a queue or a container allows. */
export const memoryLimit = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

export function outputBytes(groups: readonly OutputGroup[], grid: Grid, steps: number): number {
  const [columns, rows] = frameShape(grid);
  const diagonals = diagonalExtensions(grid).length;
  const linePoints = columns + rows + diagonals * diagonalFractions(grid).length;
  const bytes: Record<OutputForm, (frames: number) => number> = {
    '0D': (frames) => (normNames.length + 1) * (16 + 41 * frames),
    '1D': (frames) => frames * (41 * linePoints + 24 * (2 + diagonals)),
    '2D': (frames) => frames * (33 + rows * (49 * columns + 1)) + 21 * rows * columns,
  };
  return groups
    .flatMap(({ every, arrays }) =>
      arrays.flatMap(({ forms }) => forms.map((form) => bytes[form](1 + Math.floor(steps / (every || 1))))),
    )
    .reduce((total, size) => total + size, 0);
}

export function sizeText(bytes: number): string {
  const power = Math.max(1, Math.min(5, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${' kMGTP'[power]}B`;
}
