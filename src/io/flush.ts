import { closeSync, fsyncSync, openSync } from 'node:fs';
import { systemCode } from '../failure.js';

/** Waits until the file's data is on disk, on file systems that can promise it. */
export function flushFile(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(systemCode(error) ?? '')) throw error;
  }
}

/** A new file survives a power cut only once the folder's entry for it is on disk too. */
export function flushDirectory(path: string): void {
  const descriptor = openSync(path, 'r');
  try {
    flushFile(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
