/** The peaks of a run, and the two items of `stopwhen` that follow from them. */
import { callbackModule } from '../../model/callback.js';
import type { CallbackEvent, Response } from '../../model/callback.js';
import { brief } from '../../params/wording.js';
import { extremaKernel } from './kernel.js';
import { extremaParameters } from './parameters.js';
import { ExtremaRecorder } from './recorder.js';

export const extrema = callbackModule({
  name: 'peaks',
  title: 'Stopping and watching',
  parameters: extremaParameters,
  resultNames: /^(peak_(kretschmann|density)|least_lapse)$/,
  stopsWhen: {
    collapse: { event: 'the lapse collapsed', parameters: ['stoplapse'] },
    dispersal: { event: 'the field had dispersed', parameters: ['stopfraction'] },
  },
  plan: (system) => (system.params.watchevery > 0 ? extremaKernel(system) : undefined),

  start(context, kernel, saved) {
    const { params, hierarchy, reporter, startClock } = context;
    const recorder = new ExtremaRecorder(context, kernel, saved);
    if (context.checkpoint && saved === undefined && startClock.time > 0) {
      const since = brief(startClock.time);
      reporter.warn(`note: the checkpoint has no peaks or central proper time, so they count from t = ${since}.`);
    }
    if (!context.isResumed || saved === undefined)
      hierarchy.interGrid.levels.forEach((_, level) => recorder.measure(level));

    function look({ level }: CallbackEvent): Response {
      const seen = recorder.measure(level);
      reporter.record(recorder.results);
      return { stop: recorder.stopReasons(seen) };
    }

    function afterStep({ steps, step }: CallbackEvent): Response {
      reporter.record(recorder.results);
      const followsSolve = steps > 0 && hierarchy.layout.gauge.isLapseSolved;
      const hasCollapsed = followsSolve && params.stopwhen.includes('collapse') && recorder.confirmsCollapse(step.time);
      return { stop: hasCollapsed ? ['collapse'] : [] };
    }

    return {
      callbacks: [
        { schedule: { levelSteps: params.watchevery }, run: look },
        { schedule: { steps: 1 }, run: afterStep },
      ],
      save: () => recorder.save(),
    };
  },
});
