/** What a run will take: workers, memory and disk. */
import { availableParallelism, totalmem } from 'node:os';
import { normNames } from '../analysis/norms.js';
import { sum } from '../arithmetic.js';
import { stateLength } from '../evolve/grid-state.js';
import type { StateLayout } from '../evolve/grid-state.js';
import { arenaCapacity } from '../kernel/arena.js';
import { mirroredCount, pointCount } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import { fewestRows, ownerCount } from '../mesh/strip.js';
import { oneRank } from '../parallel/ranks.js';
import type { RankCounts } from '../parallel/ranks.js';
import { hasEffect } from '../params/relevance.js';
import { brief } from '../params/wording.js';
import { lastStepOf } from '../params/stopping-rules.js';
import { cutLengths } from './cuts.js';
import type { OutputForm, OutputGroup } from './output-plan.js';

/** With fewer points than this each, workers spend more on waiting for each other than they gain. */
const leastPointsPerWorker = 2000;
/** Node's own memory: for the process, and for each thread. */
const [processBytes, threadBytes] = [70e6, 15e6];
/** The bytes that describe one dataset, in the HDF5 and XDMF files together. */
const patchOverhead = 2700;

function stripLength(layout: StateLayout, grid: Grid, workers: number): number {
  // Interpolating between grids needs room too.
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

/** For each rank. */
export function chooseWorkers(
  layout: StateLayout,
  grids: readonly Grid[],
  requested: number | undefined,
  ranks = 1,
): WorkerChoice {
  const most = Math.ceil(mostWorkers(grids) / ranks);
  const points = Math.max(...grids.map(pointCount));
  const suited =
    ranks > 1 ? 1 : Math.max(1, Math.min(availableParallelism(), Math.floor(points / leastPointsPerWorker)));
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

const frameShape = (grid: Grid): number[] =>
  (['r', 'z'] as const).map((axis) => grid[axis].count + mirroredCount(grid, axis));

/** About the arrays that the elliptic solver holds at its peak. */
function solverArrays({ params }: StateLayout): number {
  const ofStars: Partial<Record<string, number>> = { bosonstar: 80, rotboson: 250 };
  return hasEffect('ELL_solver', params) ? (ofStars[params.idata] ?? 30) : 0;
}

/** On the machine of the first rank, which also gathers whole arrays for output. */
export function memoryBytes(
  layout: StateLayout,
  grids: readonly Grid[],
  workers: number,
  { count, onFirstMachine }: RankCounts = oneRank,
): number {
  const [all, here] = [count * workers, onFirstMachine * workers];
  // A gathered array passes through a buffer on its way from other ranks.
  const gathered = count > 1 ? 2 : 1;
  const doubles = grids.map((grid) => {
    const owners = ownerCount(grid, all);
    const strips = Math.min(here, owners);
    return (
      strips * stripLength(layout, grid, all) + (gathered + (solverArrays(layout) * strips) / owners) * pointCount(grid)
    );
  });
  return onFirstMachine * processBytes + here * threadBytes + 8 * sum(doubles);
}

/** The machine's memory, or the share of it that a queue or a container allows. */
export const memoryLimit = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

function fileBytes(groups: readonly OutputGroup[], grid: Grid, params: StateLayout['params']): number {
  const [steps, { outformat }] = [lastStepOf(params), params];
  const [columns, rows] = frameShape(grid);
  const lineBytes = sum(cutLengths(grid).map((points) => 24 + 41 * points));
  const planeText = (frames: number): number => frames * (33 + rows * (49 * columns + 1)) + 21 * rows * columns;
  // While the run lasts, each HDF5 and XDMF file has a twin.
  const planeHdf5 = (frames: number): number => 2 * frames * (patchOverhead + 8 * rows * columns);
  const bytes: Record<OutputForm, (frames: number) => number> = {
    '0D': (frames) => (normNames.length + Number(grid.box === 0)) * (16 + 41 * frames),
    '1D': (frames) => frames * lineBytes,
    '2D': (frames) =>
      (outformat.includes('ascii') ? planeText(frames) : 0) + (outformat.includes('hdf5') ? planeHdf5(frames) : 0),
  };
  const frames = (every: number): number => 1 + (every === 0 ? steps * 2 ** grid.level : Math.floor(steps / every));
  return sum(
    groups.flatMap(({ every, arrays }) =>
      arrays.flatMap(({ forms }) => forms.map((form) => bytes[form](frames(every)))),
    ),
  );
}

export function outputBytes(layout: StateLayout, groups: readonly OutputGroup[], grids: readonly Grid[]): number {
  const { checkpoint, Ncheckpoint, checkpointinitial, checkpointkeep } = layout.params;
  const checkpoints = Math.min(
    Number(checkpointinitial) + (checkpoint ? Math.ceil(lastStepOf(layout.params) / Ncheckpoint) : 0),
    checkpointkeep || Infinity,
  );
  const stateBytes = 8 * (layout.evolved.length + layout.fixed.length) * sum(grids.map(pointCount));
  return checkpoints * stateBytes + sum(grids.map((grid) => fileBytes(groups, grid, layout.params)));
}

export function sizeText(bytes: number): string {
  const power = Math.max(1, Math.min(5, Math.floor(Math.log10(bytes) / 3)));
  return `${brief(bytes / 1000 ** power, 3)} ${' kMGTP'[power]}B`;
}
