/** What each worker thread runs. */
import type { MessagePort } from 'node:worker_threads';
import { Hdf5Output, savedCounts } from '../io/hdf5/hdf5-output.js';
import { OutputFiles } from '../io/output-files.js';
import { TextOutput } from '../io/text-output.js';
import { maximum } from '../parallel/team.js';
import type { Team } from '../parallel/team.js';
import { teamTask } from '../parallel/thread-task.js';
import { saveCheckpoint } from './checkpointing.js';
import type { Plan } from './plan.js';
import { Reporter } from './reporter.js';
import { Simulation } from './simulation.js';
import { firstVersionOf } from './start.js';

export interface Job {
  readonly plan: Plan;
  readonly directory: string;
  /** Shared with the main thread, which sets it to ask for a stop after the present step. */
  readonly stopRequest: Int32Array;
  /** Takes the first worker's `Report`s. */
  readonly port?: MessagePort;
}

/** Only the first worker has these. */
interface Outputs {
  readonly files?: OutputFiles;
  readonly hdf5?: Hdf5Output;
}

async function openOutputs({ plan: { start, layout }, directory }: Job): Promise<Outputs> {
  const resumed = start.isResumed ? start.checkpoint : undefined;
  const counts = savedCounts(resumed);
  // Files of a format that is no longer asked for are cut back too.
  const needsHdf5 = layout.params.outformat.includes('hdf5') || Object.keys(counts).length > 0;
  const hdf5 = needsHdf5 ? await Hdf5Output.load(directory, layout.params) : undefined;
  // Both kinds are checked before either is changed.
  const cutBack = hdf5?.prepareResume(counts);
  const files = OutputFiles.resume(directory, resumed?.outputLengths ?? {});
  cutBack?.();
  return { files, hdf5 };
}

function evolve({ plan, directory, stopRequest, port }: Job, team: Team, { files, hdf5 }: Outputs): void {
  const { params } = plan.layout;
  const reporter = new Reporter(port);
  const simulation = new Simulation(plan, team, reporter, files && new TextOutput(files, params.commenttype), hdf5);
  let savedSteps = plan.start.isResumed ? simulation.clock.steps : undefined;
  function checkpoint(): void {
    const { clock, hierarchy } = simulation;
    if (savedSteps === clock.steps || simulation.hasAbandonedStep) return;
    // The lengths that a checkpoint records must outlast a power cut too.
    files?.sync();
    hdf5?.sync();
    const path = saveCheckpoint(hierarchy, directory, {
      clock,
      outputLengths: files?.lengths() ?? {},
      analysis: {
        ...simulation.analysisState(),
        ...(hdf5 && { hdf5: hdf5.counts() }),
        firstVersion: firstVersionOf(plan.start.checkpoint),
      },
    });
    reporter.announce(`Saved ${path}`);
    savedSteps = clock.steps;
  }

  if (!plan.start.isResumed) simulation.record();
  if (!plan.start.isResumed && params.checkpointinitial) checkpoint();
  const reach = (isForced: boolean): void => reporter.reach(simulation.clock, simulation.hierarchy.work, isForced);
  try {
    reach(true);
    while (!simulation.outcome) {
      if (maximum(team, Atomics.load(stopRequest, 0)) > 0) return checkpoint();
      simulation.advance();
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
    outputs.hdf5?.close();
    outputs.files?.close();
  }
});
