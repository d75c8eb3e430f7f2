/** What each worker thread runs. */
import type { MessagePort } from 'node:worker_threads';
import { OutputFiles } from '../io/output-files.js';
import { TextOutput } from '../io/text-output.js';
import { maximum } from '../parallel/team.js';
import type { Team } from '../parallel/team.js';
import { teamTask } from '../parallel/thread-task.js';
import { saveCheckpoint } from './checkpointing.js';
import type { Plan } from './plan.js';
import { Reporter } from './reporter.js';
import { Simulation } from './simulation.js';

export interface Job {
  readonly plan: Plan;
  readonly directory: string;
  /** Shared with the main thread, which sets it to ask for a stop after the present step. */
  readonly stopRequest: Int32Array;
  /** Takes the first worker's `Report`s. */
  readonly port?: MessagePort;
}

function evolve({ plan, directory, stopRequest, port }: Job, team: Team, files: OutputFiles | undefined): void {
  const { params } = plan.layout;
  const reporter = new Reporter(port);
  const simulation = new Simulation(plan, team, reporter, files && new TextOutput(files, params.commenttype));
  let savedSteps = plan.start.isResumed ? simulation.clock.steps : undefined;
  function checkpoint(): void {
    const { clock, hierarchy } = simulation;
    if (savedSteps === clock.steps) return;
    // The lengths that a checkpoint records must outlast a power cut too.
    files?.sync();
    const path = saveCheckpoint(hierarchy, directory, {
      clock,
      outputLengths: files?.lengths() ?? {},
      analysis: simulation.analysisState(),
    });
    reporter.announce(`Saved ${path}`);
    savedSteps = clock.steps;
  }

  if (!plan.start.isResumed) simulation.record();
  if (!plan.start.isResumed && params.checkpointinitial) checkpoint();
  try {
    reporter.reach(simulation.clock, true);
    while (simulation.clock.steps < params.Nt) {
      if (maximum(team, Atomics.load(stopRequest, 0)) > 0) return checkpoint();
      simulation.advance();
      simulation.record();
      const { steps } = simulation.clock;
      reporter.reach(simulation.clock, steps % params.Ninfo === 0);
      if (params.checkpoint && steps % params.Ncheckpoint === 0) checkpoint();
    }
  } finally {
    reporter.reach(simulation.clock, true);
  }
  if (params.checkpoint) checkpoint();
}

export default teamTask((job: Job, team) => {
  const { isResumed, checkpoint } = job.plan.start;
  const files =
    team.rank === 0 ? OutputFiles.resume(job.directory, (isResumed && checkpoint?.outputLengths) || {}) : undefined;
  try {
    evolve(job, team, files);
  } finally {
    files?.close();
  }
});
