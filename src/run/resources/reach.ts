/** Warns of a run that may take too long or fill the disk, and refuses one that certainly would. */
import type { InputProblems } from '../../params/input-problems.js';
import { nominalStep } from '../../params/run-length.js';
import { brief } from '../../params/wording.js';
import { culpritOf, lengthName } from './blame.js';
import type { Suspect } from './blame.js';
import { runSeconds } from './duration.js';
import type { FreeSpace } from './machine.js';
import { checkpointFiles, outputBytes } from './output-size.js';
import { countText, day, durationText, sizeText, year } from './units.js';
import { firstStepsOf, stepsOf } from './workload.js';
import type { Workload } from './workload.js';

/** A run of this many steps is taken to mean "run until I stop it". */
const endlessSteps = 1e6;
/** Even such a run needs room for this many steps, unless `stopwhen` or a wall time may end it sooner. */
const leastEndlessSteps = 1e4;
/** If dt is below this share of the wider spacing, many steps may be a mistake in dt, and not a wish for a long run. */
const leastUsualDtfac = 0.01;

/** The factor by which the estimate of the output may be wrong. */
const sizeMargin = 1.1;

const longRun = 14 * day;
/** These lie so far beyond any run that the error of the estimate does not matter. */
const absurdRun = 10 * year;
const absurdCrossing = 30 * day;

/** Whether the user has said what ends the run before its last step. */
const hasEarlierEnd = ({ params }: Workload, hasWalltime: boolean): boolean =>
  hasWalltime || params.stopwhen.length > 0;

/** Whether the run may well be meant never to reach its last step. */
function isOpenEnded(work: Workload, hasWalltime: boolean): boolean {
  const { params, lastStep } = work;
  const usualStep = leastUsualDtfac * Math.max(params.dr0, params.dz0);
  const shrinking = lengthName(params) === 'tfinal' ? Math.min(1, nominalStep(params) / usualStep) : 1;
  return hasEarlierEnd(work, hasWalltime) || lastStep * shrinking >= endlessSteps;
}

const blaming = ({ params }: Workload, { name }: Suspect): string => `with ${name} = ${params[name]},`;

function stepsText(work: Workload): string {
  const steps = stepsOf(work);
  return `${countText(steps, 6)} ${steps === 1 ? 'step' : 'steps'} of ${brief(nominalStep(work.params), 3)}`;
}

/** The steps in which light crosses one cell of the base grid. A run that is stopped sooner has shown nothing. */
const firstCrossing = (work: Workload): Workload => firstStepsOf(work, Math.ceil(1 / work.params.dtfac));

/** Returns whether the run is refused. */
function checkTime(work: Workload, hasWalltime: boolean, problems: InputProblems): boolean {
  const seconds = runSeconds(work);
  if (seconds <= longRun) return false;
  const crossing = firstCrossing(work);
  if (runSeconds(crossing) > absurdCrossing) {
    const culprit = culpritOf(work, (trial) => runSeconds(firstCrossing(trial)));
    const problem = `the first ${stepsText(crossing)} alone would take about ${durationText(runSeconds(crossing))}`;
    problems.error(culprit.name, `${blaming(work, culprit)} ${problem}. ${culprit.remedy}.`);
    return true;
  }
  const culprit = culpritOf(work, runSeconds);
  const message = `${blaming(work, culprit)} the run's ${stepsText(work)} would take about ${durationText(seconds)}. ${culprit.remedy}.`;
  if (seconds > absurdRun && !isOpenEnded(work, hasWalltime)) {
    problems.error(culprit.name, message);
    return true;
  }
  const isMeant = hasEarlierEnd(work, hasWalltime) && culprit.name === lengthName(work.params);
  if (!isMeant) problems.warning(culprit.name, message);
  return false;
}

/** Something that a disk can run out of: bytes, or files. */
interface DiskResource {
  readonly free: number;
  readonly needOf: (work: Workload) => number;
  readonly text: (amount: number) => string;
}

/** Returns whether it gave a warning or an error. */
function checkDiskResource(
  work: Workload,
  resource: DiskResource,
  hasWalltime: boolean,
  problems: InputProblems,
): boolean {
  const { free, needOf, text } = resource;
  const need = needOf(work);
  if (need * sizeMargin <= free) return false;
  // Moving boxes may merge, and then write less.
  const leastOf = (part: Workload): number =>
    needOf({ ...part, grids: part.grids.filter(({ isMoving }) => !isMoving) });
  const room = `and the disk of ${work.params.directory} has room for ${text(free)}`;
  const elsewhere = 'or set directory to a disk with more room';

  const initialOf = (whole: Workload): number => leastOf(firstStepsOf(whole, 0));
  if (initialOf(work) > sizeMargin * free) {
    const culprit = culpritOf(work, initialOf);
    // The length of the run cannot be to blame for what is written at its start.
    const hasNoCulprit = culprit.name === lengthName(work.params);
    const problem = `the output at the start alone comes to ${text(needOf(firstStepsOf(work, 0)))}, ${room}.`;
    if (hasNoCulprit) problems.error('directory', `${problem} Free some space, ${elsewhere}.`);
    else problems.error(culprit.name, `${blaming(work, culprit)} ${problem} ${culprit.remedy}, ${elsewhere}.`);
    return true;
  }

  const culprit = culpritOf(work, needOf);
  const problem = `${blaming(work, culprit)} the output${work.isResumed ? ' still to be written' : ''} comes to ${text(need)}, ${room}.`;
  const remedy = `${culprit.remedy}, ${elsewhere}.`;
  const intended = isOpenEnded(work, hasWalltime) ? firstStepsOf(work, leastEndlessSteps) : work;
  if (leastOf(intended) > sizeMargin * free && !hasEarlierEnd(work, hasWalltime)) {
    problems.error(
      culprit.name,
      `${problem} ${remedy} If the run is meant to be cut short, give stopwhen, or --walltime on the command line.`,
    );
    return true;
  }
  const share = (free - initialOf(work)) / (need - initialOf(work));
  const when =
    share > 0 && share < 1
      ? `would be full after about ${countText(Math.ceil(share * stepsOf(work)))} steps`
      : 'may fill up';
  problems.warning(culprit.name, `${problem} It ${when}. ${remedy}`);
  return true;
}

export function checkReach(work: Workload, free: FreeSpace, hasWalltime: boolean, problems: InputProblems): void {
  // A run that takes far too long also writes too much. Report only the first.
  if (checkTime(work, hasWalltime, problems)) return;
  const bytes = { free: free.bytes, needOf: outputBytes, text: sizeText };
  const files = { free: free.files, needOf: checkpointFiles, text: (count: number) => `${countText(count)} files` };
  if (!checkDiskResource(work, bytes, hasWalltime, problems)) checkDiskResource(work, files, hasWalltime, problems);
}
