/**
 * When several ranks are given the same command in the same folder, picks one to do it, by a lock in a hidden folder.
 */
import { createHash } from 'node:crypto';
import { mkdirSync, rmdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { bestEffort } from '../io/best-effort.js';
import { tryLock } from '../io/directory-lock.js';
import type { LockAttempt } from '../io/directory-lock.js';

/** Even a quick command keeps its claim this long, or a rank that starts a little later would repeat it. */
const leastMilliseconds = 2000;
/** These differ from one launch to the next, so a lock left by a killed job cannot block a later one. */
const launchVariables = ['SLURM_JOB_ID', 'SLURM_STEP_ID', 'SLURM_RESTART_COUNT', 'PBS_JOBID', 'PMIX_NAMESPACE'];

/** Claims the command until this process exits, and returns undefined. If another has it, returns who that is. */
export function claimCommand(args: readonly string[]): string | undefined {
  const launchName = launchVariables.map((name) => process.env[name]);
  const key = createHash('sha256').update(JSON.stringify([args, launchName]));
  const folder = resolve(`.ollinaxis-${key.digest('hex').slice(0, 16)}`);
  let attempt: LockAttempt | undefined = 'changed';
  while (attempt === 'changed') {
    attempt = bestEffort(() => {
      mkdirSync(folder, { recursive: true });
      return tryLock(folder);
    });
  }
  // Where no lock can be made, the work is done anyway: each run still locks its own directory.
  if (attempt === undefined) return undefined;
  if ('description' in attempt) return attempt.description;
  const lock = attempt;
  setTimeout(() => undefined, leastMilliseconds);
  process.once('exit', () => {
    lock.release();
    bestEffort(() => rmdirSync(folder));
  });
  return undefined;
}
