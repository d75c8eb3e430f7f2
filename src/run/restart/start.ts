/** Where a run starts: from its initial data, from `checkpointfile`, or from where it last got to. */
import { Failure } from '../../failure.js';
import type { Checkpoint, UnfinishedStep } from '../../io/checkpoint/checkpoint.js';
import { newestCheckpoint, openCheckpoint } from '../../io/checkpoint/open.js';
import type { InputProblems } from '../../params/input-problems.js';
import type { Params } from '../../params/core.js';
import { printable } from '../../params/wording.js';
import { givesSameResults, version } from '../installation.js';

export interface Start {
  readonly checkpoint?: Checkpoint;
  /** Whether the run goes on in its own directory, with its own count of steps. */
  readonly isResumed: boolean;
  /** That of the checkpoint, if the run is to finish it. */
  readonly unfinishedStep?: UnfinishedStep;
  /** Newer checkpoints in that directory which cannot be used. */
  readonly rejected: readonly string[];
  readonly warnings: readonly string[];
}

const afresh: Start = { isResumed: false, rejected: [], warnings: [] };

/** The release that made the initial data. Checkpoints hand it on as `firstVersion`. */
export function firstVersionOf(checkpoint: Checkpoint | undefined): string {
  if (checkpoint?.writtenBy !== 'ollinaxis') return version;
  const { firstVersion } = checkpoint.analysis;
  return typeof firstVersion === 'string' ? firstVersion : checkpoint.version;
}

function versionWarnings(checkpoint: Checkpoint): string[] {
  const first = firstVersionOf(checkpoint);
  if (givesSameResults(first)) return [];
  const consequence = 'so the results may not be exactly those of either. See docs/upgrading.md.';
  return [printable(`note: version ${first} began this run and version ${version} goes on with it, ${consequence}`)];
}

function resumedStart({ directory }: Params, problems: InputProblems): Start | undefined {
  const { checkpoint, rejected } = newestCheckpoint(directory);
  if (!checkpoint) {
    for (const { reason } of rejected) problems.error('directory', reason);
    if (rejected.length === 0) return undefined;
    problems.error('directory', `no checkpoint in ${directory} can be resumed. To start again, run without --resume.`);
    return afresh;
  }
  const warnings = [
    ...rejected.map(({ reason }) => `warning: falling back to an earlier checkpoint. ${reason}`),
    `note: resuming from ${checkpoint.path}, ${checkpoint.unfinishedStep ? 'within' : 'at'} step ${checkpoint.clock.steps}.`,
    ...versionWarnings(checkpoint),
  ];
  return { checkpoint, isResumed: true, rejected: rejected.map(({ path }) => path), warnings: warnings.map(printable) };
}

export function findStart(params: Params, wantsResume: boolean, problems: InputProblems): Start {
  const resumed = wantsResume && problems.isValid('directory') ? resumedStart(params, problems) : undefined;
  if (resumed) return resumed;
  const warnings = wantsResume
    ? ['note: there is no checkpoint to resume yet, so the run starts from the beginning.']
    : [];
  if (params.idata !== 'checkpoint' || !problems.isValid('checkpointfile')) return { ...afresh, warnings };
  try {
    const checkpoint = openCheckpoint(params.checkpointfile);
    return { ...afresh, warnings: [...warnings, ...versionWarnings(checkpoint)], checkpoint };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    problems.error('checkpointfile', error.message);
    return afresh;
  }
}
