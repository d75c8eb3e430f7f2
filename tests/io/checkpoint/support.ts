import { readFileSync, writeFileSync } from 'node:fs';
import type { Checkpoint, CheckpointHeader } from '../../../src/io/checkpoint/checkpoint.js';
import { readRows } from '../../../src/io/checkpoint/open.js';
import { CheckpointWriter } from '../../../src/io/checkpoint/writer.js';

export function headerAt(steps: number, time = steps / 8): CheckpointHeader {
  return {
    version: '0.1.0',
    clock: { steps, time, epoch: { steps: 0, time: 0, dt: 0.125 } },
    parameters: { eqsym: true, mattertype: ['vacuum'], directory: 'año' },
    grids: [
      { name: 'b0l0', r: { count: 4, spacing: 0.1, first: 0.5 }, z: { count: 3, spacing: 0.2, first: -1 } },
      { name: 'b1l1', r: { count: 2, spacing: 0.05, first: 3.5 }, z: { count: 5, spacing: 0.1, first: -2 } },
    ],
    fields: ['alpha', 'A-1'],
    outputLengths: { 'alpha_b0l0.rl': 120 },
    analysis: {},
  };
}

/** 0, 1, 2 and so on, as many as the header calls for. */
export function countingValues({ grids, fields }: CheckpointHeader): Float64Array {
  const length = grids.reduce((sum, { r, z }) => sum + r.count * z.count * fields.length, 0);
  return Float64Array.from({ length }, (_, i) => i);
}

export function save(directory: string, header: CheckpointHeader, keep = 0): string {
  const writer = new CheckpointWriter(directory, header);
  writer.write(countingValues(header));
  return writer.commit(keep);
}

export function allValues(checkpoint: Checkpoint): number[] {
  return checkpoint.grids.flatMap(({ name, z }) =>
    checkpoint.fields.flatMap((field) => [...readRows(checkpoint, name, field, 0, z.count)]),
  );
}

export function edit(file: string, change: (text: string) => string): void {
  writeFileSync(file, change(readFileSync(file, 'latin1')), 'latin1');
}
