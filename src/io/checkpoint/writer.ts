import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bestEffort } from '../best-effort.js';
import { flushDirectory, flushFile } from '../flush.js';
import { writeFailure } from '../write-failure.js';
import type { CheckpointHeader } from './checkpoint.js';
import { GridFileWriter } from './grid-file.js';
import { malformedKey } from './manifest-shape.js';
import { arrayFiles, MANIFEST_NAME, manifestText } from './manifest.js';
import type { ArrayFile } from './manifest.js';
import { checkpointName, LEAST_DECIMALS } from './names.js';
import { hiddenPath, prune, publish, removeLeftovers, removeTree } from './store.js';

/** Writes one checkpoint into an existing directory, where it appears whole or not at all. */
export class CheckpointWriter {
  private readonly draft: string;
  private readonly files: readonly ArrayFile[];
  private readonly checksums: Record<string, string> = {};
  private file: GridFileWriter | undefined;
  private fileIndex = 0;
  private leftInFile = 0;
  private leftInAll: number;
  private isOver = false;

  constructor(
    private readonly directory: string,
    private readonly header: CheckpointHeader,
  ) {
    // Check first, or good checkpoints might be pruned in favour of one that cannot be opened.
    const malformed = malformedKey(header);
    if (malformed !== undefined) throw new Error(`The checkpoint's "${malformed}" is malformed.`);
    this.files = arrayFiles(header);
    this.leftInAll = this.files.reduce((sum, { valueCount }) => sum + valueCount, 0);
    this.draft = hiddenPath(directory);
    this.attempt(() => {
      removeLeftovers(directory);
      mkdirSync(this.draft);
    });
  }

  /** Takes the next values, in pieces of any size: file by file, field by field, row by row. */
  write(values: Float64Array): void {
    this.require(values.length <= this.leftInAll, `got ${values.length - this.leftInAll} values too many`);
    this.leftInAll -= values.length;
    this.attempt(() => {
      for (let done = 0; done < values.length;) done += this.writeToFile(values.subarray(done));
    });
  }

  /**
   * Finishes the checkpoint, and returns its path once it is on disk. Only the newest `keep` checkpoints are kept, or
   * all for 0. The name has enough decimals to differ from that of a checkpoint one `timeStep` away.
   */
  commit(keep: number, timeStep = Infinity): string {
    this.require(this.leftInAll === 0, `still lacks ${this.leftInAll} values`);
    const path = this.attempt(() => {
      this.writeManifest();
      flushDirectory(this.draft);
      return publish(this.draft, this.header.clock, timeStep);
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

  /** Writes as many of the values as belong to the current file, and returns their number. */
  private writeToFile(values: Float64Array): number {
    const { name, valueCount } = this.files[this.fileIndex];
    if (!this.file) {
      this.file = new GridFileWriter(join(this.draft, name));
      this.leftInFile = valueCount;
    }
    const piece = values.subarray(0, this.leftInFile);
    this.file.append(piece);
    this.leftInFile -= piece.length;
    if (this.leftInFile === 0) {
      this.checksums[name] = this.file.finish();
      this.file = undefined;
      this.fileIndex++;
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
