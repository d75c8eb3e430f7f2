import { accessSync, constants } from 'node:fs';
import { resolve } from 'node:path';
import { Failure, messageOf, systemCode } from '../failure.js';
import { withAncestors } from './physical-path.js';

const noPermission = 'permission was denied. Change the permissions, or choose another output directory.';
const fileInTheWay = 'a file stands where a folder must be. Rename that file, or choose another output directory.';

const causesAndRemedies: Partial<Record<string, string>> = {
  ENOSPC: 'the disk is full. Free some space, write less output, or choose an output directory on another disk.',
  EDQUOT: 'the disk quota is used up. Free some space, write less output, or ask for a larger quota.',
  EFBIG: 'it reached the file-size limit. Raise the limit (ulimit -f), or write less output.',
  EMFILE: 'too many files are open. Raise the limit (ulimit -n).',
  EROFS: 'the file system is read-only. Choose an output directory on another one.',
  ENOENT: 'it or its folder has gone. Leave the output directory in place until the run ends.',
  EEXIST: fileInTheWay,
  ENOTDIR: fileInTheWay,
  EACCES: noPermission,
  EPERM: noPermission,
};

/** Turns the error of a failed write to `path` into its cause and remedy. */
export function writeFailure(path: string, error: unknown): Failure {
  const explanation =
    causesAndRemedies[systemCode(error) ?? ''] ??
    `${messageOf(error)}. Check the file system, or choose another output directory.`;
  return new Failure('output', `Cannot write "${path}": ${explanation}`);
}

/** The failure that writing in the folder would give, as far as permissions tell. The folder need not exist yet. */
export function foreseenWriteFailure(folder: string): Failure | undefined {
  for (const place of withAncestors(resolve(folder))) {
    try {
      accessSync(place, constants.W_OK);
      return undefined;
    } catch (error) {
      if (systemCode(error) !== 'ENOENT') return writeFailure(folder, error);
    }
  }
  return undefined;
}
