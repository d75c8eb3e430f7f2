import {
  closeSync,
  ftruncateSync,
  openSync,
  readdirSync,
  statSync,
  truncateSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { Failure, systemCode } from '../failure.js';
import { bestEffort } from './best-effort.js';
import { flushDirectory, flushFile } from './flush.js';
import { writeFailure } from './write-failure.js';

/** Well under 256, the smallest common limit on a process's open files. */
export const MOST_OPEN_FILES = 64;

/** The files of one run, which grow by whole records. Nothing is buffered, so they can be watched as they grow. */
export class OutputFiles {
  private readonly recorded = new Map<string, number>();
  /** The open files, with the most recently used last. */
  private readonly descriptors = new Map<string, number>();
  private readonly unsynced = new Set<string>();

  /** `beforeWrite` is called before each change, and can forbid it by throwing, as when the run has lost its lock. */
  constructor(
    readonly directory: string,
    private readonly beforeWrite?: () => void,
  ) {}

  /**
   * Continues from an earlier `lengths()`, cutting off what was written since. A refusal changes no file.
   * A file that is not listed starts afresh at its first record, and those of levels that came later are removed.
   */
  static resume(directory: string, lengths: Readonly<Record<string, number>>, beforeWrite?: () => void): OutputFiles {
    const entries = Object.entries(lengths);
    for (const [name, length] of entries) {
      const problem = resumeProblem(directory, name, length);
      if (problem !== undefined) {
        const remedy = 'Restore the directory from a copy, or start a new run.';
        throw new Failure('input', `Cannot resume in "${directory}": ${problem}. ${remedy}`);
      }
    }
    beforeWrite?.();
    const files = new OutputFiles(directory, beforeWrite);
    for (const [name, length] of entries) {
      files.reporting(name, () => truncateSync(join(directory, name), length));
      if (length > 0) files.recorded.set(name, length);
      files.unsynced.add(name);
    }
    for (const name of filesOfLaterGrids(directory, lengths))
      files.reporting(name, () => unlinkSync(join(directory, name)));
    return files;
  }

  /** Whether this run, or the one it resumes, has written to the file. */
  has(name: string): boolean {
    return this.recorded.has(name);
  }

  /** The bytes of whole records in each file. */
  lengths(): Record<string, number> {
    return Object.fromEntries(this.recorded);
  }

  /** Appends one record, whole or not at all. */
  append(name: string, bytes: Uint8Array): void {
    this.appendChunks(name, [bytes]);
  }

  /**
   * Appends one record, whole or not at all. Each chunk is written before the next is asked for, so they may share a
   * buffer.
   */
  appendChunks(name: string, chunks: Iterable<Uint8Array>): void {
    if (!isPlainName(name)) throw new Error(`The output file name ${JSON.stringify(name)} is not a plain file name.`);
    this.beforeWrite?.();
    const descriptor = this.descriptorOf(name);
    const start = this.recorded.get(name) ?? 0;
    let end = start;
    this.unsynced.add(name);
    try {
      for (const chunk of chunks) {
        this.beforeWrite?.();
        this.reporting(name, () => writeFully(descriptor, chunk, end));
        end += chunk.length;
      }
    } catch (error) {
      this.beforeWrite?.();
      bestEffort(() => ftruncateSync(descriptor, start));
      throw error;
    }
    if (end > 0) this.recorded.set(name, end);
  }

  /** Returns once everything that `lengths()` reports is on disk. */
  sync(): void {
    if (this.unsynced.size === 0) return;
    for (const name of this.unsynced) {
      const descriptor = this.descriptorOf(name);
      this.reporting(name, () => flushFile(descriptor));
    }
    this.reporting('.', () => flushDirectory(this.directory));
    this.unsynced.clear();
  }

  /** Network file systems may report a failed write only now: every file is closed, then the first error is thrown. */
  close(): void {
    const errors: unknown[] = [];
    for (const [name, descriptor] of this.descriptors) {
      try {
        this.closeFile(name, descriptor);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  private descriptorOf(name: string): number {
    const descriptor = this.descriptors.get(name) ?? this.openFile(name);
    this.descriptors.delete(name);
    this.descriptors.set(name, descriptor);
    return descriptor;
  }

  private openFile(name: string): number {
    if (this.descriptors.size >= MOST_OPEN_FILES) {
      const [longestUnused] = this.descriptors;
      this.closeFile(...longestUnused);
    }
    return this.reporting(name, () => openSync(join(this.directory, name), this.has(name) ? 'r+' : 'w'));
  }

  private closeFile(name: string, descriptor: number): void {
    this.descriptors.delete(name);
    this.reporting(name, () => closeSync(descriptor));
  }

  private reporting<Result>(name: string, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw writeFailure(join(this.directory, name), error);
    }
  }
}

function writeFully(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    const written = writeSync(descriptor, bytes, done, bytes.length - done, position + done);
    if (written === 0) throw new Error('the file system accepts no more data');
    done += written;
  }
}

export function isPlainName(name: string): boolean {
  return name !== '' && name !== '.' && name !== '..' && !/[/\\\0]/.test(name);
}

/**
 * The files of levels that were added after the checkpoint: not listed, but named like a listed file of another level.
 */
function filesOfLaterGrids(directory: string, lengths: Readonly<Record<string, number>>): string[] {
  const withoutLevel = (name: string): string => name.replace(/(_b\d+l)\d+(p\d+)?(?=[._])/, '$1/');
  const kinds = new Set(Object.keys(lengths).map(withoutLevel));
  const names = bestEffort(() => readdirSync(directory)) ?? [];
  return names.filter((name) => !Object.hasOwn(lengths, name) && kinds.has(withoutLevel(name)));
}

function resumeProblem(directory: string, name: string, length: number): string | undefined {
  const quoted = JSON.stringify(name);
  if (!isPlainName(name)) return `${quoted} is not a plain file name`;
  if (!Number.isSafeInteger(length) || length < 0) return `the length recorded for ${quoted} is not a number of bytes`;
  try {
    const status = statSync(join(directory, name));
    if (!status.isFile()) return `${quoted} is not a file`;
    return status.size < length ? `${quoted} has ${status.size} bytes, but ${length} were written` : undefined;
  } catch (error) {
    const code = systemCode(error);
    return code === 'ENOENT' ? `${quoted} is missing` : `${quoted} cannot be examined (${code})`;
  }
}
