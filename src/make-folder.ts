import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { systemCode } from './failure.js';

function makeLast(path: string, mode?: number): void {
  try {
    mkdirSync(path, { mode });
  } catch (error) {
    // Some file systems refuse the writing before they look whether the folder is there.
    const status = statSync(path, { throwIfNoEntry: false });
    // A folder that another process has moved away since is no fault.
    const wasThere = status ? status.isDirectory() : systemCode(error) === 'EEXIST';
    if (!wasThere) throw error;
  }
}

/**
 * Makes a folder and its parents, unless they exist. Node's own `recursive` option would hide the cause of a failure:
 * it reports a read-only file system or a used-up quota as ENOENT.
 */
export function makeFolder(path: string, mode?: number): void {
  try {
    makeLast(path, mode);
  } catch (error) {
    if (systemCode(error) !== 'ENOENT' || dirname(path) === path) throw error;
    makeFolder(dirname(path), mode);
    makeLast(path, mode);
  }
}
