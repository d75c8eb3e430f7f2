/** Where the kernel cache is, whether it can be trusted, and what to tell the user when it cannot be used. */
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { Failure, messageOf, systemCode } from '../failure.js';
import { makeFolder } from '../make-folder.js';

export const digest = (data: string | Uint8Array): string =>
  createHash('sha256').update(data).digest('hex').slice(0, 32);

const moveIt = 'set OLLINAXIS_CACHE to a folder';
const othersMayWrite = 0o022;
/** The mode bit of a folder that is meant for everyone, such as /tmp. */
const sticky = 0o1000;

/** Each message is a clause, with the cause and then the remedy, for the caller to put in a sentence. */
const obstacle = (cause: string, remedy: string): Failure => new Failure('input', `${cause}; ${remedy}`);

const shellWord = (text: string): string => (/^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

function homeFolder(): string {
  try {
    return homedir();
  } catch {
    // The system does not know this user, as in many containers.
    return '';
  }
}

function chosenCache(): string | undefined {
  const { OLLINAXIS_CACHE: chosen, XDG_CACHE_HOME: caches } = process.env;
  if (chosen) return resolve(chosen);
  return caches && isAbsolute(caches) ? join(caches, 'ollinaxis') : undefined;
}

function cachePath(): string {
  const chosen = chosenCache();
  if (chosen) return chosen;
  const home = homeFolder();
  if (!isAbsolute(home)) throw obstacle('there is no home folder to hold the kernel cache', `${moveIt} of your own`);
  return join(home, '.cache', 'ollinaxis');
}

function refusedPermission(cache: string): Failure {
  if (!existsSync(cache))
    return obstacle(`you have no permission to make the kernel cache ${cache}`, `${moveIt} of your own`);
  if (statSync(cache).uid !== process.getuid?.())
    return obstacle(
      `the kernel cache ${cache} belongs to another user, and you may not add to it`,
      `${moveIt} of your own`,
    );
  return obstacle(
    `you have no permission to write to the kernel cache ${cache}`,
    `run chmod -R u+rwX ${shellWord(cache)}, or ${moveIt} that you can write to`,
  );
}

/** Turns the error of a system call in the cache into its cause and remedy. Other errors are left as they are. */
export function cacheFailure(error: unknown): unknown {
  const code = systemCode(error);
  if (!code?.startsWith('E') || code.startsWith('ERR_')) return error;
  const cache = cachePath();
  const subject = `the kernel cache ${cache}`;
  if (!chosenCache() && !existsSync(homeFolder()))
    return obstacle(
      `the home folder ${homeFolder()}, which would hold the kernel cache, does not exist`,
      `${moveIt} of your own`,
    );
  switch (code) {
    case 'EROFS':
      return obstacle(`${subject} is on a read-only file system, and lacks this run's code`, `${moveIt} on another`);
    case 'ENOSPC':
      return obstacle(`the disk of ${subject} is full`, `free some space, or ${moveIt} on another disk`);
    case 'EDQUOT':
      return obstacle(`the disk quota for ${subject} is used up`, `free some space, or ${moveIt} on another disk`);
    case 'EACCES':
    case 'EPERM':
      return refusedPermission(cache);
    case 'EEXIST':
    case 'ENOTDIR':
      return obstacle(`a file is in the way of ${subject}`, `rename that file, or ${moveIt} elsewhere`);
    default:
      return obstacle(`${subject} cannot be used (${messageOf(error)})`, `${moveIt} elsewhere`);
  }
}

/** Makes the folder, and refuses it if anyone but the user or root can write there, since its code gets run. */
function makeTrusted(path: string, cache: string): void {
  makeFolder(path, 0o700);
  if (!process.getuid) return;
  const { uid, mode } = statSync(path);
  const isMine = uid === process.getuid();
  if (!isMine && uid !== 0) throw obstacle(`the kernel cache ${path} belongs to another user`, `${moveIt} of your own`);
  if (!(mode & othersMayWrite)) return;
  const mend = isMine && !(mode & sticky) ? `run chmod -R go-w ${shellWord(cache)}, or ` : '';
  throw obstacle(`others can write to the kernel cache ${path}`, `${mend}${moveIt} that only you can write to`);
}

/** The path of a folder in the cache, which is made if it is missing. */
export function cacheFolder(name: string): string {
  const cache = cachePath();
  const folder = join(cache, name);
  makeTrusted(cache, cache);
  makeTrusted(folder, cache);
  return folder;
}

/** Refuses a file system that is mounted noexec. There a file may not be run even though its mode allows it. */
export function refuseNoexec(path: string): void {
  const { uid, mode } = statSync(path);
  const mayRun = uid === process.getuid?.() ? 0o100 : 0o001;
  if (!(mode & mayRun)) return;
  try {
    accessSync(path, constants.X_OK);
  } catch (error) {
    if (systemCode(error) !== 'EACCES') throw error;
    throw obstacle(
      `the kernel cache ${cachePath()} is on a file system that is mounted noexec`,
      `${moveIt} on one that lets programs run`,
    );
  }
}
