import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Failure, messageOf } from '../../failure.js';
import type { CheckpointHeader } from '../checkpoint/checkpoint.js';
import { flushDirectory } from '../flush.js';
import { TwinFile } from '../twin-file.js';
import { writeFailure } from '../write-failure.js';
import { readPatches, readValues, writeHeader, writePatch } from './carpet.js';
import { loadLibrary, withFile } from './library.js';
import type { Library } from './library.js';
import { dataFileName, xdmfFileName } from './patch.js';
import type { Patch } from './patch.js';
import { extendXdmf, writeXdmf } from './xdmf.js';

interface ArrayFiles {
  readonly data: TwinFile;
  readonly xdmf: TwinFile;
  count: number;
  last?: Patch;
}

/** What a checkpoint records: how many datasets each array's file had. */
export type DatasetCounts = Readonly<Record<string, number>>;

export const savedCounts = (checkpoint?: CheckpointHeader): DatasetCounts =>
  (checkpoint?.analysis.hdf5 ?? {}) as DatasetCounts;

/** The HDF5 and XDMF files of one run. An XDMF file never names a dataset that is not there. */
export class Hdf5Output {
  private readonly arrays = new Map<string, ArrayFiles>();

  private constructor(
    private readonly library: Library,
    private readonly directory: string,
    private readonly parameters: object,
    private readonly beforeWrite?: () => void,
  ) {}

  /** `beforeWrite` is called before each change, and can forbid it by throwing. */
  static async load(directory: string, parameters: object, beforeWrite?: () => void): Promise<Hdf5Output> {
    return new Hdf5Output(await loadLibrary(), directory, parameters, beforeWrite);
  }

  /**
   * Checks the files against an earlier `counts()`, without changing any. The function that is returned then drops the
   * datasets written since. An array that is not listed starts afresh at its first patch.
   */
  prepareResume(counts: DatasetCounts): () => void {
    const found = Object.entries(counts).map(([array, count]) => ({
      array,
      count,
      all: this.readSavedPatches(array, count),
    }));
    return () => {
      for (const { array, count, all } of found) {
        const kept = all.slice(0, count);
        const { data } = this.start(array, kept);
        if (count === all.length) continue;
        // An HDF5 file cannot be truncated, so the datasets that are kept are copied to a new one.
        const { library, parameters } = this;
        data.replace((path) =>
          withFile(library, data.path, 'r', (source) =>
            withFile(library, path, 'w', (file) => {
              writeHeader(file, parameters);
              for (const patch of kept) writePatch(file, array, patch, readValues(source, array, patch));
            }),
          ),
        );
      }
    };
  }

  /** Patches come in order of iteration. */
  write(array: string, patch: Patch, values: Float64Array): void {
    this.beforeWrite?.();
    const files = this.arrays.get(array) ?? this.create(array);
    files.data.change((path) => withFile(this.library, path, 'a', (file) => writePatch(file, array, patch, values)));
    files.xdmf.change((path) => extendXdmf(path, array, patch, files.last));
    files.count++;
    files.last = patch;
  }

  counts(): DatasetCounts {
    return Object.fromEntries([...this.arrays].map(([array, { count }]) => [array, count]));
  }

  /** Returns once everything that `counts()` reports is on disk. The XDMF files are rewritten on resuming. */
  sync(): void {
    for (const { data } of this.arrays.values()) data.sync();
    try {
      flushDirectory(this.directory);
    } catch (error) {
      throw writeFailure(this.directory, error);
    }
  }

  close(): void {
    for (const { data, xdmf } of this.arrays.values()) for (const file of [data, xdmf]) file.dropTwin();
  }

  private create(array: string): ArrayFiles {
    const files = this.start(array, []);
    files.data.replace((path) => withFile(this.library, path, 'w', (file) => writeHeader(file, this.parameters)));
    return files;
  }

  private start(array: string, patches: readonly Patch[]): ArrayFiles {
    const [data, xdmf] = [dataFileName, xdmfFileName].map(
      (name) => new TwinFile(join(this.directory, name(array)), this.beforeWrite),
    );
    const files = { data, xdmf, count: patches.length, last: patches.at(-1) };
    this.arrays.set(array, files);
    data.dropTwin();
    xdmf.replace((path) => writeXdmf(path, array, patches));
    return files;
  }

  private readSavedPatches(array: string, count: number): Patch[] {
    const name = dataFileName(array);
    const path = join(this.directory, name);
    const refusal = (problem: string): Failure =>
      new Failure(
        'input',
        `Cannot resume in "${this.directory}": ${JSON.stringify(name)} ${problem}. ` +
          'Restore the directory from a copy, or start a new run with idata = checkpoint.',
      );
    if (!/^\w+$/.test(array) || !Number.isSafeInteger(count) || count < 0) throw refusal('is wrongly recorded');
    if (!existsSync(path)) throw refusal('is missing');
    let patches: Patch[];
    try {
      patches = withFile(this.library, path, 'r', (file) => readPatches(file, array));
    } catch (error) {
      throw refusal(`cannot be read (${messageOf(error)})`);
    }
    if (patches.length < count) throw refusal(`has ${patches.length} datasets, but ${count} were written`);
    return patches;
  }
}
