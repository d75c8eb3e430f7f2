import * as fs from 'node:fs';
import { join } from 'node:path';
import { systemCode } from '../failure.js';
import { isAlive } from '../parallel/processes.js';
import { uniqueWord } from '../unique-word.js';
import { bestEffort } from './best-effort.js';
import { isLocal, parseIdentity, thisProcess } from './process-identity.js';

export const LOCK_NAME = '.ollinaxis.lock';
const REFRESH_MS = 10_000;
/** A lock from another host counts as live for this long after its last refresh. That allows for clocks that differ. */
export const LEASE_MS = 120_000;

export interface DirectoryLock {
  /** What the lock file says while it is ours. */
  readonly text: string;
  /** Removes the lock. Give the directory's new path if it has been renamed. */
  release(directory?: string): void;
}

/** A live run that holds a lock. */
export interface LockHolder {
  readonly description: string;
  /** False if the run is on another host. Then only a recent refresh shows that it lives, and it may just have died. */
  readonly isCertain: boolean;
}

/** `changed` means that another run got in between two steps, and that the attempt should be repeated. */
export type LockAttempt = DirectoryLock | LockHolder | 'changed';

interface LockFile {
  readonly text: string;
  readonly modifiedMs: number;
}

/** Whether a directory entry is the lock, or one of the short-lived files used in taking it. */
export function isLockFile(name: string): boolean {
  return name.startsWith(LOCK_NAME);
}

export function liveHolder(directory: string): LockHolder | undefined {
  const lock = readLock(join(directory, LOCK_NAME));
  return lock && holderOf(lock);
}

/** Of the runs that try at once, one gets the lock. A timer on this thread keeps it fresh until it is released. */
export function tryLock(directory: string): LockAttempt {
  const path = join(directory, LOCK_NAME);
  const text = `${JSON.stringify({ ...thisProcess(), token: uniqueWord() })}\n`;
  const isOurs = (lockPath: string): boolean => bestEffort(() => readLock(lockPath))?.text === text;
  try {
    const outcome = acquire(path, text);
    if (outcome !== 'acquired') return outcome;
  } catch (error) {
    // The run that holds the directory has just moved it aside.
    if (systemCode(error) === 'ENOENT') return 'changed';
    throw error;
  }
  if (!isOurs(path)) return 'changed';

  const timer = setInterval(() => {
    if (isOurs(path)) bestEffort(() => fs.utimesSync(path, new Date(), new Date()));
  }, REFRESH_MS).unref();
  return {
    text,
    release(currentDirectory = directory): void {
      clearInterval(timer);
      const currentPath = join(currentDirectory, LOCK_NAME);
      if (isOurs(currentPath)) bestEffort(() => fs.unlinkSync(currentPath));
    },
  };
}

/**
 * Whether the lock is still ours, that is, still says `text`. A read error counts as yes, so that a passing fault of
 * the file system ends no run. A lock that was deleted is put back if `isUntouched` finds the directory unchanged.
 * Errors from `isUntouched` count as read errors.
 */
export function isStillHeld(directory: string, text: string, isUntouched: () => boolean): boolean {
  const path = join(directory, LOCK_NAME);
  try {
    return fs.readFileSync(path, 'utf8') === text;
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') return true;
  }
  try {
    return isUntouched() && (createExclusively(path, text) || fs.readFileSync(path, 'utf8') === text);
  } catch (error) {
    return systemCode(error) !== 'ENOENT';
  }
}

function acquire(path: string, text: string): 'acquired' | 'changed' | LockHolder {
  if (createExclusively(path, text)) return 'acquired';
  const existing = readLock(path);
  if (!existing) return 'changed';
  const holder = holderOf(existing);
  if (holder) return holder;

  // If two runs each removed the stale lock, the slower would remove the faster one's new lock. So the right to
  // replace it is a lock too, taken by the same rules in case its owner was killed at just this point.
  const successor = `${path}.next`;
  const outcome = acquire(successor, text);
  if (outcome !== 'acquired') return outcome;
  if (readLock(path)?.text !== existing.text) {
    if (readLock(successor)?.text === text) fs.unlinkSync(successor);
    return 'changed';
  }
  fs.renameSync(successor, path);
  return 'acquired';
}

/** Links a finished draft into place, so that the lock is never seen empty, even if its owner is killed. */
function createExclusively(path: string, text: string): boolean {
  const draft = `${path}.${uniqueWord()}`;
  try {
    fs.writeFileSync(draft, text, { flag: 'wx' });
    try {
      fs.linkSync(draft, path);
    } catch (error) {
      const lacksHardLinks = ['EPERM', 'ENOTSUP', 'ENOSYS'].includes(systemCode(error) ?? '');
      if (!lacksHardLinks) throw error;
      fs.writeFileSync(path, text, { flag: 'wx' });
    }
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    throw error;
  } finally {
    bestEffort(() => fs.unlinkSync(draft));
  }
}

function readLock(path: string): LockFile | undefined {
  let descriptor: number | undefined;
  try {
    // Opening makes NFS fetch the current time stamp, where a plain stat may give a cached one.
    descriptor = fs.openSync(path, 'r');
    return { text: fs.readFileSync(descriptor, 'utf8'), modifiedMs: fs.fstatSync(descriptor).mtimeMs };
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ESTALE') return undefined;
    // Another user's lock may be unreadable, but its age still tells.
    const status = fs.lstatSync(path, { throwIfNoEntry: false });
    return status && { text: '', modifiedMs: status.mtimeMs };
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function holderOf({ text, modifiedMs }: LockFile): LockHolder | undefined {
  const owner = parseIdentity(text);
  const description = owner ? `process ${owner.pid} on ${owner.host}` : 'its lock file cannot be read';
  if (owner && isLocal(owner))
    return isAlive(owner.pid, owner.startTime) ? { description, isCertain: true } : undefined;
  return Date.now() - modifiedMs < LEASE_MS ? { description, isCertain: false } : undefined;
}
