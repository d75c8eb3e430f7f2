import { copyFileSync, closeSync, linkSync, openSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Failure } from '../failure.js';
import { bestEffort } from './best-effort.js';
import { flushFile } from './flush.js';
import { writeFailure } from './write-failure.js';

type Edit = (path: string) => void;

/**
 * A file that is whole at every moment, though its format cannot be changed safely in place. Each change is made to a
 * hidden twin, the two trade names, and the change is made again. So its cost does not depend on the file's size.
 */
export class TwinFile {
  private readonly twin: string;
  private readonly parked: string;
  private isTwinCurrent = false;

  /** `beforeWrite` may forbid any change by throwing. */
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
      this.trade();
      edit(this.twin);
      this.isTwinCurrent = true;
    });
  }

  /** The twin too, since it is the next to have the name. */
  sync(): void {
    this.reporting(() => (this.isTwinCurrent ? [this.path, this.twin] : [this.path]).forEach(flushPath));
  }

  /** Also clears away what a killed run left. */
  dropTwin(): void {
    this.isTwinCurrent = false;
    for (const path of [this.twin, this.parked]) bestEffort(() => rmSync(path, { force: true }));
  }

  private trade(): void {
    try {
      linkSync(this.path, this.parked);
    } catch {
      // Without hard links only a copy keeps the name from ever being vacant.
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
