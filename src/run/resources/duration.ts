/** About how long a run takes. */
import { sum } from '../../arithmetic.js';
import { stagesOf } from '../../evolve/integrator.js';
import { pointCount } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import { ownerCount } from '../../mesh/strip.js';
import { differencingOrder } from '../../params/scheme.js';
import { outputForms } from '../../diagnostics/fields/output-plan.js';
import type { OutputForm } from '../../diagnostics/fields/output-plan.js';
import { checkpointBytes, checkpointsAdded, dataBytes, frameCount } from './output-size.js';
import { stepsOf, timesDue } from './workload.js';
import type { Workload } from './workload.js';

/**
 * In seconds, on native code. They were fitted to the CPU time of 34 runs on one core of an AMD EPYC with AVX2, under
 * Node 20 and GCC 12. Those runs varied one thing at a time: grids of 12² to 400² points, 2 to 23 fields, orders 2 to
 * 8, levels, the back end, and each kind of solve, search and output below.
 */
const cost = {
  startUp: 0.6,
  /** For each stage on each grid, whatever its size. */
  stage: 15e-6,
  /**
   * For each stage at each point, at fourth order. The equations couple the fields, so a part grows as their number
   * squared.
   */
  point: 15e-9,
  pointPerFieldSquared: 0.6e-9,
  /** For each stage, to prolong one field to one point along a refinement boundary. */
  refinementBoundary: 120e-9,
  /** For an elliptic solve, at each point. */
  solve: 3e-6,
  horizonSearch: 15e-3,
  /** To read the waves on one sphere. */
  sphere: 3e-3,
  /** To compute an array for output, at one point. */
  array: 40e-9,
  byte: 2.5e-9,
  /** For each HDF5 dataset or checkpoint, besides the cost of its bytes. */
  record: 7e-3,
};

/** From the same runs: how much slower WebAssembly is, and a stage of each order than one of the fourth. */
const wasmFactor = 2.7;
const orderFactors = { 2: 0.9, 4: 1, 6: 1.15, 8: 1.35 };
/** A row costs this many points more than it has, for its ghost zones and for filling its last vector. */
const rowOverhead = 8;
/** What each further thread adds to the speed, from puncture-large in docs/performance.md. */
const threadGain = 0.75;

/** The speed of work on a grid, relative to native code on one thread. */
const speedOn = ({ threads, backend }: Workload, grid: Grid): number =>
  (1 + threadGain * (ownerCount(grid, threads) - 1)) / (backend === 'wasm' ? wasmFactor : 1);

function steppingSeconds(work: Workload, grid: Grid): number {
  const { params, evolvedCount } = work;
  const perPoint =
    (cost.point + cost.pointPerFieldSquared * evolvedCount ** 2) * orderFactors[differencingOrder(params)];
  const interior = (perPoint * (grid.r.count + rowOverhead) * grid.z.count) / speedOn(work, grid);
  const boundaries = grid.level > 0 ? cost.refinementBoundary * evolvedCount * (grid.r.count + grid.z.count) : 0;
  return stepsOf(work) * 2 ** grid.level * stagesOf(params).length * (cost.stage + interior + boundaries);
}

function solvingSeconds(work: Workload, grid: Grid): number {
  const solves = work.solveEvery === undefined ? 0 : timesDue(work, work.solveEvery);
  return (solves * cost.solve * pointCount(grid)) / speedOn(work, grid);
}

function framesSeconds(work: Workload, grid: Grid): number {
  const frames = (form: OutputForm): number => work.arrayCounts[form] * frameCount(work, grid, form);
  const datasets = work.params.outformat.includes('hdf5') ? frames('2D') : 0;
  return (sum(outputForms.map(frames)) * cost.array * pointCount(grid)) / speedOn(work, grid) + datasets * cost.record;
}

/** The first worker does these alone. */
function analysisSeconds(work: Workload): number {
  const { ahfind, ahfind_every, ahmethod, N_ah, wave_extract, rad1, rad2, rad3 } = work.params;
  const searches = ahfind ? timesDue(work, ahfind_every) * N_ah * (ahmethod === 'both' ? 2 : 1) : 0;
  const spheres = wave_extract ? [rad1, rad2, rad3].filter((radius) => radius > 0).length : 0;
  return searches * cost.horizonSearch + stepsOf(work) * spheres * cost.sphere;
}

export function runSeconds(work: Workload): number {
  const onGrids = work.grids.map(
    (grid) => steppingSeconds(work, grid) + solvingSeconds(work, grid) + framesSeconds(work, grid),
  );
  const saving = checkpointsAdded(work, Infinity) * (cost.record + cost.byte * checkpointBytes(work));
  return cost.startUp + sum(onGrids) + analysisSeconds(work) + cost.byte * dataBytes(work) + saving;
}
