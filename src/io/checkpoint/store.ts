/** Adds checkpoints to an output directory and removes them, by renaming, so that none is ever seen incomplete. */
import { lstatSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { uniqueWord } from '../../unique-word.js';
import { bestEffort } from '../best-effort.js';
import { flushDirectory } from '../flush.js';
import { writeFailure } from '../write-failure.js';
import type { Clock } from './checkpoint.js';
import { readManifest } from './manifest.js';
import { checkpointName, checkpointNamesIn, decimalsFor, timeInName } from './names.js';

const HIDDEN_PREFIX = '.checkpoint-partial-';

/** A place for a checkpoint that is being written or deleted. */
export function hiddenPath(directory: string): string {
  return join(directory, HIDDEN_PREFIX + uniqueWord());
}

export function removeTree(path: string): void {
  bestEffort(() => rmSync(path, { recursive: true, force: true }));
}

/** Removes the partial checkpoints of a killed run. None can be in use, since the lock admits only one run. */
export function removeLeftovers(directory: string): void {
  for (const name of readdirSync(directory)) if (name.startsWith(HIDDEN_PREFIX)) removeTree(join(directory, name));
}

/** The clock of a checkpoint that ollinaxis wrote. Undefined if its manifest is missing or damaged. */
export function clockOf(path: string): Clock | undefined {
  return bestEffort(() => readManifest(path).header.clock);
}

/**
 * Gives a finished draft its name, and returns the path once that is on disk. It takes the shortest name that is free,
 * or replaces an earlier checkpoint of the same moment.
 */
export function publish(draft: string, { time, steps }: Clock, timeStep: number): string {
  const directory = dirname(draft);
  let superseded: string | undefined;
  let path: string;
  for (let decimals = decimalsFor(time, timeStep); ; decimals++) {
    path = join(directory, checkpointName(time, decimals));
    if (isFree(path)) break;
    const other = clockOf(path);
    if (other?.time === time && other.steps === steps) superseded ??= path;
  }
  renameDurably(draft, path);
  if (superseded === undefined) return path;

  // A directory cannot be replaced in one step. The new one got a longer name first, so one of them always exists.
  discard(superseded);
  renameDurably(path, superseded);
  return superseded;
}

/** Removes all but the newest `keep` checkpoints, and never `latest`. One that cannot be removed is tried next time. */
export function prune(latest: string, keep: number): void {
  if (keep === 0) return;
  const directory = dirname(latest);
  const ours = (bestEffort(() => checkpointNamesIn(directory)) ?? []).flatMap((name) => {
    const path = join(directory, name);
    // A name such as checkpoint_t=1.0000.saved is the user's own copy.
    const clock = timeInName(name) === undefined ? undefined : clockOf(path);
    return clock ? [{ path, ...clock }] : [];
  });
  ours.sort((a, b) => b.steps - a.steps || b.time - a.time);
  for (const { path } of ours.slice(keep)) if (path !== latest) bestEffort(() => discard(path));
}

/** Renames a rejected checkpoint, so that it is kept but no longer found. Returns its new path. */
export function setAside(path: string): string {
  const placeFor = (copy: number): string =>
    join(dirname(path), `unusable-${copy === 1 ? '' : `${copy}-`}${basename(path)}`);
  try {
    let copy = 1;
    while (!isFree(placeFor(copy))) copy++;
    renameDurably(path, placeFor(copy));
    return placeFor(copy);
  } catch (error) {
    throw writeFailure(path, error);
  }
}

function discard(path: string): void {
  const hidden = hiddenPath(dirname(path));
  renameDurably(path, hidden);
  removeTree(hidden);
}

function renameDurably(from: string, to: string): void {
  renameSync(from, to);
  flushDirectory(dirname(to));
}

function isFree(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) === undefined;
}
