/** What each worker thread runs. */
import type { MessagePort } from 'node:worker_threads';
import { Hdf5Output, savedCounts } from '../../io/hdf5/hdf5-output.js';
import { OutputFiles } from '../../io/output-files.js';
import { TextOutput } from '../../io/text-output.js';
import type { Team } from '../../parallel/team.js';
import { teamTask } from '../../parallel/thread-task.js';
import { saveCheckpoint } from '../restart/checkpointing.js';
import { clockAtCut } from '../restart/cut-steps.js';
import { LockGuard } from './lock-guard.js';
import type { Claim } from './lock-guard.js';
import type { Plan } from '../plan.js';
import { Reporter } from '../reporter.js';
import { Simulation } from '../simulation.js';
import { firstVersionOf } from '../restart/start.js';
import { StopRequests } from './stop-requests.js';
import type { StopConditions } from './stop-requests.js';

export interface Job extends StopConditions {
  readonly plan: Plan;
  readonly claim: Claim;
  /** Takes the first worker's `Report`s. */
  readonly port?: MessagePort;
}

/** Only the first worker has these. */
interface Outputs {
  readonly lock?: LockGuard;
  readonly files?: OutputFiles;
  readonly hdf5?: Hdf5Output;
}

async function openOutputs({ plan: { start, layout }, claim }: Job): Promise<Outputs> {
  const { directory } = claim;
  const lock = new LockGuard(claim);
  const resumed = start.isResumed ? start.checkpoint : undefined;
  const counts = savedCounts(resumed);
  // Files of a format that is no longer asked for are cut back too.
  const needsHdf5 = layout.params.outformat.includes('hdf5') || Object.keys(counts).length > 0;
  const hdf5 = needsHdf5 ? await Hdf5Output.load(directory, layout.params, lock.require) : undefined;
  // Both kinds are checked before either is changed.
  const cutBack = hdf5?.prepareResume(counts);
  const files = OutputFiles.resume(directory, resumed?.outputLengths ?? {}, lock.require);
  cutBack?.();
  return { lock, files, hdf5 };
}

const lateStart =
  'warning: --walltime ran out while the run was starting. It does a little work first, so that a chain of jobs gets somewhere. Allow more time.';

function evolve(job: Job, team: Team, { lock, files, hdf5 }: Outputs): void {
  const { plan } = job;
  const { params } = plan.layout;
  const reporter = new Reporter(job.port);
  const requireLock = (): void => lock?.require();
  const stops = new StopRequests(team, job, requireLock);
  const text = files && new TextOutput(files, params.commenttype);
  const duringInitialSolve = (): void => stops.duringInitialSolve();
  const simulation = new Simulation(plan, team, reporter, { text, hdf5, duringInitialSolve });
  const { hierarchy } = simulation;
  let workWhenSaved = plan.start.isResumed ? 0 : undefined;
  function checkpoint(): void {
    if (workWhenSaved === hierarchy.work) return;
    const { clock, cutStep } = simulation;
    // The lengths that a checkpoint records must outlast a power cut too.
    files?.sync();
    hdf5?.sync();
    const progression = {
      clock: cutStep ? clockAtCut(cutStep) : clock,
      unfinishedStep: cutStep,
      outputLengths: files?.lengths() ?? {},
      analysis: {
        ...simulation.analysisState(),
        ...(hdf5 && { hdf5: hdf5.counts() }),
        firstVersion: firstVersionOf(plan.start.checkpoint),
      },
    };
    const path = saveCheckpoint(hierarchy, job.claim.directory, progression, requireLock);
    reporter.announce(`Saved ${path}`);
    workWhenSaved = hierarchy.work;
  }

  if (!plan.start.isResumed) simulation.record();
  if (!plan.start.isResumed && params.checkpointinitial) checkpoint();
  if (stops.isOutOfTime && !simulation.outcome) reporter.warn(lateStart);
  const reach = (isForced: boolean): void => reporter.reach(simulation.position, hierarchy.work, isForced);
  function isToStopAt(time: number): boolean {
    reporter.reach({ steps: simulation.clock.steps, time }, hierarchy.work, false);
    return stops.withinStep(hierarchy.work);
  }
  try {
    reach(true);
    while (!simulation.outcome) {
      if (simulation.cutStep || stops.betweenSteps(hierarchy.work)) return checkpoint();
      simulation.advance(isToStopAt);
      if (simulation.cutStep) continue;
      simulation.record();
      const { steps } = simulation.clock;
      reach(steps % params.Ninfo === 0);
      if (params.checkpoint && steps % params.Ncheckpoint === 0) checkpoint();
    }
  } finally {
    reach(true);
  }
  if (params.checkpoint) checkpoint();
  simulation.conclude();
  reporter.conclude(simulation.outcome);
}

export default teamTask(async (job: Job, team) => {
  const outputs = team.rank === 0 ? await openOutputs(job) : {};
  try {
    evolve(job, team, outputs);
  } finally {
    // That deletes working files, which may by now be a successor's.
    if (outputs.lock?.isHeld) outputs.hdf5?.close();
    outputs.files?.close();
  }
});
