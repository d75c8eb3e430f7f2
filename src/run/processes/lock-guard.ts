/**
 * A run that was suspended, or cut off from its file system, for longer than a lock lasts may wake to find another run
 * in its directory. So it makes sure of its lock before it writes.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../../failure.js';
import { bestEffort } from '../../io/best-effort.js';
import { isStillHeld, liveHolder } from '../../io/directory-lock.js';
import { printable } from '../../params/wording.js';
import { recordName } from '../run-record.js';

/** Plain data, so that any thread can check it. */
export interface Claim {
  readonly directory: string;
  readonly lockText: string;
  /** As in run.json, which any successor replaces. */
  readonly startedAt: string;
}

/** Less than a successor needs to start, and long enough for the reading to cost nothing. */
const trustedMilliseconds = 100;

export class LockGuard {
  #checkedAt = -Infinity;
  #isLost = false;

  constructor(private readonly claim: Claim) {}

  get isHeld(): boolean {
    const now = Date.now();
    if (this.#isLost || Math.abs(now - this.#checkedAt) < trustedMilliseconds) return !this.#isLost;
    const { directory, lockText, startedAt } = this.claim;
    const isUntouched = (): boolean => readFileSync(join(directory, recordName), 'utf8').includes(startedAt);
    this.#isLost = !isStillHeld(directory, lockText, isUntouched);
    this.#checkedAt = now;
    return !this.#isLost;
  }

  readonly require = (): void => {
    if (this.isHeld) return;
    const { directory } = this.claim;
    const holder = bestEffort(() => liveHolder(directory));
    const cause = holder
      ? `another run (${holder.description}) has taken it over`
      : 'the directory was moved, deleted or used by another run';
    const remedy = 'Unless another run has gone on with its work, go on from its last checkpoint with --resume.';
    throw new Failure(
      'output',
      printable(
        `This run has lost its lock on "${directory}": ${cause}. It stops, and writes no more there. ${remedy}`,
      ),
    );
  };
}
