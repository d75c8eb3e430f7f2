import { copyFileSync, closeSync, linkSync, openSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Failure } from '../failure.js';
import { bestEffort } from './best-effort.js';
import { flushFile } from './flush.js';
import { writeFailure } from './write-failure.js';

type Edit = (path: string) => void;

/**
 * A file that stays valid even if the run is killed while changing it. Each change is made to a hidden copy, the twin.
 * Then the two swap names, and the change is repeated on the other. So no change has to copy the whole file.
 */
export class TwinFile {
  private readonly twin: string;
  private readonly parked: string;
  private isTwinCurrent = false;

  /** `beforeWrite` is called before each change, and can forbid it by throwing. */
  constructor(
    readonly path: string,
    private readonly beforeWrite?: () => void,
  ) {
    this.twin = join(dirname(path), `.${basename(path)}.twin`);
    this.parked = `${this.twin}2`;
  }

  /** `create` makes the new contents from nothing. */
  replace(create: Edit): void {
    this.reporting(() => {
      this.dropTwin();
      create(this.twin);
      flushPath(this.twin);
      this.beforeWrite?.();
      renameSync(this.twin, this.path);
    });
  }

  /** `edit` is called twice, on files with the same contents. */
  change(edit: Edit): void {
    this.reporting(() => {
      if (!this.isTwinCurrent) {
        this.dropTwin();
        copyFileSync(this.path, this.twin);
      }
      this.isTwinCurrent = false;
      this.beforeWrite?.();
      edit(this.twin);
      this.beforeWrite?.();
      this.swapNames();
      edit(this.twin);
      this.isTwinCurrent = true;
    });
  }

  /** Puts the file on disk. The twin goes too, since the next swap makes it the file. */
  sync(): void {
    this.reporting(() => (this.isTwinCurrent ? [this.path, this.twin] : [this.path]).forEach(flushPath));
  }

  /** Removes the twin, and any that a killed run left behind. */
  dropTwin(): void {
    this.isTwinCurrent = false;
    for (const path of [this.twin, this.parked]) bestEffort(() => rmSync(path, { force: true }));
  }

  private swapNames(): void {
    try {
      linkSync(this.path, this.parked);
    } catch {
      // This file system has no hard links. Renaming would leave no file under the name for a moment, so copy it.
      copyFileSync(this.path, this.parked);
    }
    renameSync(this.twin, this.path);
    renameSync(this.parked, this.twin);
  }

  private reporting(action: () => void): void {
    this.beforeWrite?.();
    try {
      action();
    } catch (error) {
      this.beforeWrite?.();
      this.dropTwin();
      throw error instanceof Failure ? error : writeFailure(this.path, error);
    }
  }
}

function flushPath(path: string): void {
  const descriptor = openSync(path, 'r+');
  try {
    flushFile(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
