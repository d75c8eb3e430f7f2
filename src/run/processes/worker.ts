/** What each worker thread runs. */
import { pluginsInUse } from '../../plugins/load.js';
import { mainLoop } from '../main-loop.js';
import type { AllParams } from '../../modules.js';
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
import { gatherTiming } from '../timing.js';
import { timed, withTimers } from '../../timers.js';
import { StopRequests } from './stop-requests.js';
import type { StopConditions } from './stop-requests.js';

export interface Job extends StopConditions {
  readonly plan: Plan;
  readonly claim: Claim;
  readonly hasTimers?: boolean;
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
  const params = layout.params as AllParams;
  const lock = new LockGuard(claim);
  const resumed = start.isResumed ? start.checkpoint : undefined;
  const counts = savedCounts(resumed);
  // Files of a format that is no longer asked for are cut back too.
  const needsHdf5 = params.outformat.includes('hdf5') || Object.keys(counts).length > 0;
  const hdf5 = needsHdf5 ? await Hdf5Output.load(directory, params, lock.require) : undefined;
  // Both kinds are checked before either is changed.
  const cutBack = hdf5?.prepareResume(counts);
  const files = OutputFiles.resume(directory, resumed?.outputLengths ?? {}, lock.require);
  cutBack?.();
  return { lock, files, hdf5 };
}

const lateStart =
  'warning: --walltime ran out while the run was starting. It does a little work first, so that a chain of jobs gets somewhere. Allow more time.';

/** Gives the function that saves a checkpoint, unless nothing has happened since the last. */
function checkpointer(
  job: Job,
  simulation: Simulation,
  reporter: Reporter,
  { lock, files, hdf5 }: Outputs,
): () => void {
  const { hierarchy } = simulation;
  const { start, plugins, layout } = job.plan;
  const used = pluginsInUse(plugins, layout.params);
  const provenance = { firstVersion: firstVersionOf(start.checkpoint), ...(used && { plugins: used }) };
  let workWhenSaved = start.isResumed ? 0 : undefined;
  return () => {
    if (workWhenSaved === hierarchy.work) return;
    const { clock, cutStep } = simulation;
    // The lengths that a checkpoint records must outlast a power cut too.
    files?.sync();
    hdf5?.sync();
    const progression = {
      clock: cutStep ? clockAtCut(cutStep) : clock,
      unfinishedStep: cutStep,
      outputLengths: files?.lengths() ?? {},
      analysis: { ...simulation.analysisState(), ...(hdf5 && { hdf5: hdf5.counts() }), ...provenance },
    };
    const path = saveCheckpoint(hierarchy, job.claim.directory, progression, () => lock?.require());
    reporter.announce(`Saved ${path}`);
    workWhenSaved = hierarchy.work;
  };
}

function evolve(job: Job, team: Team, reporter: Reporter, outputs: Outputs): Simulation {
  const { plan } = job;
  const { params } = plan.layout;
  const stops = new StopRequests(team, job, () => outputs.lock?.require());
  const surroundings = {
    text: outputs.files && new TextOutput(outputs.files, params.commenttype),
    hdf5: outputs.hdf5,
    duringInitialSolve: () => stops.duringInitialSolve(),
  };
  const simulation = timed('initial data', () => new Simulation(plan, team, reporter, surroundings));
  const save = checkpointer(job, simulation, reporter, outputs);
  const checkpoint = (): void => timed('checkpoints', save);
  if (!plan.start.isResumed) simulation.record();
  if (!plan.start.isResumed && params.checkpointinitial) checkpoint();
  if (stops.isOutOfTime && !simulation.outcome) reporter.warn(lateStart);
  mainLoop(simulation, stops, reporter, checkpoint);
  return simulation;
}

function evolveWithTimers(job: Job, team: Team, reporter: Reporter, outputs: Outputs): void {
  const { result: simulation, seconds } = withTimers(() => evolve(job, team, reporter, outputs));
  const timing = gatherTiming(team, seconds, simulation.callbackModules);
  if (timing) reporter.sendTiming(timing);
}

export default teamTask(async (job: Job, team) => {
  const outputs = team.rank === 0 ? await openOutputs(job) : {};
  const reporter = new Reporter(job.port);
  try {
    (job.hasTimers ? evolveWithTimers : evolve)(job, team, reporter, outputs);
  } finally {
    reporter.sendResults();
    // That deletes working files, which may by now be a successor's.
    if (outputs.lock?.isHeld) outputs.hdf5?.close();
    outputs.files?.close();
  }
});
