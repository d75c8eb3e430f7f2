/** How many worker threads a run takes. */
import { workersThatFit } from '../../address-space.js';
import { stateLength } from '../../evolve/grid-state.js';
import type { StateLayout } from '../../evolve/grid-state.js';
import { arenaCapacity } from '../../kernel/arena.js';
import { range } from '../../kernel/stencil.js';
import type { Grid } from '../../mesh/grid.js';
import { gridsOf } from '../../mesh/layout.js';
import { fewestRows, ownerCount } from '../../mesh/strip.js';
import { runSeconds } from './duration.js';
import type { Workload } from './workload.js';

/** The model is rough, so twice the workers are taken only if it has them need less than this share of the time. */
const worthDoubling = 0.9;
/** A run with levels on demand is taken to work as hard as if it always had so many of them. */
const likelyLevels = 3;

/** The doubles that one worker holds of a grid that `workers` share. */
export function stripLength(layout: StateLayout, grid: Grid, workers: number): number {
  // A finer grid also needs room for prolongation and restriction.
  const allowance = grid.level > 0 ? 1.25 : 1.02;
  return allowance * stateLength(layout, grid, Math.ceil(grid.z.count / ownerCount(grid, workers)));
}

export interface WorkerChoice {
  readonly workers: number;
  /** Why the number asked for was not possible. */
  readonly reason?: string;
}

export const mostWorkers = (grids: readonly Grid[]): number =>
  Math.max(...grids.map((grid) => ownerCount(grid, Infinity)));

/** The number of threads that is fastest on these cores, short of those that would gain little. */
export function suitedWorkers(planned: Workload, cores: number): number {
  const { params } = planned;
  const depth = Math.min(params.Nl0max, params.Nl0 + likelyLevels);
  const work = depth > params.Nl0 ? { ...planned, grids: gridsOf(params, { depth, heights: {} }) } : planned;
  const counts = range(1, Math.max(1, Math.min(cores, workersThatFit(), mostWorkers(work.grids))));
  const scores = counts.map((threads) => runSeconds({ ...work, threads }) / worthDoubling ** Math.log2(threads));
  return counts[scores.indexOf(Math.min(...scores))] ?? 1;
}

/** The number of worker threads on each rank: those that are `requested`, or else `suited`, if the grids allow it. */
export function chooseWorkers(
  layout: StateLayout,
  grids: readonly Grid[],
  suited: number,
  requested: number | undefined,
  ranks = 1,
): WorkerChoice {
  const most = Math.ceil(mostWorkers(grids) / ranks);
  const overflows = (workers: number): boolean =>
    grids.some((grid) => stripLength(layout, grid, ranks * workers) > arenaCapacity);
  let workers = Math.min(requested ?? suited, most);
  while (workers < most && overflows(workers)) workers = Math.min(most, Math.ceil(1.1 * workers));
  if (requested === undefined || workers === requested) return { workers };
  return {
    workers,
    reason: workers < requested ? `each needs ${fewestRows} rows of the grid` : 'each holds at most 4 GiB of a grid',
  };
}
