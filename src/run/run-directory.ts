/** Makes the output directory ready for a run. */
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { writeFileAtomically } from '../io/atomic-file.js';
import { setAside } from '../io/checkpoint/open.js';
import { claimOutputDirectory } from '../io/output-directory.js';
import type { ClaimedDirectory } from '../io/output-directory.js';
import { isOrHolds, physicalPath } from '../io/physical-path.js';
import type { ParameterSource } from '../params/source.js';
import { recordName } from './run-record.js';
import type { Setup } from './setup.js';
import type { Start } from './restart/start.js';

/** A resumed run keeps the copies of earlier submissions that differ, under numbered names. */
function copyParameterFile(directory: string, { name, bytes }: ParameterSource): void {
  const path = join(directory, basename(name) === recordName ? `${recordName}.par` : basename(name));
  if (existsSync(path)) {
    if (readFileSync(path).equals(bytes)) return;
    let number = 1;
    while (existsSync(`${path}.${number}`)) number++;
    renameSync(path, `${path}.${number}`);
  }
  writeFileAtomically(path, bytes);
}

export interface RunDirectory extends ClaimedDirectory {
  /** With its checkpoint where it is now, since it may have been moved aside with the earlier output. */
  readonly start: Start;
}

export function openRunDirectory({ params, request, start }: Setup, onRemark: (line: string) => void): RunDirectory {
  const before = start.checkpoint && { ...start.checkpoint, path: physicalPath(start.checkpoint.path) };
  const wasInside = before && isOrHolds(physicalPath(params.directory), before.path);
  const claim = claimOutputDirectory(params.directory, request.path, { inPlace: start.isResumed });
  try {
    if (claim.movedTo) onRemark(`note: the earlier output was moved to ${claim.movedTo}`);
    for (const path of start.rejected) onRemark(`note: the unusable checkpoint is kept as ${setAside(path)}`);
    copyParameterFile(claim.path, request.source);
  } catch (error) {
    claim.release();
    throw error;
  }
  const checkpoint =
    wasInside && claim.movedTo ? { ...before, path: join(claim.movedTo, relative(claim.path, before.path)) } : before;
  return { ...claim, start: { ...start, checkpoint } };
}
