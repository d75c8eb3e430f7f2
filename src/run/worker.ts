/** What each worker thread runs. */
import type { MessagePort } from 'node:worker_threads';
import { OutputFiles } from '../io/output-files.js';
import { TextOutput } from '../io/text-output.js';
import { maximum } from '../parallel/team.js';
import type { Team } from '../parallel/team.js';
import { teamTask } from '../parallel/thread-task.js';
import type { Plan } from './plan.js';
import { Simulation } from './simulation.js';

export interface Job {
  readonly plan: Plan;
  readonly directory: string;
  /** Shared with the main thread, which sets it to ask for a stop after the present step. */
  readonly stopRequest: Int32Array;
  /** Takes the first worker's `Position`s. */
  readonly port?: MessagePort;
}

export interface Position {
  readonly steps: number;
  readonly time: number;
  /** Since the first step began. */
  readonly seconds: number;
}

const secondsBetweenReports = 0.2;

function evolve({ plan, directory, stopRequest, port }: Job, team: Team): void {
  const { Nt, Ninfo, commenttype } = plan.layout.params;
  const files = team.rank === 0 ? new OutputFiles(directory) : undefined;
  const simulation = new Simulation(plan, team, files && new TextOutput(files, commenttype));
  simulation.record();

  const start = performance.now();
  let reported: Position | undefined;
  function report(isForced: boolean): void {
    const position = { steps: simulation.steps, time: simulation.time, seconds: (performance.now() - start) / 1000 };
    if (
      reported &&
      (reported.steps === position.steps || !(isForced || position.seconds - reported.seconds > secondsBetweenReports))
    )
      return;
    port?.postMessage((reported = position));
  }

  try {
    report(true);
    while (simulation.steps < Nt && maximum(team, Atomics.load(stopRequest, 0)) === 0) {
      simulation.advance();
      simulation.record();
      report(simulation.steps % Ninfo === 0);
    }
  } finally {
    report(true);
    files?.close();
  }
}

export default teamTask(evolve);
