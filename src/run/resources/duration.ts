/**
 * About how long a run takes, on any number of threads. Workers wait for each other at every stage, so each piece
 * counts as much as it takes the worker that has the most of it. docs/performance.md explains and tests the model.
 */
import { sum } from '../../arithmetic.js';
import { gridForSphere, radiusNames } from '../../diagnostics/waves/wave-fields.js';
import { stagesOf } from '../../evolve/integrator.js';
import { wholeVectors } from '../../kernel/arena.js';
import { pointCount } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import { movingBoxes } from '../../mesh/moving-boxes.js';
import { ghostWidthOf } from '../../mesh/overlap.js';
import { ownerCount } from '../../mesh/strip.js';
import { lastingLevels } from '../../params/run-length.js';
import { differencingOrder } from '../../params/scheme.js';
import { outputForms } from '../../diagnostics/fields/output-plan.js';
import type { OutputForm } from '../../diagnostics/fields/output-plan.js';
import { cost, orderFactors } from './costs.js';
import { checkpointBytes, checkpointsAdded, dataBytes, frameCount } from './output-size.js';
import { stepsOf, timesDue } from './workload.js';
import type { Workload } from './workload.js';

const levelSteps = (work: Workload, level: number): number => stepsOf(work) * 2 ** level;
const stageCount = (work: Workload, grid: Grid): number => levelSteps(work, grid.level) * stagesOf(work.params).length;
const onAllGrids = (work: Workload, seconds: (grid: Grid) => number): number => sum(work.grids.map(seconds));

/** The rows of the worker that has the most. */
const mostRows = ({ threads }: Workload, grid: Grid): number => Math.ceil(grid.z.count / ownerCount(grid, threads));

/** That worker's points, times the slowness of its kernels. */
const pointsOfOne = (work: Workload, grid: Grid): number =>
  work.slowness * wholeVectors(grid.r.count) * mostRows(work, grid);

/** One worker sends to all the others, or hears from them all. */
const toAll = ({ threads }: Workload): number => (threads > 1 ? cost.exchange + threads * cost.message : 0);

function oneStage(work: Workload, grid: Grid): number {
  const perPoint = cost.point + cost.pointPerFieldSquared * work.evolvedCount ** 2;
  return perPoint * orderFactors[differencingOrder(work.params)] * pointsOfOne(work, grid);
}

/** The ghost zones of one stage. Those at the top and the bottom fall to one worker each, however many there are. */
function oneTransfer(work: Workload, grid: Grid): number {
  const { evolvedCount, params, threads, slowness } = work;
  const ghostWidth = ghostWidthOf(params);
  const { row, column } = grid.level > 0 ? cost.refinementBoundary : cost.physicalBoundary;
  const boundaries = slowness * (row * mostRows(work, grid) + column * grid.r.count);
  const neighbours = Math.min(2, ownerCount(grid, threads) - 1);
  const sent = neighbours * grid.r.count * cost.sentValue;
  return cost.stage + (neighbours > 0 ? cost.exchange : 0) + evolvedCount * ghostWidth * (boundaries + sent);
}

/** What the first worker does alone, or all do alike. */
function serialAnalysis(work: Workload): number {
  const { params, grids } = work;
  const { ahfind, ahfind_every, ahmethod, N_ah, wave_extract, watchevery } = params;
  const searches = ahfind ? timesDue(work, ahfind_every) * N_ah * (ahmethod === 'both' ? 2 : 1) : 0;
  const radii = wave_extract ? radiusNames.map((name) => params[name]).filter((radius) => radius > 0) : [];
  const readings = sum(radii.map((radius) => levelSteps(work, grids[gridForSphere(grids, radius)].level)));
  const atOrigin = watchevery > 0 ? levelSteps(work, lastingLevels(params)) : 0;
  const atPunctures = sum(movingBoxes(params).map((box) => levelSteps(work, params[`Nl${box}`])));
  return searches * cost.horizonSearch + readings * cost.sphere + (atOrigin + atPunctures) * (cost.probe + toAll(work));
}

/** The peaks, and the arrays for output. */
function analysisOn(work: Workload, grid: Grid): number {
  const { watchevery, outformat } = work.params;
  const looks = watchevery > 0 ? levelSteps(work, grid.level) / watchevery : 0;
  const frames = (form: OutputForm): number => work.arrayCounts[form] * frameCount(work, grid, form);
  const oneFrame = cost.array * pointsOfOne(work, grid) + cost.gathered * pointCount(grid) + cost.frame + toAll(work);
  const datasets = outformat.includes('hdf5') ? frames('2D') : 0;
  return (
    looks * (oneStage(work, grid) / 2 + toAll(work)) + sum(outputForms.map(frames)) * oneFrame + datasets * cost.record
  );
}

function solving(work: Workload): number {
  if (work.solveEvery === undefined) return 0;
  const one = onAllGrids(work, (grid) => cost.solve * pointsOfOne(work, grid) + cost.exchangesInSolve * toAll(work));
  return timesDue(work, work.solveEvery) * one + (work.threads > 1 ? cost.sharedSolveStart : 0);
}

/** The seconds of each part, as `--timers` names them. */
export function partsOf(work: Workload): Record<'stages' | 'transfers' | 'waiting' | 'analysis' | 'the rest', number> {
  const { threads } = work;
  const stages = onAllGrids(work, (grid) => stageCount(work, grid) * oneStage(work, grid));
  const transfers = onAllGrids(work, (grid) => stageCount(work, grid) * oneTransfer(work, grid));
  const starting =
    cost.startUp +
    (threads - 1) * cost.threadStart +
    onAllGrids(work, (grid) => cost.firstUse * wholeVectors(grid.r.count) * mostRows(work, grid));
  const allStages = onAllGrids(work, (grid) => stageCount(work, grid));
  const warmingUp = threads > 1 ? Math.min(cost.warmUp.most, cost.warmUp.stage * allStages) : 0;
  const uneven = cost.unevenness * Math.log2(threads) * (stages + transfers);
  const saving = checkpointsAdded(work, Infinity) * (cost.record + cost.byte * checkpointBytes(work));
  return {
    stages,
    transfers,
    waiting: warmingUp + uneven + onAllGrids(work, (grid) => levelSteps(work, grid.level)) * toAll(work),
    analysis: serialAnalysis(work) + onAllGrids(work, (grid) => analysisOn(work, grid)) + cost.byte * dataBytes(work),
    'the rest': starting + solving(work) + saving,
  };
}

export const runSeconds = (work: Workload): number => sum(Object.values(partsOf(work)));
