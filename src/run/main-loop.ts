/** The main loop of a run. Every worker goes through it in step with the others. */
import type { StopRequests } from './processes/stop-requests.js';
import type { Reporter } from './reporter.js';
import type { Simulation } from './simulation.js';

export function mainLoop(
  simulation: Simulation,
  stops: StopRequests,
  reporter: Reporter,
  checkpoint: () => void,
): void {
  const { hierarchy } = simulation;
  const { params } = hierarchy.layout;
  const showProgress = (isForced: boolean): void => reporter.reach(simulation.position, hierarchy.work, isForced);

  // A step with many levels is long, so within it too progress is shown, and a signal or the wall time is heeded.
  function isToStopAt(time: number): boolean {
    reporter.reach({ steps: simulation.clock.steps, time }, hierarchy.work, false);
    return stops.withinStep(hierarchy.work);
  }

  try {
    showProgress(true);
    while (!simulation.outcome) {
      if (simulation.cutStep || stops.betweenSteps(hierarchy.work)) return checkpoint();
      // The step, with the callbacks that are due after each level's own steps. They may regrid.
      simulation.advance(isToStopAt);
      if (simulation.cutStep) continue;
      // The callbacks that are due after a whole step. Those of either kind may give the run its outcome.
      simulation.record();
      const { steps } = simulation.clock;
      showProgress(steps % params.Ninfo === 0);
      if (params.checkpoint && steps % params.Ncheckpoint === 0) checkpoint();
    }
  } finally {
    showProgress(true);
  }
  if (params.checkpoint) checkpoint();
  simulation.conclude();
  reporter.conclude(simulation.outcome);
}
