import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bestEffort } from '../best-effort.js';
import { flushDirectory, flushFile } from '../flush.js';
import { writeFailure } from '../write-failure.js';
import type { CheckpointHeader } from './checkpoint.js';
import { GridFileWriter } from './grid-file.js';
import { malformedKey } from './manifest-shape.js';
import { gridFileName, MANIFEST_NAME, manifestText } from './manifest.js';
import { checkpointName, LEAST_DECIMALS } from './names.js';
import { hiddenPath, prune, publish, removeLeftovers, removeTree } from './shelf.js';

/** Writes one checkpoint into an existing directory, where it appears whole or not at all. */
export class CheckpointWriter {
  private readonly draft: string;
  private readonly checksums: Record<string, string> = {};
  private file: GridFileWriter | undefined;
  private gridIndex = 0;
  private leftInGrid = 0;
  private leftInAll: number;
  private isOver = false;

  constructor(
    private readonly directory: string,
    private readonly header: CheckpointHeader,
  ) {
    // Otherwise sound checkpoints would be pruned in favour of one that never opens.
    const malformed = malformedKey(header);
    if (malformed !== undefined) throw new Error(`The checkpoint's "${malformed}" is malformed.`);
    this.leftInAll = header.grids.reduce((sum, { r, z }) => sum + r.count * z.count, 0) * header.fields.length;
    this.draft = hiddenPath(directory);
    this.attempt(() => {
      removeLeftovers(directory);
      mkdirSync(this.draft);
    });
  }

  /** Takes the next values, in pieces of any size: grid by grid, field by field, row by row. */
  write(values: Float64Array): void {
    this.require(values.length <= this.leftInAll, `got ${values.length - this.leftInAll} values too many`);
    this.leftInAll -= values.length;
    this.attempt(() => {
      for (let done = 0; done < values.length;) done += this.writeToGrid(values.subarray(done));
    });
  }

  /** Returns the checkpoint's path once it is on disk, keeping only the newest `keep` checkpoints, or all for 0. */
  commit(keep: number): string {
    this.require(this.leftInAll === 0, `still lacks ${this.leftInAll} values`);
    const path = this.attempt(() => {
      this.writeManifest();
      flushDirectory(this.draft);
      return publish(this.draft, this.header.clock);
    });
    this.isOver = true;
    prune(path, keep);
    return path;
  }

  /** Removes what has been written so far. Harmless after `commit`. */
  abandon(): void {
    this.isOver = true;
    bestEffort(() => this.file?.close());
    removeTree(this.draft);
  }

  /** Writes as many of the values as belong to the current grid, and returns their number. */
  private writeToGrid(values: Float64Array): number {
    const grid = this.header.grids[this.gridIndex];
    if (!this.file) {
      this.file = new GridFileWriter(join(this.draft, gridFileName(grid)));
      this.leftInGrid = grid.r.count * grid.z.count * this.header.fields.length;
    }
    const piece = values.subarray(0, this.leftInGrid);
    this.file.append(piece);
    this.leftInGrid -= piece.length;
    if (this.leftInGrid === 0) {
      this.checksums[gridFileName(grid)] = this.file.finish();
      this.file = undefined;
      this.gridIndex++;
    }
    return piece.length;
  }

  private writeManifest(): void {
    const descriptor = openSync(join(this.draft, MANIFEST_NAME), 'wx');
    try {
      writeFileSync(descriptor, manifestText({ header: this.header, files: this.checksums }));
      flushFile(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }

  private require(condition: boolean, problem: string): void {
    if (this.isOver) throw new Error('The checkpoint has already been committed or abandoned.');
    if (condition) return;
    this.abandon();
    throw new Error(`The checkpoint ${problem}.`);
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      this.abandon();
      throw writeFailure(join(this.directory, checkpointName(this.header.clock.time, LEAST_DECIMALS)), error);
    }
  }
}
