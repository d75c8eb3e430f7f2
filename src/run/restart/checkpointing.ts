/** Moves the state between the workers' grids and a checkpoint. */
import type { GridState } from '../../evolve/grid-state.js';
import type { Hierarchy } from '../../evolve/hierarchy.js';
import type { CheckpointHeader, SavedLine } from '../../io/checkpoint/checkpoint.js';
import { readRows } from '../../io/checkpoint/open.js';
import { CheckpointWriter } from '../../io/checkpoint/writer.js';
import type { GridArray } from '../../kernel/arena.js';
import { gatherRows } from '../../mesh/frame.js';
import { gridName } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import type { ArrayOf } from '../../mesh/inter-grid.js';
import { hasRows } from '../../mesh/strip.js';
import { nominalStep } from '../../params/run-length.js';
import { version } from '../installation.js';
import type { Start } from './start.js';

export type Progression = Pick<CheckpointHeader, 'clock' | 'outputLengths' | 'analysis' | 'unfinishedStep'>;

/** Every worker calls this. The first has the `writer`. */
function writeGrid({ strip, layout, fixed }: GridState, evolved: GridArray, writer?: CheckpointWriter): void {
  const { r, z } = strip.grid;
  const values = new Float64Array(writer ? r.count * z.count : 0);
  const rowOf = (row: number): Float64Array => values.subarray(row * r.count, (row + 1) * r.count);
  const arrays = [
    ...layout.evolved.map((_, n) => strip.component(evolved, n)),
    ...layout.fixed.map((_, n) => strip.component(fixed, n)),
  ];
  for (const array of arrays) {
    gatherRows(strip, array, { firstRow: 0, endRow: z.count }, rowOf);
    writer?.write(values);
  }
}

/** Every worker calls this. The first writes, and gets the path once it is on disk. */
export function saveCheckpoint(
  { states, layout, team }: Hierarchy,
  directory: string,
  progression: Progression,
  requireLock: () => void,
): string | undefined {
  const { params, evolved, fixed } = layout;
  const { clock, unfinishedStep } = progression;
  const placed = ({ count, spacing, first }: Grid['r']): SavedLine => ({ count, spacing, first });
  const grids = states.map(({ strip: { grid } }) => ({ name: gridName(grid), r: placed(grid.r), z: placed(grid.z) }));
  const fields = [...evolved, ...fixed].map(({ name }) => name);
  requireLock();
  const writer =
    team.rank === 0
      ? new CheckpointWriter(directory, { version, parameters: params, grids, fields, ...progression })
      : undefined;
  for (const state of states) writeGrid(state, state.buffers.state, writer);
  for (const state of states)
    if (unfinishedStep?.grids.includes(gridName(state.strip.grid))) writeGrid(state, state.stepStart, writer);
  requireLock();
  const timeStep = unfinishedStep
    ? unfinishedStep.dt / 2 ** unfinishedStep.level
    : clock.epoch.dt || nominalStep(params);
  return writer?.commit(params.checkpointkeep, timeStep);
}

/**
 * Each worker reads its own rows of the named fields, into the components of an array. Where a step is to be finished,
 * the grids that were within a step of their own go back to its start.
 */
export function loadCheckpoint(
  { states }: Hierarchy,
  { checkpoint, unfinishedStep }: Start,
  fields: readonly string[],
  into: ArrayOf,
): void {
  for (const { strip } of states) {
    const { grid, firstRow, endRow } = strip;
    if (!checkpoint || !hasRows(strip)) continue;
    const moment = unfinishedStep?.grids.includes(gridName(grid)) ? 'step start' : 'saved time';
    fields.forEach((name, component) => {
      const values = readRows(checkpoint, gridName(grid), name, firstRow, endRow, moment);
      for (let row = firstRow, at = 0; row < endRow; row++, at += grid.r.count) {
        strip.row(into(strip), component, row).set(values.subarray(at, at + grid.r.count));
      }
    });
  }
}
