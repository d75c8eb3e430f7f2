import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Failure, messageOf, systemCode } from '../../failure.js';
import type { Checkpoint } from './checkpoint.js';
import { readGridValues, verifyGridFile } from './grid-file.js';
import { arrayFiles, gridFileName, MANIFEST_NAME, readManifest, stepStartFileName } from './manifest.js';
import { checkpointNamesIn, timeInName } from './names.js';
import { hasOriginalFiles, openOriginal, readOriginalField } from './original.js';
import { clockOf } from './store.js';

export { setAside } from './store.js';

export interface CheckpointSearch {
  readonly checkpoint?: Checkpoint;
  /** The newer ones that could not be used, newest first. Each reason is in whole sentences, and names the file. */
  readonly rejected: { readonly path: string; readonly reason: string }[];
}

/** Verifies a whole checkpoint, ours or one of OllinAxis-BiB, or refuses it by the name of the file at fault. */
export function openCheckpoint(path: string): Checkpoint {
  requireDirectory(path);
  if (isOriginal(path)) return openOriginal(path);
  const { header, files } = readManifest(path);
  for (const { name, valueCount } of arrayFiles(header)) verifyGridFile(join(path, name), valueCount, files[name]);
  return { ...header, path, writtenBy: 'ollinaxis' };
}

/** The rows from `firstRow` up to but not including `endRow`, of `r.count` values each. */
export function readRows(
  checkpoint: Checkpoint,
  gridName: string,
  field: string,
  firstRow: number,
  endRow: number,
  moment: 'saved time' | 'step start' = 'saved time',
): Float64Array {
  const grid = checkpoint.grids.find(({ name }) => name === gridName);
  const fieldIndex = checkpoint.fields.indexOf(field);
  if (!grid || fieldIndex < 0) throw new Error(`The checkpoint has no ${field} on ${gridName}.`);
  if (![firstRow, endRow].every(Number.isInteger) || firstRow < 0 || endRow < firstRow || endRow > grid.z.count) {
    throw new Error(`The checkpoint has no rows ${firstRow} to ${endRow} on ${gridName}.`);
  }
  const width = grid.r.count;
  if (checkpoint.writtenBy === 'OllinAxis-BiB') {
    return readOriginalField(checkpoint, grid, field).slice(firstRow * width, endRow * width);
  }
  const file = join(checkpoint.path, moment === 'step start' ? stepStartFileName(grid) : gridFileName(grid));
  return readGridValues(file, (fieldIndex * grid.z.count + firstRow) * width, (endRow - firstRow) * width);
}

/** The newest undamaged checkpoint that ollinaxis wrote in an output directory. Changes nothing. */
export function newestCheckpoint(directory: string): CheckpointSearch {
  const rejected: CheckpointSearch['rejected'] = [];
  for (const path of newestFirst(directory)) {
    if (isOriginal(path)) {
      const reason = `"${path}" was written by OllinAxis-BiB and cannot be resumed in place. It opens with idata = checkpoint.`;
      rejected.push({ path, reason });
      continue;
    }
    try {
      return { checkpoint: openCheckpoint(path), rejected };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      rejected.push({ path, reason: error.message });
    }
  }
  return { rejected };
}

function newestFirst(directory: string): string[] {
  let names: string[];
  try {
    names = checkpointNamesIn(directory);
  } catch (error) {
    if (isAbsence(error)) return [];
    throw new Failure('input', `Cannot look for checkpoints in "${directory}": ${messageOf(error)}. Make it readable.`);
  }
  const found = names.sort().map((name) => {
    const path = join(directory, name);
    const clock = clockOf(path);
    return { path, time: clock?.time ?? timeInName(name) ?? -Number.MAX_VALUE, steps: clock?.steps ?? 0 };
  });
  return found.sort((a, b) => b.time - a.time || b.steps - a.steps).map(({ path }) => path);
}

function requireDirectory(path: string): void {
  let problem = 'it is not a directory';
  try {
    if (statSync(path).isDirectory()) return;
  } catch (error) {
    problem = isAbsence(error) ? 'it does not exist' : messageOf(error);
  }
  const remedy = 'Give the path of a directory such as checkpoint_t=1.2500.';
  throw new Failure('input', `Cannot use the checkpoint "${path}": ${problem}. ${remedy}`);
}

function isOriginal(path: string): boolean {
  return !existsSync(join(path, MANIFEST_NAME)) && hasOriginalFiles(path);
}

function isAbsence(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes(systemCode(error) ?? '');
}
