/** Makes the output directory ready for a run. */
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { setupFileName, setupFileText } from '../autosetup/text.js';
import { writeFileAtomically } from '../io/atomic-file.js';
import { setAside } from '../io/checkpoint/open.js';
import { claimOutputDirectory } from '../io/output-directory.js';
import type { ClaimedDirectory } from '../io/output-directory.js';
import { isOrHolds, physicalPath } from '../io/physical-path.js';
import { recordName } from './run-record.js';
import type { Setup } from './setup.js';
import type { Start } from './restart/start.js';

/** A resumed run keeps the copies of earlier submissions that differ, under numbered names. */
function keepCopy(path: string, bytes: Uint8Array): void {
  if (existsSync(path)) {
    if (readFileSync(path).equals(bytes)) return;
    let number = 1;
    while (existsSync(`${path}.${number}`)) number++;
    renameSync(path, `${path}.${number}`);
  }
  writeFileAtomically(path, bytes);
}

/** The parameter file, and what `autosetup` made of it. A resumed run keeps the latter as it began. */
function copyParameterFiles(directory: string, { request: { source }, automatic, registry, start }: Setup): void {
  const name = basename(source.name);
  const isTaken = name === recordName || (automatic && name === setupFileName);
  keepCopy(join(directory, isTaken ? `${name}.par` : name), source.bytes);
  if (automatic && !start.isResumed)
    keepCopy(join(directory, setupFileName), new TextEncoder().encode(setupFileText(registry.table, automatic)));
}

export interface RunDirectory extends ClaimedDirectory {
  /** With its checkpoint where it is now, since it may have been moved aside with the earlier output. */
  readonly start: Start;
}

export function openRunDirectory(setup: Setup, onRemark: (line: string) => void): RunDirectory {
  const { params, request, start } = setup;
  const before = start.checkpoint && { ...start.checkpoint, path: physicalPath(start.checkpoint.path) };
  const wasInside = before && isOrHolds(physicalPath(params.directory), before.path);
  const claim = claimOutputDirectory(params.directory, request.path, { inPlace: start.isResumed });
  try {
    if (claim.movedTo) onRemark(`note: the earlier output was moved to ${claim.movedTo}`);
    for (const path of start.rejected) onRemark(`note: the unusable checkpoint is kept as ${setAside(path)}`);
    copyParameterFiles(claim.path, setup);
  } catch (error) {
    claim.release();
    throw error;
  }
  const checkpoint =
    wasInside && claim.movedTo ? { ...before, path: join(claim.movedTo, relative(claim.path, before.path)) } : before;
  return { ...claim, start: { ...start, checkpoint } };
}
