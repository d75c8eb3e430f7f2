import { lstatSync, renameSync } from 'node:fs';
import { Failure, messageOf, systemCode } from '../failure.js';
import { makeFolder } from '../make-folder.js';
import { tryLock, type DirectoryLock } from './directory-lock.js';
import { hasContents, inUseReason, reasonToRefuse } from './directory-refusals.js';
import { physicalPath } from './physical-path.js';
import { writeFailure } from './write-failure.js';

/** An attempt is repeated only when another run has made progress, so a few suffice. */
const MOST_LOCK_ATTEMPTS = 20;

export interface ClaimOptions {
  /** Keep an existing directory and its files, to resume in it. */
  readonly inPlace?: boolean;
}

export interface ClaimedDirectory {
  /** Absolute, with links resolved. */
  readonly path: string;
  /** Where the earlier contents now are, if there were any. */
  readonly movedTo?: string;
  readonly lockText: string;
  release(): void;
}

/** The reason and remedy if `path` would be refused as the output directory. Touches nothing. */
export function checkOutputDirectory(
  path: string,
  parameterFilePath: string | undefined,
  { inPlace = false }: ClaimOptions = {},
): string | undefined {
  const reason = reasonToRefuse(path, parameterFilePath, inPlace);
  return reason === undefined ? undefined : refusal(path, reason);
}

/**
 * Gives this run an empty, locked directory, moving an existing one aside. If `path` is a link, the link stays and its
 * target moves. Call it on a thread whose event loop stays free: a timer there shows other hosts that the run lives.
 */
export function claimOutputDirectory(
  path: string,
  parameterFilePath: string | undefined,
  options: ClaimOptions = {},
): ClaimedDirectory {
  const refused = checkOutputDirectory(path, parameterFilePath, options);
  if (refused !== undefined) throw new Failure('input', refused);

  const folder = physicalPath(path);
  let movedTo: string | undefined;
  try {
    let lock = createAndLock(path, folder);
    // Only the holder of its lock moves a directory, so no run can move one that another has just claimed.
    while (!options.inPlace) {
      let destination: string | undefined;
      try {
        if (hasContents(folder)) destination = moveAside(folder);
      } catch (error) {
        lock.release();
        throw error;
      }
      if (destination === undefined) break;
      movedTo ??= destination;
      lock.release(destination);
      lock = createAndLock(path, folder);
    }
    return { path: folder, movedTo, lockText: lock.text, release: () => lock.release() };
  } catch (error) {
    const { kind, message } = claimFailure(path, error);
    throw new Failure(kind, movedTo === undefined ? message : `${message} Its earlier files are now in "${movedTo}".`);
  }
}

function createAndLock(path: string, folder: string): DirectoryLock {
  for (let attempts = 0; attempts < MOST_LOCK_ATTEMPTS; attempts++) {
    try {
      makeFolder(folder);
    } catch (error) {
      // Another run moved it away between mkdir's finding it there and looking at it.
      if (systemCode(error) !== 'ENOENT') throw error;
    }
    const attempt = tryLock(folder);
    if (attempt === 'changed') continue;
    if ('release' in attempt) return attempt;
    throw new Failure('input', refusal(path, inUseReason(attempt)));
  }
  throw new Error('no lock file could be created in it');
}

function moveAside(folder: string): string {
  for (let number = 1; ; number++) {
    const destination = `${folder}.${number}`;
    if (lstatSync(destination, { throwIfNoEntry: false })) continue;
    try {
      renameSync(folder, destination);
      return destination;
    } catch (error) {
      // The name was taken meanwhile. A folder is never renamed over a file or over a folder with anything in it.
      if (!['EEXIST', 'ENOTEMPTY', 'ENOTDIR'].includes(systemCode(error) ?? '')) throw error;
    }
  }
}

function claimFailure(path: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(systemCode(error) ?? '')) return writeFailure(path, error);
  return new Failure('input', refusal(path, `${messageOf(error)}. Set "directory" to another place.`));
}

function refusal(path: string, reason: string): string {
  return `Cannot use "${path}" as the output directory: ${reason}`;
}
