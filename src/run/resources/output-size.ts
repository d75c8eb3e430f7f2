/** Estimates how much a run has still to write. */
import { normNames } from '../../diagnostics/fields/norms.js';
import { sum } from '../../arithmetic.js';
import { mirroredCount, pointCount } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import { cartesianBytes } from '../../diagnostics/cartesian-export.js';
import { lineOutLengths } from '../../diagnostics/fields/line-outs.js';
import { outputForms } from '../../diagnostics/fields/output-plan.js';
import type { OutputForm } from '../../diagnostics/fields/output-plan.js';
import { stepsOf, timesDue } from './workload.js';
import type { Workload } from './workload.js';

/** The bytes that describe one dataset, in the HDF5 and XDMF files together. */
const patchOverhead = 2700;
/** A checkpoint's manifest, which lists every parameter, and its folder. */
const checkpointOverhead = 12_000;

/** How many more frames each array will get in this form, on this grid. */
export function frameCount(work: Workload, grid: Grid, form: OutputForm): number {
  const every = work.params[`Noutput${form}`];
  return every === 0 ? Number(!work.isResumed) + stepsOf(work) * 2 ** grid.level : timesDue(work, every);
}

function fileBytes(work: Workload, grid: Grid): number {
  const { outformat } = work.params;
  const columns = grid.r.count + mirroredCount(grid, 'r');
  const rows = grid.z.count + mirroredCount(grid, 'z');
  const isFresh = Number(!work.isResumed);
  // The small numbers here are the lengths of headings and lines in the formats of io/text-output.ts.
  const lineBytes = sum(lineOutLengths(grid).map((points) => 24 + 41 * points));
  // The first frame has more digits.
  const planeText = (frames: number): number =>
    frames * (33 + rows * (49 * columns + 1)) + isFresh * 21 * rows * columns;
  // While the run lasts, each HDF5 and XDMF file has a twin. That of a resumed run has the earlier frames too.
  const earlier = { ...work, isResumed: false, firstStep: 0, lastStep: work.firstStep };
  const earlierFrames = work.isResumed ? frameCount(earlier, grid, '2D') : 0;
  const planeHdf5 = (frames: number): number =>
    (2 * frames + (frames > 0 ? earlierFrames : 0)) * (patchOverhead + 8 * rows * columns);
  const bytes: Record<OutputForm, (frames: number) => number> = {
    '0D': (frames) => (normNames.length + Number(grid.box === 0)) * (isFresh * 16 + 41 * frames),
    '1D': (frames) => frames * lineBytes,
    '2D': (frames) =>
      (outformat.includes('ascii') ? planeText(frames) : 0) + (outformat.includes('hdf5') ? planeHdf5(frames) : 0),
  };
  return sum(outputForms.map((form) => work.arrayCounts[form] * bytes[form](frameCount(work, grid, form))));
}

/** How many checkpoints are written from the start of the run up to a step. */
const checkpointsUpTo = ({ params }: Workload, step: number): number =>
  Number(params.checkpointinitial) + (params.checkpoint ? Math.ceil(step / params.Ncheckpoint) : 0);

/** The most extra checkpoints that are on the disk at once. A new one is written before the oldest is removed. */
export function checkpointsAdded(work: Workload, keep = work.params.checkpointkeep || Infinity): number {
  const before = work.isResumed ? checkpointsUpTo(work, work.firstStep) : 0;
  return Math.min(checkpointsUpTo(work, work.lastStep) - before, keep + 1 - Math.min(keep, before));
}

export const checkpointBytes = ({ evolvedCount, fixedCount, grids }: Workload): number =>
  checkpointOverhead + 8 * (evolvedCount + fixedCount) * sum(grids.map(pointCount));

/** Each checkpoint is a folder, a manifest and a file for each grid. No other files grow in number as a run goes on. */
export const checkpointFiles = (work: Workload): number => checkpointsAdded(work) * (2 + work.grids.length);

/** The bytes of all the output but the checkpoints. */
export const dataBytes = (work: Workload): number =>
  (work.isResumed ? 0 : cartesianBytes(work.params)) + sum(work.grids.map((grid) => fileBytes(work, grid)));

export const outputBytes = (work: Workload): number => dataBytes(work) + checkpointsAdded(work) * checkpointBytes(work);
