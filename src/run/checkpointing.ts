/** Moves the state between the workers' grids and a checkpoint. */
import type { Hierarchy } from '../evolve/hierarchy.js';
import type { Checkpoint, CheckpointHeader } from '../io/checkpoint/checkpoint.js';
import { readRows } from '../io/checkpoint/open.js';
import { CheckpointWriter } from '../io/checkpoint/writer.js';
import { gatherRows } from '../mesh/frame.js';
import { gridName } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import type { ArrayOf } from '../mesh/links.js';
import { hasRows } from '../mesh/strip.js';
import { version } from './installation.js';

export type Progression = Pick<CheckpointHeader, 'clock' | 'outputLengths' | 'analysis'>;

/** Every worker calls this. The first writes, and gets the path once it is on disk. */
export function saveCheckpoint(
  { states, layout, team }: Hierarchy,
  directory: string,
  progression: Progression,
): string | undefined {
  const { params, evolved, fixed } = layout;
  const placed = ({ count, spacing, first }: Grid['r']): Checkpoint['grids'][number]['r'] => ({
    count,
    spacing,
    first,
  });
  const grids = states.map(({ strip: { grid } }) => ({ name: gridName(grid), r: placed(grid.r), z: placed(grid.z) }));
  const fields = [...evolved, ...fixed].map(({ name }) => name);
  const writer =
    team.rank === 0
      ? new CheckpointWriter(directory, { version, parameters: params, grids, fields, ...progression })
      : undefined;
  for (const { strip, inputs } of states) {
    const { r, z } = strip.grid;
    const values = new Float64Array(writer ? r.count * z.count : 0);
    const rowOf = (row: number): Float64Array => values.subarray(row * r.count, (row + 1) * r.count);
    fields.forEach((_, n) => {
      const array = n < evolved.length ? strip.component(inputs[0], n) : strip.component(inputs[1], n - evolved.length);
      gatherRows(strip, array, { firstRow: 0, endRow: z.count }, rowOf);
      writer?.write(values);
    });
  }
  return writer?.commit(params.checkpointkeep);
}

/** Each worker reads its own rows of the named fields, into the components of an array. */
export function loadCheckpoint(
  { states }: Hierarchy,
  checkpoint: Checkpoint,
  fields: readonly string[],
  into: ArrayOf,
): void {
  for (const { strip } of states) {
    const { grid, firstRow, endRow } = strip;
    if (!hasRows(strip)) continue;
    fields.forEach((name, component) => {
      const values = readRows(checkpoint, gridName(grid), name, firstRow, endRow);
      for (let row = firstRow, at = 0; row < endRow; row++, at += grid.r.count) {
        strip.row(into(strip), component, row).set(values.subarray(at, at + grid.r.count));
      }
    });
  }
}
