import { accessSync, constants, existsSync, lstatSync, readdirSync, type Stats } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { messageOf, systemCode } from '../failure.js';
import { bestEffort } from './best-effort.js';
import { isLockFile, LEASE_MS, liveHolder, type LockHolder } from './directory-lock.js';
import { isMountPoint, isOrHolds, isSamePlace, physicalPath, withAncestors } from './physical-path.js';

const HOME_PARENTS = ['/home', '/Users'];
const SEARCH_DEPTH = 4;
const MOST_FOLDERS_SEARCHED = 2000;

const useSubfolder = 'Set "directory" to a folder of its own, such as a new one inside it.';
const chooseAnother = 'Set "directory" to another place.';

/** Why `path` cannot be an output directory and what to do instead, or undefined if it can. Only reads. */
export function reasonToRefuse(path: string, parameterFile: string | undefined, inPlace: boolean): string | undefined {
  const misspelling = spellingProblem(path);
  if (misspelling !== undefined) return misspelling;
  try {
    const folder = physicalPath(path);
    const role = protectedRole(path, folder, parameterFile);
    if (role !== undefined) return `${role}, which a run must not move aside. ${useSubfolder}`;
    return writeProblem(folder, inPlace) ?? liveRunProblem(folder);
  } catch (error) {
    return `${messageOf(error)}. ${chooseAnother}`;
  }
}

export function inUseReason({ description, isCertain }: LockHolder, subject = 'it'): string {
  const lapse = isCertain ? '' : ` If that run has died, its lock lapses within ${LEASE_MS / 1000} seconds.`;
  return `${subject} is in use by a live run (${description}). Wait for it to end, or set "directory" to another place.${lapse}`;
}

/** Whether there is anything in the folder to keep. */
export function hasContents(folder: string): boolean {
  return readdirSync(folder).some((name) => !isLockFile(name));
}

function spellingProblem(path: string): string | undefined {
  if (path.trim() === '') return 'the name is empty. Set "directory" to the name of a folder.';
  if (path.includes('\0')) return 'the name holds a NUL character. Remove it.';
  if (path === '~' || path.startsWith('~/')) {
    return `"~" is not expanded here. Write the path in full, starting with "${homeDirectories()[0] ?? ''}/".`;
  }
  return undefined;
}

function protectedRole(path: string, folder: string, parameterFile: string | undefined): string | undefined {
  if (dirname(folder) === folder) return 'it is the root of the file system';
  if (isOrHolds(folder, process.cwd())) return 'it is, or holds, the working directory';
  if (isOrHoldsHome(path, folder)) return 'it is, or holds, a home directory';
  // When the parameter file is a link, both the link and its target must stay where they are.
  if (parameterFile !== undefined && [parameterFile, dirname(parameterFile)].some((own) => isOrHolds(folder, own))) {
    return `it holds the parameter file "${parameterFile}"`;
  }
  if (isMountPoint(folder)) return 'it is a mount point';
  if (existsSync(join(folder, '.git'))) return 'it is a git repository';
  return undefined;
}

function homeDirectories(): string[] {
  return [bestEffort(homedir), bestEffort(() => userInfo().homedir)].filter((home): home is string => Boolean(home));
}

function isOrHoldsHome(path: string, folder: string): boolean {
  // The path as written counts too, because /home/name is often a link to somewhere else.
  const parents = [dirname(folder), dirname(resolve(path))];
  return (
    [...homeDirectories(), ...HOME_PARENTS].some((home) => isOrHolds(folder, home)) ||
    HOME_PARENTS.some((homes) => parents.some((parent) => isSamePlace(parent, homes)))
  );
}

function writeProblem(folder: string, inPlace: boolean): string | undefined {
  for (const place of withAncestors(folder)) {
    const status = statusIfReachable(place);
    if (!status) continue;
    const subject = place === folder ? 'it' : `"${place}"`;
    if (!status.isDirectory()) return `${subject} is a file. Rename that file, or set "directory" to another place.`;
    const remedy = 'Change the permissions, or set "directory" to another place.';
    if (writeRefusal(place) === 'EROFS')
      return `${subject} is on a read-only file system. Set "directory" to a place on another.`;
    if (writeRefusal(place)) return `${subject} cannot be written to. ${remedy}`;
    const mustMove = place === folder && !inPlace && bestEffort(() => hasContents(folder));
    if (mustMove && writeRefusal(dirname(folder))) {
      return `it cannot be moved aside, because "${dirname(folder)}" cannot be written to. ${remedy}`;
    }
    break;
  }
  return undefined;
}

function statusIfReachable(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EACCES'].includes(systemCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** The system's code for why the folder cannot be written to, if it cannot. */
function writeRefusal(folder: string): string | undefined {
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
    return undefined;
  } catch (error) {
    // A folder that has just gone was moved aside by another run; the lock decides which run goes on.
    return systemCode(error) === 'ENOENT' ? undefined : systemCode(error);
  }
}

/** Searches nearest first and within bounds, so that a huge tree does not delay the start. */
function liveRunProblem(folder: string): string | undefined {
  const queue = [{ place: folder, depth: 0 }];
  for (const { place, depth } of queue) {
    const holder = bestEffort(() => liveHolder(place));
    if (holder) return inUseReason(holder, depth === 0 ? 'it' : `it holds "${place}", which`);
    if (depth === SEARCH_DEPTH || queue.length >= MOST_FOLDERS_SEARCHED) continue;
    const entries = bestEffort(() => readdirSync(place, { withFileTypes: true })) ?? [];
    const subfolders = entries.filter((entry) => entry.isDirectory()).slice(0, MOST_FOLDERS_SEARCHED - queue.length);
    queue.push(...subfolders.map(({ name }) => ({ place: join(place, name), depth: depth + 1 })));
  }
  return undefined;
}
