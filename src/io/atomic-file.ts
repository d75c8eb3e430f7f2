import { closeSync, openSync, renameSync, unlinkSync, writeFileSync } from 'node:fs';
import { uniqueWord } from '../unique-word.js';
import { bestEffort } from './best-effort.js';
import { flushFile } from './flush.js';
import { writeFailure } from './write-failure.js';

/** Replaces a file so that a reader, or a crash, finds the old contents or the new and never a part. */
export function writeFileAtomically(path: string, data: string | Uint8Array): void {
  const temporary = `${path}.${uniqueWord()}.tmp`;
  try {
    const descriptor = openSync(temporary, 'wx');
    try {
      writeFileSync(descriptor, data);
      flushFile(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    bestEffort(() => unlinkSync(temporary));
    throw writeFailure(path, error);
  }
}
